import type { Signal } from "@sleepgate/edf-core";
import { type ChannelData, type ElectrodePair, pairElectrodes, type Recorded, readRecorded } from "@sleepgate/psg";
import type { Study } from "./study.ts";

/** Signals are read this many bytes at a time, and only what is derived from them is kept. */
const GROUP_BYTES = 2 ** 29;

/** One signal as the file stores it, with a part for each of the study's stretches. */
export interface StoredSignal extends Recorded {
  /** For the measures of an unreferenced EEG electrode. */
  reference?: ChannelData["reference"];
}

export const readableSignals = ({ edf }: Study): Signal[] => edf.header.signals.filter(({ rateHz }) => rateHz > 0);

/** The study's signals, in groups that fit in memory. A group is read only when it is asked for. */
export async function* readSignals(study: Study): AsyncGenerator<StoredSignal[]> {
  const { edf, stretches, choices, isMeasured } = study;
  const pairings = isMeasured ? pairElectrodes(edf.header.signals, choices) : new Map<number, ElectrodePair>();
  // The mastoids are read on their own and kept, since a group's samples are handed over to the model's threads.
  const mastoids = await readRecorded(edf, stretches, [
    ...new Set([...pairings.values()].map(({ reference }) => reference)),
  ]);
  function withReference(recorded: Recorded): StoredSignal {
    const pairing = pairings.get(recorded.signal.index);
    const mastoid = mastoids.find(({ signal }) => signal.index === pairing?.reference.index);
    return pairing && mastoid ? { ...recorded, reference: { ...mastoid, derivation: pairing.derivation } } : recorded;
  }
  // BDF's three bytes a sample are held in four.
  const sampleBytes = edf.header.sampleBytes === 2 ? 2 : 4;
  for (const group of groupsOf(readableSignals(study), sampleBytes)) {
    yield (await readRecorded(edf, stretches, group)).map(withReference);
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
