import type { Heart, Heartbeats, Span } from "@sleepgate/schemas";
import { best, mean, round } from "../statistics.ts";
import { endOfSpan, enoughSeconds, seriesOf, type Timeline } from "../timeline.ts";
import { type Interval, secondsIn } from "./intervals.ts";
import type { Lead } from "./lead.ts";
import type { Pulse } from "./pulse.ts";
import { heartByStage, partOfBeats, partOfPulse } from "./stages.ts";
import { nightVariability } from "./windows.ts";

export const NO_BEATS: Heartbeats = { times: new Float64Array(), normal: new Uint8Array() };

/** The rate is drawn in steps of at least this length, and a step needs half of it to be known. */
const SHORTEST_STEP_SECONDS = 10;
/** Beyond this share of irregular rhythm, what is left is as likely more of it that went unrecognised. */
const MOST_IRREGULAR_SHARE = 0.8;
/** A lead with this share of the best one's quality is as good as it. */
const EQUAL_QUALITY = 0.9;

function rateSeries(rates: Float32Array, analysed: Span): Pick<Heart, "minRate" | "maxRate" | "series"> | null {
  const series = seriesOf(rates, analysed, SHORTEST_STEP_SECONDS, (known) =>
    known.length >= SHORTEST_STEP_SECONDS / 2 ? mean(known) : Number.NaN,
  );
  const present = series.values.filter((rate) => rate !== null);
  return present.length > 0 ? { minRate: Math.min(...present), maxRate: Math.max(...present), series } : null;
}

function fromPulse({ label, values, validSeconds }: Pulse, timeline: Timeline): Heart | null {
  const rates = rateSeries(values, timeline.analysed);
  if (!rates || validSeconds < enoughSeconds(timeline)) return null;
  return {
    channel: label,
    source: "pulse",
    beatCount: null,
    nnCount: null,
    excludedIntervals: null,
    ...nightVariability([], timeline.analysed),
    meanRate: round(mean(values.filter(Number.isFinite))),
    irregularShare: null,
    wideBeatShare: null,
    ...heartByStage(timeline, (isInside) => partOfPulse(values, isInside)),
    ...rates,
  };
}

function fromLead({ label, beats, intervals }: Lead, wideBeatShare: number, timeline: Timeline): Heart | null {
  const { analysed } = timeline;
  const enough = enoughSeconds(timeline);
  const ofType = (...types: Interval["type"][]): Interval[] => intervals.filter(({ type }) => types.includes(type));
  const normal = ofType("normal");
  const plausible = ofType("normal", "irregular", "ectopic");
  const irregularShare = secondsIn(ofType("irregular")) / secondsIn(plausible);
  // Where every other beat is ectopic there is no NN interval, and yet there is a heart rate.
  const counted = [ofType("normal", "irregular"), plausible].find((chosen) => secondsIn(chosen) >= enough);
  if (!counted) return null;
  const perSecond = new Float32Array(Math.ceil(endOfSpan(analysed))).fill(Number.NaN);
  for (const { endSeconds, ms } of counted)
    perSecond.fill(60_000 / ms, Math.ceil(endSeconds - ms / 1000), Math.ceil(endSeconds));
  const rates = rateSeries(perSecond, analysed);
  const hasVariability = secondsIn(normal) >= enough && irregularShare <= MOST_IRREGULAR_SHARE;
  const varying = hasVariability ? normal : [];
  return (
    rates && {
      channel: label,
      source: "ecg",
      beatCount: beats.times.length,
      nnCount: normal.length,
      excludedIntervals: intervals.length - normal.length,
      ...nightVariability(varying, analysed),
      meanRate: round((60 * counted.length) / secondsIn(counted)),
      irregularShare: round(irregularShare, 3),
      wideBeatShare: round(wideBeatShare, 3),
      ...heartByStage(timeline, (isInside) => partOfBeats({ counted, varying }, isInside, analysed)),
      ...rates,
    }
  );
}

/** The figures of the clearest ECG lead or else of an oximeter's pulse, and null where neither lasts long enough. */
export function measureHeart(
  leads: Lead[],
  pulses: Pulse[],
  timeline: Timeline,
): { heart: Heart | null; beats: Heartbeats } {
  const topSeconds = Math.max(...leads.map(({ clearSeconds }) => clearSeconds));
  const clearest = leads.filter(({ clearSeconds }) => clearSeconds >= EQUAL_QUALITY * topSeconds);
  // Of two clean leads, the one with fewer beats is blind to some ectopic ones.
  const lead = best(clearest, ({ clearBeatCount }) => clearBeatCount);
  const pulse = best(pulses, ({ validSeconds }) => validSeconds);
  // An ECG that came off early says less about the night than an oximeter that stayed on.
  if (lead && lead.clearSeconds >= (pulse?.validSeconds ?? 0) / 10) {
    // Part of a wide complex can be flat in any one lead.
    const heart = fromLead(lead, Math.max(...clearest.map(({ wideBeatShare }) => wideBeatShare)), timeline);
    if (heart) return { heart, beats: lead.beats };
  }
  return { heart: pulse ? fromPulse(pulse, timeline) : null, beats: NO_BEATS };
}
