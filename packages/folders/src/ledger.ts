import { appendFile, readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { Digest } from "./digest.ts";

const LEDGER = ".sleepgate-nights.jsonl";

/** A single name, so that no entry can point outside the output folder. */
const Name = z.string().regex(/^[^./\\][^/\\]*$/);

const SummaryRow = z.record(z.string(), z.union([z.string(), z.number(), z.null()]));
/** A night's figures under their headings in summary.csv. */
export type SummaryRow = z.infer<typeof SummaryRow>;

const Entry = z.object({
  version: z.literal(1),
  source: z.string().describe("The real path of the recording, or of the first of its files"),
  parts: z.array(z.string()).optional().describe("The real paths of its other files"),
  key: z.string().optional().describe("Where one recording has several results. By default the source"),
  folder: Name.nullable().describe("Null until the night has had something to write"),
  files: z.array(Name),
  fingerprint: z.string().nullable().describe("Of all that the result depends on. Null unless the night is done"),
  resultBytes: z.int().optional().describe("The size of result.json, by which a damaged one is noticed unread"),
  row: SummaryRow,
  columns: z.array(z.string()).optional().describe("The headings in the row that were passed through"),
  digest: Digest.optional(),
});
export type Entry = z.infer<typeof Entry>;

/** What an output folder has recorded, oldest first. A line that a crash cut short is passed over. */
export async function readLedger(out: string): Promise<Entry[]> {
  const text = await readFile(join(out, LEDGER), "utf8").catch(() => "");
  return text.split("\n").flatMap((line) => {
    try {
      return line ? [Entry.parse(JSON.parse(line))] : [];
    } catch {
      return [];
    }
  });
}

/** Only ever appending keeps the cost of a night constant, and lets several runs share the folder. */
export function appendEntry(out: string, entry: Entry): Promise<void> {
  return appendFile(join(out, LEDGER), `\n${JSON.stringify(entry)}`);
}

export const keyOf = ({ key, source }: Entry): string => key ?? source;

/** The last word on each night, in the order in which the nights first came. */
export const latestOf = (entries: Entry[]): Map<string, Entry> =>
  new Map(entries.map((entry) => [keyOf(entry), entry]));

/** Leaves out the files that were analysed by themselves before they were joined into one night. */
export function withoutJoinedParts(entries: Entry[]): Entry[] {
  const latest = [...latestOf(entries).values()];
  const turns = new Map(entries.map((entry, turn) => [entry, turn]));
  const joinedAt = new Map(
    latest.flatMap((entry) => (entry.fingerprint ? (entry.parts ?? []) : []).map((part) => [part, turns.get(entry)])),
  );
  return latest.filter((entry) => (joinedAt.get(keyOf(entry)) ?? -1) < (turns.get(entry) ?? 0));
}
