// Nights with no follow-up are left out. That is harmless only if it has nothing to do with how they fared.
import type { Warning } from "@sleepgate/schemas";
import { quote } from "@sleepgate/tables";
import type { Column } from "./column.ts";
import type { Endings } from "./events.ts";

/** Blanks that fall on the censored less probably than this were not left by chance. */
const UNLIKELY = 0.05;
/** Nor were they if this share of one group has one, and that is several times the share of the other. */
const MANY_GAPS = { share: 0.2, factor: 4 };

const INFLATES = "and leaving them out would inflate the risk";

/** The nights that ended in one way, and those of them that have no time. */
interface Group {
  nights: number[];
  gaps: number[];
  share: number;
}

function groupOf(events: Float64Array, event: 0 | 1, isGap: (night: number) => boolean): Group {
  const nights = [...events.keys()].filter((night) => events[night] === event);
  const gaps = nights.filter(isGap);
  return { nights, gaps, share: gaps.length / (nights.length || 1) };
}

function blanksByEnding(years: Float64Array, events: Float64Array): { censored: Group; cases: Group } {
  const isBlank = (night: number): boolean => Number.isNaN(years[night]);
  return { censored: groupOf(events, 0, isBlank), cases: groupOf(events, 1, isBlank) };
}

function hasManyMoreGaps({ gaps, share }: Group, other: Group): boolean {
  return gaps.length > 1 && share >= MANY_GAPS.share && share > MANY_GAPS.factor * other.share;
}

/** Leaving out only those who stayed well would inflate every risk. */
export function refuseUntimedSurvivors(
  column: Column,
  years: Float64Array,
  events: Float64Array,
  remedy: string,
): void {
  const { censored, cases } = blanksByEnding(years, events);
  const { gaps, nights } = censored;
  const chance = (nights.length / (nights.length + cases.nights.length)) ** gaps.length;
  const areAllTheirs = gaps.length > 1 && cases.gaps.length === 0 && chance < UNLIKELY;
  if (!areAllTheirs && !hasManyMoreGaps(censored, cases)) return;
  const fault = `${gaps.length} of the ${nights.length} nights with no event have no time`;
  throw column.refuse(gaps[0], `${fault}, ${INFLATES}. ${remedy}`);
}

/** The same, where 0 or -1 stands for the blank. An event at such a time is no gap: it came before the night. */
export function refuseUnfollowedSurvivors(column: Column, years: Float64Array, events: Float64Array): void {
  const { gaps, nights, share } = groupOf(events, 0, (night) => years[night] <= 0);
  if (gaps.length < 2 || share < MANY_GAPS.share) return;
  const fault = `${gaps.length} of the ${nights.length} nights with no event have a time of 0 or less`;
  const remedy = `Fill in how long each was followed. If they never were, give a plan with "missing": [].`;
  throw column.refuse(gaps[0], `${fault}, ${INFLATES}. ${remedy}`);
}

const isAnyoneFree = ({ events, competing }: Endings): boolean =>
  events.some((event, night) => event === 0 && !competing?.[night]);

/** The same fault the other way round: only the events are marked. */
export function refuseUnmarkedSurvivors(column: Column, years: Float64Array, endings: Endings): void {
  const { events } = endings;
  const isUnmarked = (event: number, night: number): boolean => Number.isNaN(event) && years[night] > 0;
  if (isAnyoneFree(endings) || !events.includes(1) || events.filter(isUnmarked).length < 2) return;
  const remedy = `If a blank means that there was no event, write 0, or give the event "censored": "" in a plan.`;
  throw column.refuse(events.findIndex(isUnmarked), `Nobody there is censored, yet some have a time. ${remedy}`);
}

/** Or those who stayed well have neither a time nor a mark. */
export function refuseBlankSurvivors(column: Column, endings: Endings): void {
  const { events } = endings;
  const blanks = events.filter(Number.isNaN).length;
  if (isAnyoneFree(endings) || !events.includes(1) || blanks < Math.max(2, MANY_GAPS.share * events.length)) return;
  const remedy = `If they had no event, write 0 and how long each was followed. If it is unknown, give a plan with "missing": [].`;
  throw column.refuse(events.findIndex(Number.isNaN), `Nobody there is censored, and ${blanks} are blank. ${remedy}`);
}

/** What may bias the risks, but is also true of some real cohorts. */
export function gapWarnings(name: string, years: Float64Array, events: Float64Array): Warning[] {
  const { censored, cases } = blanksByEnding(years, events);
  if (hasManyMoreGaps(cases, censored)) {
    const message = `${cases.gaps.length} of the ${cases.nights.length} events of ${quote(name)} have no time and are left out, so its risks are too low.`;
    return [{ code: "untimed-events", message }];
  }
  const message = `Everyone in the table had ${quote(name)}. If it lists only those who did, add the others, or its risks are far too high.`;
  return cases.nights.length > 0 && censored.nights.length === 0 ? [{ code: "nobody-censored", message }] : [];
}

/** Whole ages and years cannot say whether an event in the night's own year came after it. */
export function sameYearWarnings(name: string, years: Float64Array, events: Float64Array): Warning[] {
  const { gaps, nights } = groupOf(events, 1, (night) => years[night] === 0);
  const message = `${gaps.length} of the ${nights.length} events of ${quote(name)} have the night's own age or year, and are left out. If they came after the night, its risks are too low.`;
  return gaps.length > 0 ? [{ code: "same-year-events", message }] : [];
}
