import type { Result } from "@sleepgate/schemas";
import { facts, measureSection, note } from "../blocks.ts";
import { fixed, formatDuration } from "../format.ts";
import { type Content, html } from "../markup.ts";
import { indexRow, labComparison } from "./indices.ts";

export function legsSection(result: Result): Content {
  return measureSection("Leg movements", result, "legMovements", (legs) => [
    facts([
      indexRow("All movements", legs.eventsPerHour),
      indexRow("Periodic", legs.periodicPerHour),
      indexRow("Periodic, with an arousal", legs.periodicWithArousalPerHour),
      indexRow("Left out, as tied to breathing", legs.withBreathingPerHour),
    ]),
    note([
      html`Per hour of ${legs.perHourOf}, over ${formatDuration(3600 * legs.hours)}, from <bdi>${legs.channels.join(", ")}</bdi>.`,
      legs.withBreathingPerHour === null && " Breathing was not scored, so movements that end an apnea count too.",
    ]),
    legs.agreement && labComparison(legs.agreement, "leg movement"),
  ]);
}

export function atoniaSection(result: Result): Content {
  return measureSection("REM atonia", result, "remAtonia", ({ index, minutes, channel }) => [
    facts([["Atonia index", fixed(index, 2)]]),
    note(
      html`From 0 to 1, where 1 is a chin that is still throughout. Over ${formatDuration(60 * minutes)} of REM, from <bdi>${channel}</bdi>.`,
    ),
  ]);
}
