import type { ScoringOptions } from "@sleepgate/psg";
import type { Scoring, Sleep } from "@sleepgate/schemas";
import type { Command } from "commander";
import { addScoringFlags } from "../scoring-flags.ts";
import { note, print, printJson, table } from "../terminal.ts";

const EXAMPLES = `
Examples:
  sleepgate scoring shhs1-200001-nsrr.xml
  sleepgate scoring SC4001EC-Hypnogram.edf --json
  sleepgate scoring stages.txt --stage-numbers rk --epoch-seconds 20`;

const minutes = (value: number | null): string => (value === null ? "none" : `${value.toFixed(1)} min`);

function sleepRows(sleep: Sleep): string[][] {
  return [
    ["Time in bed", minutes(sleep.timeInBedMinutes)],
    ["Total sleep", minutes(sleep.totalSleepMinutes)],
    ["Efficiency", `${sleep.efficiencyPercent.toFixed(1)}%`],
    ["Onset latency", minutes(sleep.onsetLatencyMinutes)],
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

export function registerScoring(program: Command): void {
  const command = program
    .command("scoring")
    .description("read a lab's scoring file and show its sleep statistics and events")
    .argument("<file>", "EDF+ annotations, NSRR or Profusion XML, a CSV or TSV table, or one stage a line")
    .option("--json", "print one JSON document")
    .addHelpText("after", EXAMPLES);
  addScoringFlags(command).action(async (path: string, flags: ScoringOptions & { json?: boolean }) => {
    const { measureScoring } = await import("@sleepgate/psg");
    const { loadScoring } = await import("@sleepgate/folders");
    const { format, scoring } = await loadScoring(path, flags);
    const { sleep, scoredEvents, warnings } = measureScoring(scoring);
    const { eventsPerHour = null, arousalsPerHour = null, perHourOf = null } = scoredEvents ?? {};
    for (const { message } of warnings) note(`warning: ${message}`);
    if (flags.json) {
      return printJson({ format, sleep, events: scoring.events, eventsPerHour, arousalsPerHour, perHourOf, warnings });
    }
    const indices = Object.entries({ "Apneas and hypopneas": eventsPerHour, Arousals: arousalsPerHour }).flatMap(
      ([name, index]) => (index === null ? [] : [[name, `${index.toFixed(1)} an hour of ${perHourOf}`]]),
    );
    print(...table([...(sleep ? sleepRows(sleep) : [["Stages", "none"]]), ...eventRows(scoring), ...indices]));
  });
}
