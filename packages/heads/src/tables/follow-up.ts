import type { Warning } from "@sleepgate/schemas";
import { tabulate } from "@sleepgate/stats";
import { isBlank, MOST_YEARS, quote, type TimeUnit, UNITS_PER_YEAR } from "@sleepgate/tables";
import type { DatedOutcome, TimedOutcome } from "../plan/plan.ts";
import { numbersIn } from "./cells.ts";
import type { Column } from "./column.ts";
import { dateOrderOf, daysIn } from "./dates.ts";
import { endingsIn } from "./events.ts";
import {
  gapWarnings,
  refuseBlankSurvivors,
  refuseUnfollowedSurvivors,
  refuseUnmarkedSurvivors,
  refuseUntimedSurvivors,
  sameYearWarnings,
} from "./gaps.ts";
import { refuseMissingCodes } from "./missing-codes.ts";
import type { Outcome, Source } from "./outcome.ts";
import { unitInHeading } from "./units.ts";

/** Sleep cohorts have not been followed for longer. If a quarter of the times exceed it, they are hardly years. */
const LONG_FOLLOW_UP_YEARS = 40;

const firstFilled = ({ cells }: Column): number => cells.findIndex((cell) => !isBlank(cell));

/** The plan's unit, or else the heading's or the option's. Undefined if none of them gives one. */
function statedUnit(column: Column, planned: TimeUnit | null | undefined, chosen?: TimeUnit): TimeUnit | undefined {
  const stated = planned === undefined ? unitInHeading(column.heading) : planned;
  if (stated && chosen && stated !== chosen) {
    throw column.refuse(firstFilled(column), `That is in ${stated}, not ${chosen}. Leave out --time-unit.`);
  }
  if (stated !== null || chosen) return stated ?? chosen;
  const remedy = `Give it as years, months, weeks or days, with --time-unit or as the time's "unit" in a plan.`;
  throw column.refuse(firstFilled(column), `Its unit is not understood. ${remedy}`);
}

/** The plan is obeyed, since a heading may be wrong. */
function otherUnitWarnings({ heading }: Column, unit: TimeUnit | undefined): Warning[] {
  const headed = unitInHeading(heading);
  const message = `The column ${quote(heading)} is read in ${unit}, as the plan says, though its heading says ${headed}.`;
  return headed && headed !== unit ? [{ code: "other-unit", message }] : [];
}

/** Each night's age or calendar year, from which its follow-up counts. */
function startsIn(column: Column, unit: TimeUnit, suspectsCodes: boolean): Float64Array {
  const ownUnit = unitInHeading(column.heading) ?? unit;
  const starts = numbersIn(column, ownUnit);
  if (suspectsCodes) refuseMissingCodes(column, starts, "value");
  return starts.map((start) => start / UNITS_PER_YEAR[ownUnit]);
}

function yearsIn(
  column: Column,
  unit: TimeUnit | undefined,
  suspectsCodes: boolean,
  starts?: Float64Array,
): Float64Array {
  const times = numbersIn(column, unit ?? "years");
  if (suspectsCodes) refuseMissingCodes(column, times, "time");
  const years = times.map((time, night) => time / UNITS_PER_YEAR[unit ?? "years"] - (starts?.[night] ?? 0));
  const remedy = `Give the times' unit with --time-unit, or as "unit" in a plan. Ages and calendar years need a plan's "since".`;
  const tooLong = years.findIndex((time) => time > MOST_YEARS);
  if (tooLong >= 0) throw column.refuse(tooLong, `In ${unit ?? "years"}, that is longer than a life. ${remedy}`);
  const isLong = (time: number): boolean => time > LONG_FOLLOW_UP_YEARS;
  if (!unit && years.filter(isLong).length > years.filter(Number.isFinite).length / 4) {
    throw column.refuse(years.findIndex(isLong), `Many of its times are too long to be years. ${remedy}`);
  }
  return years;
}

/** An outcome from a column of times and a column of events. */
export function timedOutcome(plan: TimedOutcome, { columnNamed, timeUnit, suspectsCodes }: Source): Outcome {
  const { name, time, event } = plan;
  const timeColumn = columnNamed(time.column, "time");
  const eventColumn = columnNamed(event.column);
  const unit = statedUnit(timeColumn, time.unit, timeUnit);
  if (time.since === null) {
    const remedy = `Name the column that has the same at the night as the time's "since" in the plan.`;
    throw timeColumn.refuse(firstFilled(timeColumn), remedy);
  }
  const starts = time.since ? startsIn(columnNamed(time.since, "time"), unit ?? "years", suspectsCodes) : undefined;
  const own = yearsIn(timeColumn, unit, suspectsCodes, starts);
  const other = time.otherwise && yearsIn(columnNamed(time.otherwise, "time"), unit, suspectsCodes, starts);
  const endings = endingsIn(eventColumn, event, suspectsCodes);
  const { events, competing } = endings;
  // The other column is the length of follow-up, which is not when an event came.
  const times = other ? own.map((years, night) => (Number.isNaN(years) && !events[night] ? other[night] : years)) : own;
  const remedy = `Fill in how long each was followed, or name the column that says so as the time's "otherwise" in a plan.`;
  refuseUntimedSurvivors(timeColumn, times, events, remedy);
  refuseUnmarkedSurvivors(eventColumn, times, endings);
  if (suspectsCodes) {
    refuseUnfollowedSurvivors(timeColumn, times, events);
    refuseBlankSurvivors(eventColumn, endings);
  }
  return {
    plan: { ...plan, time: { ...time, column: timeColumn.heading, unit: unit ?? "years" }, event: endings.plan },
    name,
    target: { kind: "time-to-event", times, events, ...(competing && { competing }) },
    positive: null,
    warnings: [
      ...otherUnitWarnings(timeColumn, unit),
      ...gapWarnings(name, times, events),
      ...(starts ? sameYearWarnings(name, times, events) : []),
    ],
  };
}

/** An outcome from the dates of the night, of the event and of the last contact. */
export function datedOutcome(plan: DatedOutcome, { columnNamed, suspectsCodes }: Source): Outcome {
  const { name } = plan;
  const startColumn = columnNamed(plan.start);
  if (plan.lastSeen === null) {
    const remedy = `Name the column that says until when each was followed as "lastSeen" of ${quote(name)} in the plan.`;
    throw startColumn.refuse(firstFilled(startColumn), remedy);
  }
  const lastColumn = columnNamed(plan.lastSeen);
  const eventColumn = plan.on ? columnNamed(plan.on) : null;
  const competingColumn = plan.competing ? columnNamed(plan.competing) : null;
  const columns = [startColumn, lastColumn, eventColumn, competingColumn];
  const dateOrder = plan.dateOrder ?? dateOrderOf(columns.filter((column) => column !== null));
  const nightCount = startColumn.cells.length;
  const daysOf = (column: Column | null): Float64Array =>
    column ? daysIn(column, dateOrder) : new Float64Array(nightCount).fill(Number.NaN);
  const [startDays, lastDays, eventDays, competingDays] = columns.map(daysOf);
  const marked = plan.event && endingsIn(columnNamed(plan.event.column), plan.event, suspectsCodes);

  const cameFirst = (day: number, other: number): boolean => !Number.isNaN(day) && !(other < day);
  const events = tabulate(nightCount, (night) => {
    if (eventDays[night] > competingDays[night]) return 0;
    return marked ? marked.events[night] : Number(cameFirst(eventDays[night], competingDays[night]));
  });
  const competing = tabulate(nightCount, (night) =>
    Number(events[night] === 0 && (!Number.isNaN(competingDays[night]) || marked?.competing?.[night] === 1)),
  );
  function endDayOf(night: number): number {
    if (events[night] === 1) return eventColumn ? eventDays[night] : lastDays[night];
    return Number.isNaN(competingDays[night]) ? lastDays[night] : competingDays[night];
  }
  const endDays = tabulate(nightCount, endDayOf);
  const times = endDays.map((day, night) => (day - startDays[night]) / UNITS_PER_YEAR.days);
  // A row that says nothing at all is missing, and is no survivor.
  const known = events.map((event, night) => (Number.isNaN(startDays[night]) ? Number.NaN : event));
  refuseUntimedSurvivors(lastColumn, times, known, "Fill in when each was last seen.");
  if (suspectsCodes) refuseUnfollowedSurvivors(lastColumn, times, known);
  const competes = competingColumn ?? marked?.competing;
  return {
    plan: { ...plan, ...(dateOrder && { dateOrder }), ...(marked && { event: marked.plan }) },
    name,
    target: { kind: "time-to-event", times, events, ...(competes && { competing }) },
    positive: null,
    warnings: gapWarnings(name, times, known),
  };
}
