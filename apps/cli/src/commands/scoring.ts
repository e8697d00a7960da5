import type { ScoringChoices } from "@sleepgate/folders";
import type { Scoring, Sleep } from "@sleepgate/schemas";
import type { UnknownLabel } from "@sleepgate/scoring";
import type { Command } from "commander";
import { addScoringFlags } from "../scoring-flags.ts";
import { note, print, printJson, table } from "../terminal.ts";

const EXAMPLES = `
Examples:
  sleepgate scoring shhs1-200001-nsrr.xml
  sleepgate scoring "Sleep profile.txt" "Flow Events.txt" --json
  sleepgate scoring stages.txt --recording night.edf --stage-numbers rk
  sleepgate scoring events.csv --labels labels.json`;

const LISTED_LABELS = 20;
const LABEL_CHARACTERS = 100;

interface ScoringFlags extends ScoringChoices {
  recording?: string;
  json?: boolean;
}

const minutes = (value: number | null): string => (value === null ? "none" : `${value.toFixed(1)} min`);

function sleepRows(sleep: Sleep): string[][] {
  const fromLights = [
    ["Efficiency", `${sleep.efficiencyPercent.toFixed(1)}%`],
    ["Onset latency", minutes(sleep.onsetLatencyMinutes)],
  ];
  return [
    [sleep.lightsUnknown ? "Staged time" : "Time in bed", minutes(sleep.timeInBedMinutes)],
    ["Total sleep", minutes(sleep.totalSleepMinutes)],
    ...(sleep.lightsUnknown ? [] : fromLights),
    ["REM latency", minutes(sleep.remLatencyMinutes)],
    ["Wake after onset", minutes(sleep.wakeAfterOnsetMinutes)],
    ["Awakenings", `${sleep.awakenings}`],
    ...Object.entries(sleep.stageMinutes).map(([stage, value]) => [stage, minutes(value)]),
  ];
}

function eventRows({ events }: Scoring): string[][] {
  return Array.from(
    Map.groupBy(events, ({ type }) => type),
    ([type, { length }]) => [`Events: ${type}`, `${length}`],
  ).sort();
}

function labelLines(labels: UnknownLabel[]): string[] {
  if (labels.length === 0) return [];
  const rows = labels.slice(0, LISTED_LABELS).map(({ label, rows }) => [`${rows}`, label.slice(0, LABEL_CHARACTERS)]);
  const more = labels.length > LISTED_LABELS ? [`and ${labels.length - LISTED_LABELS} rarer ones`] : [];
  return ["", ...table([["Rows", "Label that was not understood"], ...rows]), ...more];
}

async function showScoring(paths: string[], { json, ...options }: ScoringFlags): Promise<void> {
  const { unknownLabelsOf } = await import("@sleepgate/scoring");
  const { describeScoring } = await import("@sleepgate/folders");
  const { scoring, ...described } = await describeScoring(paths, options).catch((error: unknown) => {
    for (const line of labelLines(unknownLabelsOf(error))) note(line);
    throw error;
  });
  const { program, sleep, eventsPerHour, arousalsPerHour, perHourOf, warnings, unknownLabels } = described;
  for (const { message } of warnings) note(`warning: ${message}`);
  if (json) return printJson({ ...described, unknownLabels: unknownLabels.slice(0, LISTED_LABELS) });
  const indices = Object.entries({ "Apneas and hypopneas": eventsPerHour, Arousals: arousalsPerHour }).flatMap(
    ([name, index]) => (index === null ? [] : [[name, `${index.toFixed(1)} an hour of ${perHourOf}`]]),
  );
  const rows = [
    ...(program ? [["Read as", program]] : []),
    ...(sleep ? sleepRows(sleep) : [["Stages", "none"]]),
    ...eventRows(scoring),
    ...(scoring.spindles ? [["Spindles", `${scoring.spindles.length}`]] : []),
    ...indices,
  ];
  print(...table(rows), ...labelLines(unknownLabels));
}

export function registerScoring(program: Command): void {
  const command = program
    .command("scoring")
    .description("read a lab's scoring and show its sleep statistics, its events and the labels that are unknown")
    .argument("<files...>", "one night's scoring: a sleep program's export, EDF+ annotations, a table or a list")
    .option("--recording <file>", "the night's recording, to settle dates and epochs as an analysis would")
    .option("--json", "print one JSON document")
    .addHelpText("after", EXAMPLES);
  addScoringFlags(command).action(showScoring);
}
