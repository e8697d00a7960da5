import { type Breathing, type SensorPart, type Span, STAGES } from "@sleepgate/schemas";
import type { Postures } from "../position/postures.ts";
import { round, roundOrNull } from "../statistics.ts";
import { type Basis, countedSecond, type Timeline } from "../timeline.ts";
import type { Montage } from "./montage.ts";

/** With less time than this, one event more or less moves an index by over 12 an hour. */
const LEAST_PART_HOURS = 5 / 60;
const REM = STAGES.indexOf("REM");

/** The counted time and events in which some condition holds. */
interface Part {
  hours: number;
  eventCount: number;
}

/** Cuts a part out of the night. An event belongs to the part in which its first counted second lies. */
export type Divider = (isInside: (second: number) => boolean) => Part;

export function dividerOf(basis: Basis, counted: Span[]): Divider {
  const eventSeconds = counted.map((event) => countedSecond(basis, event));
  return (isInside) => {
    let seconds = 0;
    for (let second = 0; second < basis.seconds.length; second++)
      if (basis.seconds[second] && isInside(second)) seconds++;
    return { hours: seconds / 3600, eventCount: eventSeconds.filter(isInside).length };
  };
}

const indexOf = ({ hours, eventCount }: Part): number | null =>
  hours < LEAST_PART_HOURS ? null : round(eventCount / hours);

export function byStage(
  divide: Divider,
  { stages }: Timeline,
): Pick<Breathing, "remEventsPerHour" | "nremEventsPerHour"> {
  const rem = divide((second) => stages[second] === REM);
  const nrem = divide((second) => stages[second] > 0 && stages[second] !== REM);
  return {
    remEventsPerHour: roundOrNull(rem.eventCount / rem.hours),
    nremEventsPerHour: roundOrNull(nrem.eventCount / nrem.hours),
  };
}

type ByPosition = Pick<Breathing, "supineEventsPerHour" | "nonSupineEventsPerHour" | "supineHours" | "nonSupineHours">;

export function byPosition(divide: Divider, postures: Postures | null): ByPosition {
  const supine = divide((second) => postures?.[second] === 1);
  const other = divide((second) => postures?.[second] === 0);
  return {
    supineEventsPerHour: indexOf(supine),
    nonSupineEventsPerHour: indexOf(other),
    supineHours: postures && round(supine.hours, 4),
    nonSupineHours: postures && round(other.hours, 4),
  };
}

export function byTreatment(
  divide: Divider,
  { apnea }: Montage,
): Pick<Breathing, "offPapEventsPerHour" | "onPapEventsPerHour"> {
  const offPap = indexOf(divide((second) => apnea[second]?.role !== "pap-flow"));
  const onPap = indexOf(divide((second) => apnea[second]?.role === "pap-flow"));
  const isSplit = offPap !== null && onPap !== null;
  return { offPapEventsPerHour: isSplit ? offPap : null, onPapEventsPerHour: isSplit ? onPap : null };
}

export function bySensor(divide: Divider, { flows, apnea }: Montage): SensorPart[] {
  const parts = flows
    .filter((sensor) => apnea.includes(sensor))
    .map((sensor): SensorPart => {
      const part = divide((second) => apnea[second] === sensor);
      const onset = apnea.indexOf(sensor);
      return {
        channel: sensor.label,
        role: sensor.role,
        onset,
        duration: apnea.lastIndexOf(sensor) + 1 - onset,
        hours: round(part.hours, 4),
        eventCount: part.eventCount,
        eventsPerHour: indexOf(part),
      };
    });
  return parts.sort((a, b) => a.onset - b.onset);
}
