import type { Edf } from "@sleepgate/edf-core";
import type { ChannelKind, Span } from "@sleepgate/schemas";
import type { ViewChannel } from "./channels.ts";
import type { Envelope } from "./envelope.ts";
import { readEnvelopes } from "./read.ts";

/** How a channel's values are placed in its lane. It holds for the whole night, so that pages can be compared. */
export interface Scale {
  /** What the scale bar stands for, in the channel's unit. A lane is two bars high. */
  bar: number;
  /** For a reading such as SpO2, the value at the lane's top. A waveform has none, and is centred. */
  top: number | null;
}

/** The values that a scale bar takes, in each decade. */
const BAR_STEPS = [1, 1.5, 2, 3, 5, 7.5];

/** In µV. The EEG's is the height that a slow wave must reach. */
const USUAL_BARS: Partial<Record<ChannelKind, number>> = { eeg: 75, eog: 100, emg: 50 };

/** A signal further than this from its usual size has a wrong unit, and is scaled to fit. */
const USUAL_SIZES = { least: 1 / 50, most: 4 };

/** How many bars a usual wave spans. It leaves room for the deep breaths after an apnea, and a QRS is all on one side. */
const WAVE_BARS = { ecg: 1.1, other: 1.6 };

const SURVEY = { pages: 7, pageSeconds: 20, columns: 4 };

/** The bar that lies `steps` along from the nearest one at or above `value`. */
export function stepScale(value: number, steps: number): number {
  const decade = Math.floor(Math.log10(value));
  const position = decade * BAR_STEPS.length + BAR_STEPS.filter((step) => step * 10 ** decade < value * 0.999).length;
  const target = position + steps;
  const targetDecade = Math.floor(target / BAR_STEPS.length);
  return Number(`${BAR_STEPS[target - targetDecade * BAR_STEPS.length]}e${targetDecade}`);
}

/** A scale for each channel, from a few short pages spread over the night. */
export async function chooseScales(edf: Edf, segments: Span[], channels: ViewChannel[]): Promise<Scale[]> {
  // With the gaps taken out, every page holds samples.
  const recordedSeconds = segments.reduce((sum, { duration }) => sum + duration, 0);
  const stored = [{ onset: 0, duration: recordedSeconds }];
  const duration = Math.min(SURVEY.pageSeconds, recordedSeconds);
  const pages = await Promise.all(
    Array.from({ length: SURVEY.pages }, (_, page) => {
      const view = { onset: ((page + 0.5) / SURVEY.pages) * (recordedSeconds - duration), duration };
      return readEnvelopes(edf, stored, {
        view,
        columns: SURVEY.columns,
        channels,
        references: {},
        filters: { bands: true, mains: true },
      });
    }),
  );
  return channels.map((channel, i) =>
    scaleOf(
      channel,
      pages.flatMap((page) => rangesOf(page[i])),
    ),
  );
}

interface Range {
  low: number;
  high: number;
}

function rangesOf({ lows, highs }: Envelope): Range[] {
  return Array.from(lows, (low, column) => ({ low, high: highs[column] })).filter(({ low, high }) => low <= high);
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)] ?? 0;
}

function scaleOf({ kind, unit }: ViewChannel, ranges: Range[]): Scale {
  const highs = ranges.map(({ high }) => high);
  const highest = quantile(highs, 0.99);
  // An oximeter that is off reads 0, and some give a fraction in place of a percentage.
  if (kind === "spo2" && highest <= 1.01 && highest > 0.5) return { bar: 0.1, top: 1 };
  if (kind === "spo2" && (unit === "%" || highest <= 127)) return { bar: 10, top: 100 };
  if (kind === "pulse") return { bar: 30, top: Math.max(100, 10 * Math.ceil(quantile(highs, 0.5) / 10) + 30) };
  if (kind === "position") {
    const bar = stepScale(Math.max(highest / 2, 3), 0);
    return { bar, top: 2 * bar };
  }

  const heights = ranges.map(({ low, high }) => high - low);
  // Most of the night should fit its lane, and an artefact need not.
  const fittingBar = (quantile(heights, 0.7) || quantile(heights, 0.99)) / WAVE_BARS[kind === "ecg" ? "ecg" : "other"];
  const usualBar = unit === "µV" ? USUAL_BARS[kind] : undefined;
  const isUsual = usualBar && fittingBar <= usualBar * USUAL_SIZES.most && fittingBar >= usualBar * USUAL_SIZES.least;
  if (isUsual) return { bar: usualBar, top: null };
  // A flat signal is left with rounding errors by the filters.
  const isFlat = fittingBar <= Math.max(1e-12, 1e-9 * Math.abs(highest));
  return { bar: isFlat ? (usualBar ?? 1) : stepScale(fittingBar, 0), top: null };
}
