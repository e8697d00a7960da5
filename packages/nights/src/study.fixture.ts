import { byteSource, createDraft, createSignal, type Draft, encodeEdf } from "@sleepgate/edf-core";
import { type FindOptions, findNights } from "./find.ts";
import type { StudyFile } from "./night.ts";

export type Contents = Record<string, string | Uint8Array | Promise<Uint8Array>>;

export const STAGES = "W\nW\nN1\nN2\n";
export const EVENTS = "onset,duration,event\n40,12,Hypopnea\n";

/** A recording that starts so many seconds after 22:00. */
export function recording({ at = 0, seconds = 120, label = "Flow", day = 1 } = {}, rest: Partial<Draft> = {}) {
  const clock = 79_200 + at;
  const start = { date: `2024-03-0${day + Math.floor(clock / 86_400)}`, seconds: clock % 86_400 };
  const signals = [createSignal({ label, rateHz: 1, samples: new Array(seconds).fill(0) })];
  return encodeEdf(createDraft({ plus: false, start, signals, ...rest }));
}

export const annotations = (text: string) =>
  encodeEdf(createDraft({ annotations: [{ onset: 30, duration: 30, text }] }));

export function filesOf(contents: Contents): StudyFile[] {
  const fileAt = (path: string): StudyFile => ({
    path,
    open: async () => byteSource(new Uint8Array(Buffer.from(await contents[path]))),
    beside: async (name) => [path.replace(/[^/]*$/, name)].filter((other) => other in contents).map(fileAt)[0] ?? null,
  });
  return Object.keys(contents).map(fileAt);
}

export const find = (contents: Contents, options?: FindOptions) => findNights(filesOf(contents), options);
