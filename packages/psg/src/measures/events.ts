// Arousals, breathing and leg movements are scored together, since each is judged by the others.
import type { Breathing, Measures, Rules, Span } from "@sleepgate/schemas";
import { measureArousals } from "./arousals/arousals.ts";
import { findShifts, type Shifts } from "./arousals/shifts.ts";
import { type KnownArousals, measureBreathing } from "./breathing/breathing.ts";
import type { Excursion } from "./breathing/excursion.ts";
import type { Chin } from "./chin/chin.ts";
import type { Eeg } from "./eeg/channel.ts";
import type { Leg } from "./legs/leg.ts";
import { measureLegs } from "./legs/legs.ts";
import type { Marks } from "./marks.ts";
import type { Oxygen } from "./oxygen/desaturations.ts";
import type { Postures } from "./position/postures.ts";
import type { Timeline } from "./timeline.ts";
import type { Workings } from "./traces.ts";

export interface EventSignals {
  eegs: Eeg[];
  chin: Chin | undefined;
  legs: Leg[];
  excursions: Excursion[];
  oxygen: Oxygen | null;
  postures: Postures | null;
}

/** The lab's if it scored any, else ours. */
function knownArousals(marks: Marks, shifts: Shifts | null): KnownArousals | null {
  if (marks.arousals.length > 0) return { source: "scoring", events: marks.arousals };
  return shifts && { source: "sleepgate", events: shifts.events };
}

/** The lab's if it scored any, else ours. */
function knownBreathingEvents(marks: Marks, breathing: Breathing | null): Span[] | null {
  if (marks.breathing.length > 0) return [...marks.breathing, ...marks.reras];
  return breathing && [...breathing.events, ...(breathing.arousalHypopneas ?? []), ...marks.reras];
}

export function measureEvents(
  { eegs, chin, legs, excursions, oxygen, postures }: EventSignals,
  { timeline, marks, rules }: { timeline: Timeline; marks: Marks; rules: Rules },
): Pick<Measures, "breathing" | "arousals" | "legMovements"> & Pick<Workings, "airflow"> {
  const shifts = findShifts(eegs, chin, timeline);
  const arousals = knownArousals(marks, shifts);
  const measured = measureBreathing(excursions, {
    timeline,
    rules,
    oxygen,
    postures,
    arousals,
    marked: marks.breathing,
  });
  const { breathing = null, airflow = null } = measured ?? {};
  const breathingEvents = knownBreathingEvents(marks, breathing);
  const legMovements = measureLegs(legs, {
    timeline,
    breathingEvents,
    arousals: arousals?.events ?? null,
    marked: marks.legMovements,
  });
  const causes = { breathingEvents, legMovements: legMovements?.events ?? null };
  return {
    breathing,
    airflow,
    legMovements,
    arousals: shifts && measureArousals(shifts, { ...causes, marked: marks.arousals }),
  };
}
