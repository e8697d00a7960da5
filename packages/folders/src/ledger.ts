// What a results folder has recorded of its nights, as it lies on disk.
import { hash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "@sleepgate/analysis/files";
import pLimit from "p-limit";
import * as z from "zod";
import { Digest } from "./digest.ts";

/** It has a file for each night, replaced whole. On NFS, machines that append to one file overwrite each other's lines. */
const LEDGER = ".sleepgate-nights";
/** Releases up to 0.2 appended a line for each change. It is still read, and a night's own file comes before it. */
const OLD_LEDGER = ".sleepgate-nights.jsonl";

/** One at a time, a network disk would take a minute over 10,000 nights. */
const READS_AT_ONCE = 16;

/** A single name, so that no entry can point outside the output folder. */
const Name = z.string().regex(/^[^./\\][^/\\]*$/);

const SummaryRow = z.record(z.string(), z.union([z.string(), z.number(), z.null()]));
/** A night's figures under their headings in summary.csv. */
export type SummaryRow = z.infer<typeof SummaryRow>;

/** Where a night first came. It orders the summary the same, whichever runs did the nights and when. */
const Arrival = z.object({
  list: z.string().describe("A hash of the run's nights, with those of its other shards"),
  position: z.int(),
  atMs: z.number(),
});
export type Arrival = z.infer<typeof Arrival>;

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
  arrival: Arrival.optional().describe("Absent for a night that came in the old ledger"),
  recordedAtMs: z.number().optional().describe("Absent in the old ledger, whose lines are in that order"),
});
export type Entry = z.infer<typeof Entry>;

export const keyOf = ({ key, source }: Entry): string => key ?? source;

/** A name for a file that stands for a text, such as a night's key. */
export const nameFor = (text: string): string => hash("sha256", text).slice(0, 32);

/** Locks lie beside the entries: making one has NFS forget that it did not find an entry there. */
export const inLedger = (out: string, name: string): string => join(out, LEDGER, name);

const entryPath = (out: string, key: string): string => inLedger(out, `${nameFor(key)}.json`);

/** A fault such as a lost file server must not pass for an empty ledger, or every night would get a second folder. */
function unlessAbsent<Value>(reading: Promise<Value>, absent: Value): Promise<Value> {
  return reading.catch((error) => (["ENOENT", "ENOTDIR"].includes(error.code) ? absent : Promise.reject(error)));
}

function readText(path: string): Promise<string> {
  const read = (): Promise<string> => unlessAbsent(readFile(path, "utf8"), "");
  // On NFS, another machine may have replaced the file while it was read.
  return read().catch((error) => (error.code === "ESTALE" ? read() : Promise.reject(error)));
}

/** None for what a crash cut short. */
function parseEntry(text: string): Entry[] {
  try {
    return text ? [Entry.parse(JSON.parse(text))] : [];
  } catch {
    return [];
  }
}

/** List by list, as the lists first came. */
function inOrderOfArrival(entries: Entry[]): Entry[] {
  const byTime = entries.toSorted((a, b) => (a.arrival?.atMs ?? 0) - (b.arrival?.atMs ?? 0));
  const lists = Map.groupBy(byTime, ({ arrival }) => arrival?.list).values();
  return [...lists].flatMap((list) => list.sort((a, b) => (a.arrival?.position ?? 0) - (b.arrival?.position ?? 0)));
}

/** What a results folder has recorded. Where a night has several entries, the last counts. */
export async function readLedger(out: string): Promise<Entry[]> {
  const lines = (await readText(join(out, OLD_LEDGER))).split("\n");
  const names = (await unlessAbsent(readdir(join(out, LEDGER)), [])).filter((name) => name.endsWith(".json"));
  const read = await pLimit(READS_AT_ONCE).map(names, async (name) => parseEntry(await readText(inLedger(out, name))));
  return [...lines.flatMap(parseEntry), ...inOrderOfArrival(read.flat())];
}

export async function readEntry(out: string, key: string): Promise<Entry | undefined> {
  return parseEntry(await readText(entryPath(out, key)))[0];
}

export function writeEntry(out: string, entry: Entry): Promise<void> {
  return writeAtomically(entryPath(out, keyOf(entry)), JSON.stringify(entry));
}

/** The last word on each night, in the order in which the nights first came. */
export const latestOf = (entries: Entry[]): Map<string, Entry> =>
  new Map(entries.map((entry) => [keyOf(entry), entry]));

/** Leaves out the files that were analysed by themselves before they were joined into one night. */
export function withoutJoinedParts(entries: Entry[]): Entry[] {
  const latest = [...latestOf(entries).values()];
  const turns = new Map(entries.map((entry, line) => [entry, entry.recordedAtMs ?? line]));
  const joinedAt = new Map(
    latest.flatMap((entry) => (entry.fingerprint ? (entry.parts ?? []) : []).map((part) => [part, turns.get(entry)])),
  );
  return latest.filter((entry) => (joinedAt.get(keyOf(entry)) ?? -1) < (turns.get(entry) ?? 0));
}
