import type { Oximetry, Result } from "@sleepgate/schemas";
import { type Fact, facts, note, section, whyMissing } from "../blocks.ts";
import { counted, formatDuration, quantity } from "../format.ts";
import { html, type Markup } from "../markup.ts";
import { labComparison } from "./indices.ts";

const BURDEN_SOURCES: Record<Oximetry["hypoxicBurdenOf"], string> = {
  "breathing-events": "the breathing events found",
  "scored-events": "the lab’s events",
  desaturations: "the desaturations",
};

export function oxygenSection(result: Result): Markup {
  const { oximetry } = result;
  if (!oximetry) return section("Oxygen", whyMissing(result, "oximetry"), "keep");
  const { channel, perHourOf, hours, dropouts, dropoutMinutes, hypoxicBurdenOf } = oximetry;
  const figures = facts([
    ["Mean SpO₂", quantity(oximetry.mean, "%", 1)],
    ["Lowest SpO₂", quantity(oximetry.nadir, "%")],
    ["Desaturation index, 3%", quantity(oximetry.odi3, "/h", 1)],
    ["Desaturation index, 4%", quantity(oximetry.odi4, "/h", 1)],
    ...([90, 85, 80, 75] as const).map(
      (level): Fact => [`Time below ${level}%`, quantity(oximetry[`minutesBelow${level}`], "min", 1)],
    ),
    ["Hypoxic burden", quantity(oximetry.hypoxicBurden, "%·min/h", 1)],
  ]);
  const basis = note([
    html`Over ${formatDuration(3600 * hours)} of ${perHourOf}, from <bdi>${channel}</bdi>. `,
    `The burden follows ${BURDEN_SOURCES[hypoxicBurdenOf]}.`,
    dropouts > 0 && ` Left out: ${counted(dropouts, "dropout")}, ${formatDuration(60 * dropoutMinutes)} in all.`,
  ]);
  return section(
    "Oxygen",
    [figures, basis, oximetry.agreement && labComparison(oximetry.agreement, "desaturation")],
    "keep",
  );
}
