import type { PlacedMark } from "../marks.ts";
import type { StageMark } from "../runs.ts";
import { isScored, isWordedAsStage, stageOf } from "../wording/index.ts";

/** Every usual epoch of a scorer's is a multiple of this. */
const GRID_SECONDS = 10;
const LEAST_STAGE_SECONDS = 5;
/** The share of stage names that must keep to the epochs for bare words to be staging. */
const LEAST_SHARE_IN_STEP = 0.8;

/** Where in its stretch of the grid a mark begins, in tenths of a second. */
function phaseOf({ onset }: StageMark): number {
  const steps = 10 * GRID_SECONDS;
  return ((Math.round(10 * onset) % steps) + steps) % steps;
}

/**
 * The stages among rows of all kinds. A technician's "awake", a trigger called "S 1" and an event called "Artefact" are
 * not staging: a bare word must last as a stage does, or keep in step with the epochs.
 */
export function stagesAmongEvents(rows: PlacedMark[]): StageMark[] {
  const named = rows.flatMap(({ label, onset, duration }) => {
    const stage = stageOf(label);
    return stage ? [{ stage, onset, duration, isWorded: isWordedAsStage(label) }] : [];
  });
  const isLasting = ({ stage, duration }: StageMark): boolean =>
    isScored(stage) && (duration ?? 0) >= LEAST_STAGE_SECONDS;
  const scored = named.filter(({ stage }) => isScored(stage));
  const lasting = scored.filter(isLasting);
  if (2 * lasting.length > scored.length) {
    const onsets = new Set(lasting.map(({ onset }) => Math.round(onset)));
    const ends = new Set(lasting.map(({ onset, duration }) => Math.round(onset + (duration ?? 0))));
    // A last epoch may be cut short. Sleep of no known depth is kept too, so that it can be warned of.
    const fillsGap = ({ stage, onset, duration }: StageMark): boolean =>
      stage !== "unscored" && Boolean(duration) && ends.has(Math.round(onset)) && !onsets.has(Math.round(onset));
    return named.filter((mark) => mark.isWorded || isLasting(mark) || fillsGap(mark));
  }

  const [commonest = []] = [...Map.groupBy(scored, phaseOf).values()].sort((a, b) => b.length - a.length);
  const phases = new Set([...commonest, ...scored.filter(({ isWorded }) => isWorded)].map(phaseOf));
  const inStep = new Set(named.filter((mark) => phases.has(phaseOf(mark))));
  const isStaging =
    new Set(Array.from(inStep, ({ stage }) => stage)).size > 1 &&
    scored.filter((mark) => inStep.has(mark)).length >= LEAST_SHARE_IN_STEP * scored.length;
  return named.filter((mark) => mark.isWorded || isLasting(mark) || (isStaging && inStep.has(mark)));
}
