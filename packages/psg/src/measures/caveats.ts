import type { Measures, Scoring, Span, Warning } from "@sleepgate/schemas";
import type { ChannelFeatures } from "./features.ts";
import { missingCaveats } from "./missing.ts";
import { extentOf } from "./sleep/sleep.ts";
import { round, sum } from "./statistics.ts";
import { clip } from "./timeline.ts";

/** ODI3 and the index usually agree to within these, a ratio and a count per hour. */
const ODI_EXCESS = { ratio: 1.5, perHour: 5 };

/** A few restless minutes in a night can look irregular. */
const LEAST_IRREGULAR_SHARE = 0.01;

type Caveat = [applies: unknown, code: string, message: string];

const applying = (caveats: Caveat[]): Warning[] =>
  caveats.filter(([applies]) => applies).map(([, code, message]) => ({ code, message }));

const percent = (share: number | null | undefined): string => `${round(100 * (share ?? 0), 0)}%`;

export function sleepCaveats(sleep: Measures["sleep"]): Warning[] {
  const minutes = sleep?.sleepOutsideLightsMinutes;
  const message = `${minutes} min of sleep lie before lights off or after lights on. They count in total sleep and time in bed, but not in the sleep period or the latencies.`;
  return applying([
    [minutes, "sleep-outside-lights", message],
    [
      sleep?.lightsUnknown,
      "lights-unknown",
      "Hours of wake lie before or after the night's sleep, and no lights mark when the sleeper was in bed. So time in bed, efficiency and the latency to sleep mean little. Mark the lights in the scoring, or choose the time in bed with from and to.",
    ],
  ]);
}

/** A scoring that does not fit the recording is most often another night's. */
export function fitCaveats({ stages, events }: Scoring, segments: Span[]): Warning[] {
  const asleep = stages.filter(({ stage }) => stage !== "W");
  const marked: Span[] = asleep.length > 0 ? asleep : events;
  const minutesOf = (spans: Span[]): number => sum(spans.map(({ duration }) => duration)) / 60;
  const all = minutesOf(marked);
  const outside = all - minutesOf(clip(marked, extentOf(segments)));
  const message = `${round(outside, 1)} min of the scored sleep or events lie outside the recording, so an analysis leaves them out. Check that the two files belong together.`;
  return applying([[outside > Math.min(1, all / 2), "scoring-outside-recording", message]]);
}

function breathingCaveats({ breathing, oximetry }: Measures, features: ChannelFeatures[]): Caveat[] {
  if (!breathing) return [];
  const { eventsPerHour, eventsPerHourWithArousals, offPapEventsPerHour, onPapEventsPerHour } = breathing;
  const lostMinutes = round(breathing.invalidMinutes, 0);
  const odi3 = oximetry?.odi3 ?? 0;
  const position = features.find(({ kind }) => kind === "position");
  return [
    [
      oximetry && eventsPerHourWithArousals === null,
      "arousals-not-scored",
      "Arousals are not scored, so hypopneas with no desaturation are missed and the apnea-hypopnea index can be low.",
    ],
    [
      !oximetry,
      "hypopneas-not-scored",
      "There is no usable SpO2, so the breathing index counts apneas only and can be low.",
    ],
    [
      oximetry && oximetry.hours < 0.8 * breathing.hours,
      "spo2-incomplete",
      "SpO2 is missing for over a fifth of the time in which breathing was scored. No desaturation can confirm a hypopnea there.",
    ],
    [lostMinutes >= 5, "airflow-lost", `The airflow signal is lost for ${lostMinutes} min, which were left out.`],
    [
      odi3 >= ODI_EXCESS.ratio * eventsPerHour && odi3 - eventsPerHour >= ODI_EXCESS.perHour,
      "odi-above-index",
      `ODI3 is ${round(odi3, 1)} an hour and the breathing index only ${round(eventsPerHour, 1)}. The flow signal may hide events, so the index can be far too low.`,
    ],
    [
      offPapEventsPerHour !== null,
      "split-night",
      `This is a split night, with ${round(offPapEventsPerHour ?? 0, 1)} events an hour off PAP and ${round(onPapEventsPerHour ?? 0, 1)} on it. The whole night's index and severity mix the two.`,
    ],
    [
      position && breathing.supineHours === null,
      "position-codes-unknown",
      `There is no supine index: makers number the positions differently, and what the values of "${position?.label}" mean is not known. Give the position codes, as in 1=left,2=supine.`,
    ],
  ];
}

function heartCaveats({ heart }: Measures): Caveat[] {
  if (!heart) return [];
  const excluded = (heart.excludedIntervals ?? 0) / (heart.beatCount ?? 1);
  const outcome =
    heart.avnnMs === null
      ? "Too little is left for variability figures"
      : "The variability figures leave that time out";
  return [
    [
      (heart.irregularShare ?? 0) >= LEAST_IRREGULAR_SHARE,
      "irregular-rhythm",
      `The rhythm is irregularly irregular, as in atrial fibrillation, for ${percent(heart.irregularShare)} of the time. ${outcome}.`,
    ],
    [
      excluded - (heart.irregularShare ?? 0) > 0.2,
      "irregular-beats",
      `${percent(excluded)} of the beat intervals are irregular or artefact, so the variability figures are unreliable.`,
    ],
    [
      (heart.wideBeatShare ?? 0) > 0.5,
      "wide-beats",
      `${percent(heart.wideBeatShare)} of the beats are wide, as when paced or with a bundle branch block. If a pacemaker sets the rate, the variability figures describe the device.`,
    ],
  ];
}

function channelCaveats(feature: ChannelFeatures): Warning[] {
  if (feature.kind !== "unusable") return [];
  const { code = "channel-not-measured", label, reason } = feature;
  return [{ code, message: `"${label}" was not measured: ${reason}.` }];
}

/** Why a section is missing, and what a reader must know before trusting the others. */
export function measureCaveats(measures: Measures, features: ChannelFeatures[]): Warning[] {
  const { sleep, breathing, oximetry, legMovements } = measures;
  const hours = breathing?.hours ?? oximetry?.hours ?? legMovements?.hours ?? Number.POSITIVE_INFINITY;
  return [
    ...missingCaveats(measures, features),
    ...applying([
      ...breathingCaveats(measures, features),
      [
        sleep && [breathing, oximetry, legMovements].some((section) => section?.perHourOf === "recording"),
        "indices-without-sleep",
        "Little or no sleep coincides with a valid signal, so an index is per hour of recording.",
      ],
      [hours < 2, "short-basis", `The indices per hour rest on only ${round(hours * 60, 0)} min.`],
      ...heartCaveats(measures),
    ]),
    ...sleepCaveats(sleep),
    ...features.flatMap(channelCaveats),
  ];
}
