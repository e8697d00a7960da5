import { significant } from "@sleepgate/report/format";
import {
  type Breathing,
  describeSeverity,
  type Heart,
  MODALITIES,
  mainChannelOf,
  type Result,
  type Sleep,
  STAGES,
} from "@sleepgate/schemas";
import { chancesOf } from "./commands/heads/chances.ts";
import { learnedRows } from "./scorer-lines.ts";
import { table } from "./terminal.ts";

export function hoursAndMinutes(seconds: number): string {
  if (seconds < 60) return `${Number(seconds.toFixed(3))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")} min`;
}

const rounded = (value: number, decimals = 1): number => Number(value.toFixed(decimals));

function modelRows({ model, channels, staging, conditions, heads = [] }: Result): string[][] {
  if (!model) return [];
  const caveat = model.weights === "untrained" ? " (UNTRAINED: meaningless)" : "";
  const used = MODALITIES.map((wanted) => `${wanted} ${channels.filter(({ modality }) => modality === wanted).length}`);
  const rows = [["Model", `${model.id}, ${model.weights} weights, on ${model.provider}; channels: ${used.join(", ")}`]];
  if (staging) {
    const minutes = STAGES.map(
      (wanted) => `${wanted} ${staging.stages.filter((stage) => stage === wanted).length / 2}`,
    );
    rows.push(["Model stages", `${minutes.join(", ")} min${caveat}`]);
  }
  if (conditions) {
    const basis = model.cohortSize ? `against a cohort of ${model.cohortSize}` : "not comparable without a cohort";
    rows.push(["Conditions", `${conditions.length} log-hazards${caveat || `, ${basis}`}`]);
  }
  for (const head of heads) {
    const prediction = head.score === null ? "none" : chancesOf(head) || `score ${significant(head.score)}`;
    rows.push(["Head", [`${head.name}: ${prediction}${caveat}.`, ...head.notes].join(" ")]);
  }
  return rows;
}

/** Such as "supine 31, non-supine 4.5", of those figures that are known. */
function listed(figures: Record<string, number | null | undefined>, decimals = 1): string {
  return Object.entries(figures)
    .flatMap(([name, value]) => (typeof value === "number" ? `${name} ${rounded(value, decimals)}` : []))
    .join(", ");
}

function breathingRows(breathing: Breathing): string[][] {
  const { eventsPerHour, eventsPerHourRange, perHourOf, agreement, rules } = breathing;
  const index = rounded(eventsPerHour);
  const highest = rounded(eventsPerHourRange?.[1] ?? eventsPerHour);
  const reach = highest > index ? `, perhaps up to ${highest}` : "";
  const others = listed({
    "with arousals": breathing.eventsPerHourWithArousals,
    supine: breathing.supineEventsPerHour,
    "non-supine": breathing.nonSupineEventsPerHour,
    "off PAP": breathing.offPapEventsPerHour,
    "on PAP": breathing.onPapEventsPerHour,
  });
  const fit = listed({ sensitivity: agreement?.sensitivity, precision: agreement?.precision, F1: agreement?.f1 }, 2);
  return [
    [
      "Breathing",
      `${index} events per hour of ${perHourOf}${reach} (${describeSeverity(breathing)}${rules === "child" ? ", by the rules for children" : ""})`,
    ],
    ...(others ? [["Other indices", others]] : []),
    ...(fit ? [["Lab's events", fit]] : []),
  ];
}

function heartLine(heart: Heart): string {
  const { asleep, irregularShare } = heart;
  const { meanRate, sdnnMs } = asleep ?? heart;
  return [
    `${rounded(meanRate, 0)} beats per minute${asleep ? " asleep" : ""}`,
    ...(sdnnMs === null ? [] : [`SDNN ${rounded(sdnnMs, 0)} ms`]),
    ...(irregularShare ? [`irregular ${rounded(100 * irregularShare)}% of the time`] : []),
  ].join(", ");
}

function sleepLine({ totalSleepMinutes, efficiencyPercent, lightsUnknown, source, learned }: Sleep): string {
  const efficiency = lightsUnknown ? "" : `, ${rounded(efficiencyPercent)}% of time in bed`;
  return `${hoursAndMinutes(60 * totalSleepMinutes)}${efficiency}, from the ${learned ? "learned stages" : source}`;
}

function measureRows(result: Result): string[][] {
  const { sleep, agreement, breathing, oximetry, heart, arousals, legMovements } = result;
  const spindles = mainChannelOf(result.spindles);
  const rows = [
    sleep && ["Sleep", sleepLine(sleep)],
    agreement &&
      agreement.kappa !== null && ["Agreement", `kappa ${rounded(agreement.kappa, 2)} over ${agreement.epochs} epochs`],
    ...(breathing ? breathingRows(breathing) : []),
    oximetry && [
      "Oxygen",
      `mean ${rounded(oximetry.mean)}%, nadir ${rounded(oximetry.nadir)}%, ODI3 ${rounded(oximetry.odi3)} per hour`,
    ],
    heart && ["Heart", heartLine(heart)],
    arousals && ["Arousals", `${rounded(arousals.eventsPerHour)} per hour of sleep (automatic)`],
    legMovements && [
      "Legs",
      `${rounded(legMovements.eventsPerHour)} movements per hour of ${legMovements.perHourOf}, ${rounded(legMovements.periodicPerHour)} periodic`,
    ],
    spindles && ["Spindles", `${rounded(spindles.perMinute)} per minute of N2 and N3, in ${spindles.label}`],
  ];
  return rows.filter((row) => Array.isArray(row));
}

/** The few numbers that a reader looks for first. */
export function summaryLines(result: Result): string[] {
  const { model, recording, channels } = result;
  const part =
    recording.analysed.duration < recording.durationSeconds
      ? `, of which ${hoursAndMinutes(recording.analysed.duration)} analysed`
      : "";
  const use = result.sleep?.learned ? "The measures use the learned stages." : "The measures do not use them.";
  return [
    ...(model?.weights === "untrained" ? [`UNTRAINED WEIGHTS: the model's outputs are random. ${use}`] : []),
    ...table([
      [
        "Recording",
        `${recording.format}, ${channels.length} channels, ${hoursAndMinutes(recording.durationSeconds)}${part}`,
      ],
      ...modelRows(result),
      ...measureRows(result),
      ...(result.learned ? learnedRows(result.learned) : []),
    ]),
  ];
}
