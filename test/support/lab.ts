// Simulated labs. Breathing falls by every amount and the EEG quickens by every amount, and each lab draws its own line.
import { mkdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import {
  type Annotation,
  createDraft,
  createSignal,
  type DraftSignal,
  physicalValues,
  type Random,
  type Span,
  seededRandom,
  synthesizeStudy,
  writeEdf,
} from "@sleepgate/edf-core";

interface Dip extends Span {
  /** The share of the breath that is lost. */
  depth: number;
  desaturation: number;
}

interface Burst extends Span {
  microvolts: number;
}

/** What happened in a night, whoever scores it. */
export interface Truth {
  seconds: number;
  stages: Annotation[];
  dips: Dip[];
  bursts: Burst[];
}

export interface Equipment {
  /** The labels of the flow sensors. */
  flows?: string[];
  belts?: string[];
  rateHz?: number;
  /** On flow and belts, as a share of a full breath. */
  noise?: number;
  hasOximeter?: boolean;
  /** The synthetic study's channels that are kept. */
  others?: string[];
}

export type Lab = (truth: Truth, random: Random) => Annotation[];

const APNEA_DEPTH = 0.9;
const CIRCULATION_SECONDS = 14;

function lab(isEvent: (dip: Dip) => boolean, leastMicrovolts: number): Lab {
  return ({ stages, dips, bursts }) => [
    ...stages,
    ...dips
      .filter((dip) => dip.duration >= 10 && (dip.depth >= APNEA_DEPTH || isEvent(dip)))
      .map(({ onset, duration, depth }) => ({ onset, duration, text: depth >= APNEA_DEPTH ? "Apnea" : "Hypopnea" })),
    ...bursts
      .filter(({ microvolts }) => microvolts >= leastMicrovolts)
      .map(({ onset, duration }) => ({ onset, duration, text: "Arousal" })),
  ];
}

export const liberal = lab(({ depth }) => depth >= 0.3, 8);
export const strict = lab(({ depth, desaturation }) => depth >= 0.5 && desaturation >= 4, 25);

/** The liberal lab's stages in a random order, and its events at random times. */
export const shuffled: Lab = (truth, random) => {
  const texts = truth.stages.map(({ text }) => ({ text, place: random.uniform() })).sort((a, b) => a.place - b.place);
  return liberal(truth, random).map((annotation, i) =>
    i < texts.length
      ? { ...annotation, text: texts[i].text }
      : { ...annotation, onset: Math.floor(random.uniform() * (truth.seconds - annotation.duration)) },
  );
};

const between = (random: Random, least: number, most: number): number => least + (most - least) * random.uniform();

const isAsleep = (stages: Annotation[], seconds: number): boolean =>
  !stages[Math.floor(seconds / 30)].text.endsWith("W");

function planTruth(stages: Annotation[], seconds: number, random: Random): Truth {
  const longestCalm = between(random, 40, 140);
  const truth: Truth = { seconds, stages, dips: [], bursts: [] };
  for (let onset = 60; onset < seconds - 90; ) {
    const duration = Math.round(between(random, 12, 32));
    const end = onset + duration;
    if (isAsleep(stages, onset) && isAsleep(stages, end + 10)) {
      const depth = Math.min(0.98, between(random, 0.1, 1.05));
      const desaturation = Math.max(0, Math.round(depth * (2 + duration / 5) + random.noise()));
      truth.dips.push({ onset, duration, depth, desaturation });
      const burst = { onset: end, duration: Math.round(between(random, 4, 10)), microvolts: between(random, 2, 40) };
      if (random.uniform() < 0.6) truth.bursts.push(burst);
    }
    onset = end + Math.round(between(random, 25, longestCalm));
  }
  return truth;
}

function bySecond<Item extends Span>(items: Item[], seconds: number): (Item | undefined)[] {
  const at = new Array(seconds);
  for (const item of items) at.fill(item, item.onset, item.onset + item.duration);
  return at;
}

function breathingSignals({ seconds, dips }: Truth, equipment: Equipment, random: Random): DraftSignal[] {
  const { flows = ["Airflow"], belts = ["Thorax"], rateHz = 16, noise = 0.02, hasOximeter = true } = equipment;
  const dipAt = bySecond(dips, seconds);
  const breathHz = between(random, 0.2, 0.3);
  function sensor(label: string, response: number): DraftSignal {
    const gain = between(random, 0.5, 2);
    let size = 1;
    const samples = new Float32Array(seconds * rateHz).map((_, i) => {
      const t = i / rateHz;
      size += (1 - response * (dipAt[Math.floor(t)]?.depth ?? 0) - size) * (2 / rateHz);
      const breath = (1 + 0.05 * Math.sin(t / 9)) * Math.sin(2 * Math.PI * breathHz * t + 1.5 * Math.sin(t / 37));
      return gain * (size * breath + noise * random.noise());
    });
    return createSignal({ label, unit: "mV", rateHz, samples, physicalRange: [-8, 8] });
  }
  let saturation = 96;
  const saturations = new Float32Array(seconds).map((_, second) => {
    const dip = dipAt[second - CIRCULATION_SECONDS];
    saturation += dip ? -dip.desaturation / dip.duration : 0.25 * (96 - saturation);
    return Math.round(saturation);
  });
  const oximeter = createSignal({ label: "SpO2", unit: "%", rateHz: 1, samples: saturations, physicalRange: [0, 255] });
  return [
    ...flows.map((label) => sensor(label, 1)),
    ...belts.map((label) => sensor(label, 0.5)),
    ...(hasOximeter ? [oximeter] : []),
  ];
}

async function withBursts(eeg: DraftSignal, { seconds, bursts }: Truth): Promise<DraftSignal> {
  const burstAt = bySecond(bursts, seconds);
  const samples = (await physicalValues(eeg)).map((value, i) => {
    const t = i / eeg.rateHz;
    const microvolts = burstAt[Math.floor(t)]?.microvolts;
    return microvolts
      ? value + microvolts * (Math.sin(2 * Math.PI * 10 * t) + Math.sin(2 * Math.PI * 21 * t) / 2)
      : value;
  });
  return createSignal({ label: eeg.label, unit: eeg.unit, rateHz: eeg.rateHz, samples, physicalRange: [-600, 600] });
}

export interface NightPlan extends Equipment {
  seed: number;
  minutes: number;
}

/** A night with the synthetic study's stages. Its function writes it as one lab would have scored it, or unscored. */
export async function simulateNight(plan: NightPlan): Promise<(path: string, lab?: Lab) => Promise<string>> {
  const { seed, minutes, others = ["C4-M1"] } = plan;
  const random = seededRandom(Math.imul(seed, 7919));
  const study = synthesizeStudy({ minutes, seed, scored: true });
  const stages = study.annotations.filter(({ text }) => text.startsWith("Sleep stage"));
  const truth = planTruth(stages, 60 * minutes, random);
  const kept = study.signals.filter(({ label }) => others.includes(label));
  const signals = [
    ...(await Promise.all(kept.map((signal) => (signal.label.endsWith("-M1") ? withBursts(signal, truth) : signal)))),
    ...breathingSignals(truth, plan, random),
  ];
  return async (path, lab) => {
    mkdirSync(join(path, ".."), { recursive: true });
    const annotations = lab?.(truth, random) ?? [];
    await writeFile(path, writeEdf(createDraft({ start: study.start, signals, annotations })));
    return path;
  };
}
