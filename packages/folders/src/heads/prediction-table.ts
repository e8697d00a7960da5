import { Readable } from "node:stream";
import { writeAtomically } from "@sleepgate/analysis/files";
import type { PredictionRow } from "@sleepgate/heads";
import { toCsv } from "@sleepgate/tables/write";
import { explained } from "./files.ts";

interface PredictionTable {
  /** Takes one outcome's rows. Undefined when no table is wanted, so that none are made. */
  add?(rows: PredictionRow[]): void;
  /** Gives the path that it wrote, unless there was nothing to write. */
  write(): Promise<string[]>;
}

/** Gathers a study's predictions as pieces of CSV, since a thousand outcomes' rows would not fit in one string. */
export function predictionTable(path: string | undefined): PredictionTable {
  if (path === undefined) return { write: async () => [] };
  const pieces: Buffer[] = [];
  return {
    add(rows) {
      const text = toCsv(Object.keys(rows[0]), rows.map(Object.values));
      pieces.push(Buffer.from(pieces.length === 0 ? text : text.slice(text.indexOf("\n") + 1)));
    },
    async write() {
      if (pieces.length === 0) return [];
      await writeAtomically(path, Readable.from(pieces)).catch(explained);
      return [path];
    },
  };
}
