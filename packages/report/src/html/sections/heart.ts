import { type Heart, type HeartPart, type Result, STAGES } from "@sleepgate/schemas";
import { type Fact, facts, measureSection, note, table } from "../blocks.ts";
import { counted, fixed, quantity } from "../format.ts";
import { type Content, html } from "../markup.ts";

export function heartSection(result: Result): Content {
  return measureSection("Heart", result, "heart", (heart) => [
    heart.asleep && html`${stageTable(heart, heart.asleep)}<h3>Over all the analysed time, awake or asleep</h3>`,
    heart.source === "pulse" ? fromPulse(heart) : fromLead(heart),
  ]);
}

function stageTable({ source, byStage = {} }: Heart, asleep: HeartPart): Content {
  const headings = ["Stage", "Minutes", "Rate, /min", "SDNN, ms", "RMSSD, ms", "LF/HF"];
  const columnCount = source === "pulse" ? 3 : headings.length;
  const row = (name: Content, { minutes, meanRate, sdnnMs, rmssdMs, lfHfRatio }: HeartPart): Content[] =>
    [name, fixed(minutes), fixed(meanRate, 1), fixed(sdnnMs, 1), fixed(rmssdMs, 1), fixed(lfHfRatio, 2)].slice(
      0,
      columnCount,
    );
  const stages = STAGES.flatMap((stage) => (byStage[stage] ? [row(stage, byStage[stage])] : []));
  return table(headings.slice(0, columnCount), [row(html`<strong>Asleep</strong>`, asleep), ...stages]);
}

function rates({ meanRate, minRate, maxRate }: Heart): Fact[] {
  return [
    ["Mean rate", quantity(meanRate, "/min", 1)],
    ["Lowest rate", quantity(minRate, "/min")],
    ["Highest rate", quantity(maxRate, "/min")],
  ];
}

function fromPulse(heart: Heart): Content {
  return [
    facts(rates(heart)),
    note(html`From <bdi>${heart.channel}</bdi>. An oximeter’s pulse rate gives no beats, and so no variability.`),
  ];
}

function fromLead(heart: Heart): Content {
  const time = facts([
    ...rates(heart),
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
  return html`<div class="columns">${time}${frequency}</div>${note([html`From <bdi>${heart.channel}</bdi>`, beats, lack])}`;
}
