import { createSignal, type Signal } from "@sleepgate/edf-core";
import {
  type ChannelKind,
  type ChannelRole,
  type Heartbeats,
  Measures,
  type Scoring,
  type Span,
  type Stage,
  type Waves,
} from "@sleepgate/schemas";
import { assignRoles, kindOfRole } from "../channels/roles.ts";
import type { ChannelData } from "./channel.ts";
import { measureChannel } from "./features.ts";
import { measureNight, type Night, runsOfEpochs } from "./night.ts";

export const sine = (hertz: number, t: number): number => Math.sin(2 * Math.PI * hertz * t);
export const within = (t: number, onset: number, duration: number): boolean => t >= onset && t < onset + duration;

export interface Recipe {
  kind: ChannelKind;
  rateHz: number;
  wave(t: number): number;
  label?: string;
  role?: ChannelRole;
  transducer?: string;
  unit?: string;
}

export async function channelOf(
  { kind, rateHz, wave, label = kind, role, transducer, unit = "" }: Recipe,
  segments: Span[],
): Promise<ChannelData> {
  const pieces = segments.map(({ onset, duration }) =>
    Array.from({ length: Math.round(duration * rateHz) }, (_, i) => wave(onset + i / rateHz)),
  );
  const draft = createSignal({ label, unit, transducer, rateHz, samples: pieces.flat() });
  const stored = await draft.digital(0, draft.sampleCount);
  const filters = { highPassHz: null, lowPassHz: null, notchHz: null };
  const signal: Signal = { ...draft, index: 0, byteOffset: 0, samplesPerRecord: 1, filters };
  let end = 0;
  const parts = segments.map(({ onset }, i) => {
    end += pieces[i].length;
    return { onset, samples: stored.subarray(end - pieces[i].length, end) };
  });
  return { signal, kind, role, parts };
}

/** Measures made-up signals, and checks the outcome against its schema. */
export async function measured(
  seconds: number,
  recipes: Recipe[],
  night: Partial<Night> = {},
): Promise<Measures & { beats: Heartbeats; waves: Waves; codes: string[] }> {
  const analysed = { onset: 0, duration: seconds };
  const { segments = [analysed] } = night;
  const channels = await Promise.all(recipes.map((recipe) => channelOf(recipe, segments)));
  const roles = assignRoles(channels.map(({ signal }) => signal));
  const features = channels.flatMap((channel, i) => {
    channel.signal.index = i;
    const role = channel.role ?? (kindOfRole(roles[i]) === channel.kind ? roles[i] : undefined);
    return measureChannel({ ...channel, role }, night.rules) ?? [];
  });
  const { measures, beats, waves, warnings } = measureNight(features, { analysed, segments, ...night });
  return { ...Measures.parse(measures), beats, waves, codes: warnings.map(({ code }) => code) };
}

/** From text such as "W*4 N2 ?*2 REM", in which each word is an epoch. */
export function epochsOf(text: string): (Stage | null)[] {
  return text.split(" ").flatMap((word) => {
    const [stage, count = 1] = word.split("*");
    return new Array(Number(count)).fill(stage === "?" ? null : stage);
  });
}

export function scoringOf(text: string, rest: Partial<Scoring> = {}): Scoring {
  return { version: 1, stages: runsOfEpochs(epochsOf(text)), events: [], lightsOff: null, lightsOn: null, ...rest };
}
