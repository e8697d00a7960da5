import { InputError } from "@sleepgate/edf-core";
import { Unzip, UnzipInflate } from "fflate";

import { MOST_TEXT_BYTES } from "./decode.ts";

/** Deflate packs at most a thousand to one, so one step cannot overshoot the limit by more than 16 MiB. */
const STEP_BYTES = 2 ** 14;
const MOST_PARTS = 1000;
/** Empty cells above and to the left of a full one count, since the library makes room for them. */
const MOST_CELLS = 5_000_000;
/** As for XML scorings. Excel itself nests about ten deep. */
const MOST_DEPTH = 100;

export function tooLarge(): InputError {
  const limits = `${MOST_TEXT_BYTES / 2 ** 20} MiB or ${MOST_CELLS / 1e6} million cells`;
  const remedy = "Save the sheet that is needed as CSV.";
  return new InputError(
    "workbook-too-large",
    `The workbook unpacks to more than ${limits}, or nests too deep. ${remedy}`,
  );
}

/** The workbook's XML parts. Bytes are counted as they come, because a hostile archive lies about its sizes. */
function unpack(bytes: Uint8Array): Map<string, Blob> {
  const parts = new Map<string, Blob>();
  let unpackedBytes = 0;
  let failure: unknown;
  const archive = new Unzip((file) => {
    if (!/^xl\/.*\.(xml|rels)$/.test(file.name)) return;
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    file.ondata = (error, chunk, isLast) => {
      failure ??= error;
      if (failure) return;
      unpackedBytes += chunk.length;
      chunks.push(chunk.slice());
      if (isLast) parts.set(file.name, new Blob(chunks));
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    archive.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    if (failure) throw failure;
    if (unpackedBytes > MOST_TEXT_BYTES || parts.size > MOST_PARTS) throw tooLarge();
  }
  return parts;
}

/** "C7" is row 7, column 3, and "7" is row 7. What is no address is as far away as can be. */
function placeOf(address: string): { row: number; column: number } {
  const [, letters = "", row = Number.POSITIVE_INFINITY] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
  return { row: Number(row), column: [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) };
}

/** The cells that reading a part makes room for. */
function cellsIn(xml: string): number {
  let depth = 0;
  let sheets = 0;
  let lastRow = 0;
  const filled = { rows: 0, columns: 0 };
  for (const [tag, name] of xml.matchAll(/<\/?(?:[\w.-]+:)?([\w.-]+)(?:[^<>"']|"[^<"]*"|'[^<']*')*>/g)) {
    const isEmpty = tag.endsWith("/>");
    if (!isEmpty) depth += tag.startsWith("</") ? -1 : 1;
    if (name === "sheet") sheets++;
    if (depth > MOST_DEPTH || sheets > MOST_PARTS) throw tooLarge();
    if (name !== "row" && name !== "c") continue;
    for (const [, address] of tag.matchAll(/[\s:]r\s*=\s*["']([^"']*)/g)) {
      const { row, column } = placeOf(address);
      lastRow = Math.max(lastRow, row);
      if (isEmpty) continue;
      filled.rows = Math.max(filled.rows, row);
      filled.columns = Math.max(filled.columns, column);
    }
  }
  return Math.max(lastRow, filled.rows * Math.max(1, filled.columns));
}

/** The workbook's parts by their names, once it is sure that reading them takes bounded memory. */
export async function unpackWithinLimits(bytes: Uint8Array): Promise<Record<string, Uint8Array>> {
  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const [name, blob] of unpack(bytes)) {
    cells += cellsIn(await blob.text());
    if (cells > MOST_CELLS) throw tooLarge();
    parts[name] = new Uint8Array(await blob.arrayBuffer());
  }
  return parts;
}
