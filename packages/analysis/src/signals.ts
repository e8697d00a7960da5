import { setImmediate } from "node:timers/promises";
import { scaleOf } from "@sleepgate/edf-core";
import { assessQuality, type ChannelFeatures, measureChannel } from "@sleepgate/psg";
import { type Channel, type ChannelKind, MODALITIES } from "@sleepgate/schemas";
import { type Tensor, tokenize } from "@sleepgate/sleepfm";
import type { ByModality } from "./model/infer.ts";
import { readableSignals, type StoredSignal } from "./read.ts";
import type { Steps } from "./steps.ts";
import type { Study } from "./study.ts";

/** A reading such as SpO2 can rightly hold one value all night. A waveform cannot. */
const READINGS: ChannelKind[] = ["spo2", "pulse", "position"];
/** Measuring one of these takes this thread longer than an inference thread takes over its tokens. */
const SLOW_TO_MEASURE: ChannelKind[] = ["eeg", "ecg"];

/** All that later steps need of one signal. */
export interface Digest {
  channel: Channel;
  tokens?: Tensor;
  input?: Float32Array;
  features?: ChannelFeatures | null;
}

/** Passes over every signal once: its quality, its tokens and its share of the measures. */
export async function digestSignals(
  groups: AsyncIterable<StoredSignal[]>,
  study: Study,
  steps: Steps,
): Promise<Digest[]> {
  steps.begin("signals");
  const digests: Digest[] = study.choices.map((choice) => ({ channel: { ...choice, quality: null } }));
  const total = readableSignals(study).length;
  let done = 0;
  for await (const group of groups) {
    const jobs = inWorkingOrder(group, study).map(async (stored) => {
      digests[stored.signal.index] = await digest(stored, study);
      steps.advance(++done / total);
    });
    await Promise.all(jobs);
  }
  return digests;
}

/** Quick and slow signals take turns, so that the inference threads have work while a slow one is measured. */
function inWorkingOrder(group: StoredSignal[], { choices }: Study): StoredSignal[] {
  const isSlow = ({ signal }: StoredSignal): boolean => SLOW_TO_MEASURE.includes(choices[signal.index].kind);
  const slow = group.filter(isSlow);
  const quick = group.filter((stored) => !isSlow(stored));
  return group.flatMap((_, turn) => [quick.at(turn), slow.at(turn)].filter((stored) => stored !== undefined));
}

/** In the file's order, and only for the modalities that have any. */
export function byModality<Key extends "tokens" | "input">(
  digests: Digest[],
  key: Key,
): ByModality<NonNullable<Digest[Key]>[]> {
  const entries = MODALITIES.map((modality) => {
    const own = digests.filter((digest) => digest.channel.modality === modality && digest[key]);
    return [modality, own.map((digest) => digest[key])] as const;
  });
  return Object.fromEntries(entries.filter(([, values]) => values.length > 0));
}

/** The main thread's work waits its turn, so that the inference threads are handed their next tasks in between. */
let turn: Promise<unknown> = Promise.resolve();
function nextTurn(): Promise<unknown> {
  turn = turn.then(() => setImmediate());
  return turn;
}

async function digest(stored: StoredSignal, study: Study): Promise<Digest> {
  const { signal } = stored;
  const parts = stored.parts.map(({ samples }) => samples);
  const { choices, stretches, encoder, isMeasured, rules } = study;
  const choice = choices[signal.index];
  await nextTurn();
  const quality = assessQuality(signal, choice.kind, parts);
  const isFlat = quality.verdict === "flat";
  const channel = {
    ...choice,
    quality,
    ...(isFlat && choice.modality && { modality: null, reason: "Flat throughout" }),
  };

  const { kind, role } = choice;
  const isMeasurable = signal.calibration && (!isFlat || READINGS.includes(kind));
  const features = isMeasured && isMeasurable ? measureChannel({ ...stored, kind, role }, rules) : null;
  if (!encoder || !channel.modality || encoder.plan.parts.length === 0) return { channel, features };

  const { model, plan, keepInputs } = encoder;
  const used = parts.filter((_, i) => plan.parts.includes(stretches[i]));
  const samples = { rateHz: signal.rateHz, isInverted: scaleOf(signal.calibration).gain < 0, parts: used };
  return { channel, features, ...(await tokenize(model, plan, samples, keepInputs)) };
}
