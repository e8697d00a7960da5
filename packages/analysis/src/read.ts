import { type Digital, type Signal, type Stretch, sampleAt } from "@sleepgate/edf-core";
import type { Study } from "./study.ts";

/** Signals are read this many bytes at a time, and only what is derived from them is kept. */
const GROUP_BYTES = 2 ** 29;

/** One signal as the file stores it, with a part for each of the study's stretches. */
export interface StoredSignal {
  signal: Signal;
  parts: Digital[];
}

export const readableSignals = ({ edf }: Study): Signal[] => edf.header.signals.filter(({ rateHz }) => rateHz > 0);

/** The study's signals, in groups that fit in memory. A group is read only when it is asked for. */
export async function* readSignals(study: Study): AsyncGenerator<StoredSignal[]> {
  const { edf, stretches } = study;
  const last = stretches[stretches.length - 1];
  const range = { from: stretches[0].onset, to: last.onset + last.duration };
  // BDF's three bytes a sample are held in four.
  const sampleBytes = edf.header.sampleBytes === 2 ? 2 : 4;
  for (const group of groupsOf(readableSignals(study), sampleBytes)) {
    const traces = await edf.readDigital({ ...range, signals: group.map(({ index }) => index) });
    yield traces.map(({ signal, samples }) => ({ signal, parts: splitAtGaps(samples, signal, stretches) }));
  }
}

function groupsOf(signals: Signal[], sampleBytes: number): Signal[][] {
  const groups: Signal[][] = [];
  let roomBytes = 0;
  for (const signal of signals) {
    const bytes = signal.sampleCount * sampleBytes;
    if (groups.length === 0 || bytes > roomBytes) {
      groups.push([]);
      roomBytes = GROUP_BYTES;
    }
    groups[groups.length - 1].push(signal);
    roomBytes -= bytes;
  }
  return groups;
}

function splitAtGaps(samples: Digital, { rateHz }: Signal, stretches: Stretch[]): Digital[] {
  const first = sampleAt(stretches[0].storedOnset, rateHz);
  return stretches.map(({ storedOnset, duration }) =>
    samples.subarray(sampleAt(storedOnset, rateHz) - first, sampleAt(storedOnset + duration, rateHz) - first),
  );
}
