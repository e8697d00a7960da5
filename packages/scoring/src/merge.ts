import type { ScoredEvent, Scoring, ScoringFindings, Span, StageRun } from "@sleepgate/schemas";
import { tidy } from "./assemble.ts";
import { byOnset, stageRuns } from "./runs.ts";

/** Programs round an event's onset differently in different exports. */
const SAME_EVENT_SECONDS = 1;
const COUNTS = [
  "unknownRows",
  "otherStagings",
  "machineStages",
  "repeatedEvents",
  "hourGaps",
  "unplacedFiles",
] as const;

const endOf = (runs: Span[]): number => runs[runs.length - 1].onset + runs[runs.length - 1].duration;

/** Whether two files' runs cover different parts of the night, as the halves of a split night do. */
function areApart(first: Span[], second: Span[]): boolean {
  if (first.length === 0 || second.length === 0) return true;
  return endOf(first) <= second[0].onset || endOf(second) <= first[0].onset;
}

const isSameStaging = (first: StageRun[], second: StageRun[]): boolean =>
  JSON.stringify(first) === JSON.stringify(second);

function withoutRepeats(events: ScoredEvent[], earlier: ScoredEvent[]): ScoredEvent[] {
  const bySecond = Map.groupBy(earlier, ({ onset }) => Math.round(onset));
  const isRepeat = ({ type, onset }: ScoredEvent): boolean =>
    [-1, 0, 1]
      .flatMap((step) => bySecond.get(Math.round(onset) + step) ?? [])
      .some((other) => other.type === type && Math.abs(other.onset - onset) <= SAME_EVENT_SECONDS);
  return events.filter((event) => !isRepeat(event));
}

function addFindings(...all: (ScoringFindings | undefined)[]): ScoringFindings {
  const sum: ScoringFindings = Object.assign({}, ...all.toReversed());
  for (const name of COUNTS) sum[name] = all.reduce((total, findings) => total + (findings?.[name] ?? 0), 0);
  return sum;
}

function mergeTwo(first: Scoring, second: Scoring): Scoring {
  const takesStages = areApart(first.stages, second.stages);
  const events = withoutRepeats(second.events, first.events);
  const positions = [first.positions ?? [], second.positions ?? []];
  const leftOut = {
    otherStagings: takesStages || isSameStaging(first.stages, second.stages) ? 0 : 1,
    repeatedEvents: second.events.length - events.length,
  };
  const lightsOff = [first.lightsOff, second.lightsOff].filter((time) => time !== null);
  const lightsOn = [first.lightsOn, second.lightsOn].filter((time) => time !== null);
  return tidy({
    version: 1,
    stages: takesStages ? stageRuns([...first.stages, ...second.stages], 0) : first.stages,
    events: byOnset([...first.events, ...events]),
    positions: areApart(positions[0], positions[1]) ? byOnset(positions.flat()) : positions[0],
    spindles: byOnset([...(first.spindles ?? []), ...(second.spindles ?? [])]),
    lightsOff: lightsOff.length > 0 ? Math.min(...lightsOff) : null,
    lightsOn: lightsOn.length > 0 ? Math.max(...lightsOn) : null,
    doubts: [...(first.doubts ?? []), ...(second.doubts ?? [])],
    findings: addFindings(first.findings, second.findings, leftOut),
  });
}

/** One night's scorings as one, once they are on one clock. Where two stage the same time, the earlier is kept. */
export function mergeScorings(scorings: Scoring[]): Scoring {
  const complete = scorings.find((scoring) => scoring.complete);
  if (!complete) return scorings.reduce(mergeTwo);
  return tidy({ ...complete, findings: { ...complete.findings, supersededFiles: scorings.length - 1 } });
}
