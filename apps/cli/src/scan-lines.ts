// A scan in words.
import type { Scan, ScannedNight } from "@sleepgate/library";
import { counted } from "@sleepgate/report/format";
import { table } from "./terminal.ts";

function nightLines({ id, recordings, scorings, person, age, sex, from, to, joinedBecause }: ScannedNight): string[] {
  const about = [
    person && `person ${person}`,
    age !== null && `age ${age}`,
    sex,
    from !== null && `from ${from}`,
    to !== null && `to ${to}`,
  ];
  const rows = [
    ...recordings.map((path, at) => [at === 0 ? "recording" : "", path]),
    ...(joinedBecause ? [["", `(joined, because ${joinedBecause})`]] : []),
    ...(scorings.length > 0 ? scorings : ["no file"]).map((path, at) => [at === 0 ? "scoring" : "", path]),
  ];
  return [[id, about.filter(Boolean).join(", ")].filter(Boolean).join("  "), ...table(rows).map((line) => `  ${line}`)];
}

function totalsOf({ nights, unused }: Scan): string {
  const joined = nights.filter(({ recordings }) => recordings.length > 1).length;
  const scored = nights.filter(({ scorings }) => scorings.length > 0).length;
  const kinds = [`${scored} with a scoring file`, ...(joined > 0 ? [`${joined} joined from several files`] : [])];
  return `${counted(nights.length, "night")}: ${kinds.join(", ")}. ${counted(unused.length, "file")} unused.`;
}

/** Every night and every unused file, with the totals last, where they are seen. */
export function scanLines(scan: Scan): string[] {
  const unused = Array.from(
    Map.groupBy(scan.unused, ({ reason }) => reason),
    ([reason, files]) => ["", `Not used. ${reason}`, ...files.map(({ file }) => `  ${file}`)],
  );
  return [...scan.nights.flatMap(nightLines), ...unused.flat(), "", ...scan.notes, totalsOf(scan)];
}

/** What a run says before its first night. */
export function briefScanLines(scan: Scan): string[] {
  const pointer = scan.unused.length > 0 ? " `sleepgate scan` says which, and why." : "";
  return [totalsOf(scan) + pointer, ...scan.notes];
}
