import {
  type Breathing,
  describeSeverity,
  type Heart,
  type LearnedEvents,
  type Result,
  type Sleep,
} from "@sleepgate/schemas";
import { type Fact, facts } from "../blocks.ts";
import { fixed, formatDuration, quantity } from "../format.ts";
import { type Content, html } from "../markup.ts";
import { formatLimits } from "../scorer/figures.ts";

/** The few numbers that a reader looks for first. */
export function keyFigures(result: Result): Content {
  const { sleep, breathing, scoredEvents, oximetry, heart, legMovements } = result;
  const figures = [
    sleep && figure("Total sleep", formatDuration(60 * sleep.totalSleepMinutes), stagedBy(sleep)),
    !!sleep &&
      !sleep.lightsUnknown &&
      figure(
        "Sleep efficiency",
        quantity(sleep.efficiencyPercent, "%"),
        `of ${formatDuration(60 * sleep.timeInBedMinutes)} in bed`,
      ),
    breathing && breathingFigure(breathing),
    !!result.learned?.breathing && learnedFigure(result.learned.breathing),
    scoredEvents?.eventsPerHour != null &&
      figure(
        scoredEvents.perHourOf === "sleep" ? "Scored AHI" : "Scored events",
        fixed(scoredEvents.eventsPerHour, 1),
        `per hour of ${scoredEvents.perHourOf}, by the lab’s scoring`,
      ),
    oximetry && figure("ODI, 3%", fixed(oximetry.odi3, 1), `per hour of ${oximetry.perHourOf}`),
    oximetry &&
      figure("Lowest SpO₂", quantity(oximetry.nadir, "%"), `${quantity(oximetry.minutesBelow90, "min", 1)} below 90%`),
    arousalFigure(result),
    !!legMovements &&
      figure("PLM index", fixed(legMovements.periodicPerHour, 1), `per hour of ${legMovements.perHourOf}`),
    heart && heartFigure(heart),
  ];
  return figures.some(Boolean) && facts(figures, "figures");
}

/** An index per hour of recording, or one without hypopneas, must not pass for the AHI. */
function indexName({ hypopneasPerHour, perHourOf }: Breathing): string {
  if (hypopneasPerHour === null) return "Apnea index";
  return perHourOf === "sleep" ? "AHI" : "Breathing events";
}

function breathingFigure(breathing: Breathing): Fact {
  const { eventsPerHour, eventsPerHourRange, perHourOf, rules } = breathing;
  const index = fixed(eventsPerHour, 1);
  const highest = fixed(eventsPerHourRange?.[1] ?? eventsPerHour, 1);
  const reach = highest === index ? "" : `, perhaps up to ${highest}`;
  const whose = rules === "child" ? " for a child" : "";
  return figure(
    indexName(breathing),
    index,
    `per hour of ${perHourOf}${reach}: ${describeSeverity(breathing)}${whose}`,
  );
}

function learnedFigure({ eventsPerHour, perHourOf, validation, isAsTested }: LearnedEvents): Fact {
  const limits = isAsTested ? `; limits of agreement ${formatLimits(validation)}` : "";
  const name = perHourOf === "sleep" ? "Learned AHI" : "Learned events";
  return figure(name, fixed(eventsPerHour, 1), `per hour of ${perHourOf}${limits}`);
}

/** The lab's index is the better one. */
function arousalFigure({ arousals, scoredEvents }: Result): Fact | null {
  if (typeof scoredEvents?.arousalsPerHour === "number") {
    const basis = `per hour of ${scoredEvents.perHourOf}, by the lab’s scoring`;
    return figure("Arousals", fixed(scoredEvents.arousalsPerHour, 1), basis);
  }
  return arousals ? figure("Arousals", fixed(arousals.eventsPerHour, 1), "per hour of sleep, automatic") : null;
}

function heartFigure({ asleep, meanRate }: Heart): Fact {
  return figure("Heart rate", fixed(asleep?.meanRate ?? meanRate), `mean${asleep ? " asleep" : ""}, per minute`);
}

function figure(name: string, value: string, detail: string): Fact {
  return [name, html`<b>${value}</b> <small>${detail}</small>`];
}

export function stagedBy({ source, learned }: Sleep): string {
  if (learned) return "by the learned scorer";
  return source === "scoring" ? "by the lab’s scoring" : "by the model’s stages";
}
