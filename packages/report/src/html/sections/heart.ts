import type { Result } from "@sleepgate/schemas";
import { type Fact, facts, note, section, whyMissing } from "../blocks.ts";
import { counted, fixed, quantity } from "../format.ts";
import { html, type Markup } from "../markup.ts";

export function heartSection(result: Result): Markup {
  const { heart } = result;
  if (!heart) return section("Heart", whyMissing(result, "heart"), "keep");
  const rates: Fact[] = [
    ["Mean rate", quantity(heart.meanRate, "/min", 1)],
    ["Lowest rate", quantity(heart.minRate, "/min")],
    ["Highest rate", quantity(heart.maxRate, "/min")],
  ];
  const from = html`From <bdi>${heart.channel}</bdi>`;
  if (heart.source === "pulse") {
    return section(
      "Heart",
      [facts(rates), note([from, ". An oximeter’s pulse rate gives no beats, and so no variability."])],
      "keep",
    );
  }
  const time = facts([
    ...rates,
    !!heart.irregularShare && ["Irregularly irregular rhythm", quantity(100 * heart.irregularShare, "%", 1)],
    !!heart.wideBeatShare && ["Wide beats", quantity(100 * heart.wideBeatShare, "%", 1)],
    ["AVNN", quantity(heart.avnnMs, "ms")],
    ["SDNN", quantity(heart.sdnnMs, "ms", 1)],
    ["SDANN", quantity(heart.sdannMs, "ms", 1)],
    ["SDNN index", quantity(heart.sdnnIndexMs, "ms", 1)],
    ["RMSSD", quantity(heart.rmssdMs, "ms", 1)],
  ]);
  const frequency = facts([
    ...([10, 20, 30, 40, 50] as const).map((ms): Fact => [`pNN${ms}`, quantity(heart[`pnn${ms}`], "%", 1)]),
    ["VLF, LF and HF power", `${fixed(heart.vlfMs2)}, ${fixed(heart.lfMs2)}, ${quantity(heart.hfMs2, "ms²")}`],
    ["LF/HF", fixed(heart.lfHfRatio, 2)],
  ]);
  const beats = `: ${counted(heart.beatCount ?? 0, "beat")}, with ${counted(heart.excludedIntervals ?? 0, "interval")} left out as ectopic, irregular or artefact.`;
  const lack = heart.avnnMs === null && " Too little regular rhythm is left for variability figures.";
  return section("Heart", html`<div class="columns">${time}${frequency}</div>${note([from, beats, lack])}`, "keep");
}
