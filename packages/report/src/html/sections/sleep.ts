import { type Agreement, type Result, type Sleep, STAGES, type Stage } from "@sleepgate/schemas";
import { facts, note, section, table, whyMissing } from "../blocks.ts";
import { type Clock, clockOf, timeAt } from "../clock.ts";
import { counted, fixed, quantity } from "../format.ts";
import { html, type Markup } from "../markup.ts";
import { stagedBy } from "./figures.ts";

export function sleepSection(result: Result): Markup {
  const { sleep, agreement, recording } = result;
  if (!sleep) return section("Sleep", whyMissing(result, "sleep"), "keep");
  const stages = STAGES.map((stage) => [
    stageName(stage),
    fixed(sleep.stageMinutes[stage], 1),
    quantity(sleep.stagePercent[stage], "%", 1),
  ]);
  return section(
    "Sleep",
    html`<div class="columns">${summary(sleep, clockOf(recording))}<div>
${table(["Stage", "Minutes", "Share"], stages)}
${note(`Staged ${stagedBy(sleep)}. Wake is a share of the time in bed, and the others of total sleep.`)}
${sleep.lightsUnknown && note("No lights mark the time in bed, so it is taken as all the staged time. No efficiency or latency to sleep is shown.")}
${agreement && comparison(agreement)}</div></div>`,
    "keep",
  );
}

const stageName = (stage: Stage): Markup => html`<i class="swatch ${stage}"></i>${stage}`;

function summary(sleep: Sleep, clock: Clock): Markup {
  const minutes = (value: number | null): string => quantity(value, "min", 1);
  return facts([
    sleep.lightsOff !== null && ["Lights off", timeAt(clock, sleep.lightsOff)],
    sleep.lightsOn !== null && ["Lights on", timeAt(clock, sleep.lightsOn)],
    [sleep.lightsUnknown ? "Staged time" : "Time in bed", minutes(sleep.timeInBedMinutes)],
    ["Sleep period", minutes(sleep.sleepPeriodMinutes)],
    ["Total sleep", minutes(sleep.totalSleepMinutes)],
    !sleep.lightsUnknown && ["Efficiency", quantity(sleep.efficiencyPercent, "%", 1)],
    !sleep.lightsUnknown && ["Sleep onset latency", minutes(sleep.onsetLatencyMinutes)],
    ["REM latency, from sleep onset", minutes(sleep.remLatencyMinutes)],
    ["Wake after sleep onset", minutes(sleep.wakeAfterOnsetMinutes)],
    ["Final wake", minutes(sleep.finalWakeMinutes)],
    sleep.sleepOutsideLightsMinutes > 0 && [
      "Sleep outside lights off and on",
      minutes(sleep.sleepOutsideLightsMinutes),
    ],
    sleep.unscoredMinutes > 0 && ["Unscored", minutes(sleep.unscoredMinutes)],
    ["Awakenings", sleep.awakenings],
    ["Stage transitions", sleep.transitions],
  ]);
}

export function comparison({ epochs, accuracy, kappa, f1, confusion }: Agreement, whose = "model"): Markup {
  const rows = STAGES.map((stage, row) => [
    stageName(stage),
    ...confusion[row].map((count, column) => (row === column ? html`<strong>${count}</strong>` : count)),
    fixed(f1[stage], 2),
  ]);
  return html`<h3>The ${whose} against the lab</h3>
${table(["Lab", ...STAGES, "F1"], rows, "confusion")}
${note(`Cohen’s κ ${fixed(kappa, 2)} and accuracy ${quantity(100 * accuracy, "%", 1)}, over ${counted(epochs, "epoch")}. Rows are the lab’s stages, and columns the ${whose}’s.`)}`;
}
