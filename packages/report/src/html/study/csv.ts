import {
  type Calibration,
  type Comparison,
  type Finding,
  figuresOf,
  gainOf,
  type Interval,
  METRICS,
  type Study,
} from "@sleepgate/heads/findings";
import { describeOutcome } from "@sleepgate/heads/wording";
import { type Cell, toCsv } from "@sleepgate/tables/write";

const DECIMALS = 6;

type Cells = Record<string, Cell>;

function withEnds(heading: string, value: Cell, interval: Interval | null = null): Cells {
  return { [heading]: value, [`${heading}_lower`]: interval?.[0], [`${heading}_upper`]: interval?.[1] };
}

function calibrationCells(figures: Calibration = {}, suffix = ""): Cells {
  const { observedOverExpected, observedOverExpectedInterval, brier } = figures;
  return {
    ...withEnds(`observed_over_expected${suffix}`, observedOverExpected, observedOverExpectedInterval),
    [`brier${suffix}`]: brier,
  };
}

function partCells(heading: string, part: Comparison | undefined): Cells {
  if (!part) return {};
  return {
    ...withEnds(heading, figuresOf(part).own, part.interval),
    ...withEnds(`${heading}_gain`, gainOf(part), part.gainInterval),
  };
}

/** They follow the others, so that a script that counts columns keeps working. */
function furtherCells(finding: Finding, horizons: number[]): Cells {
  const { followUpYears, leftOut, modalities = [] } = finding;
  const atHorizon = (years: number): Calibration | undefined => finding.horizons.find((other) => other.years === years);
  return Object.assign(
    {
      gain: gainOf(finding),
      p: finding.p,
      q: finding.q,
      hazard_ratio: finding.hazardRatio,
      odds_ratio: finding.oddsRatio,
      ratio_lower: finding.ratioInterval?.[0],
      ratio_upper: finding.ratioInterval?.[1],
      people_with_event: finding.peopleWithEvent,
      competing_events: finding.competingEvents,
      median_follow_up_years: followUpYears?.median,
      longest_follow_up_years: followUpYears?.longest,
      missing_covariate: leftOut.missingCovariate ?? 0,
      reading: describeOutcome(finding.reading),
    },
    withEnds("calibration_slope", finding.calibrationSlope, finding.calibrationSlopeInterval),
    calibrationCells(finding),
    ...horizons.map((years) => calibrationCells(atHorizon(years), `_${years}y`)),
    partCells("combined", finding.combined),
    partCells("held_out_sites", finding.heldOutSites),
    ...modalities.map((part) => partCells(part.modality.toLowerCase(), part)),
  );
}

function cellsOf(finding: Finding, horizons: number[], { model }: Study): Cells {
  const { own, baseline } = figuresOf(finding);
  const { interval, baselineInterval, gainInterval, leftOut } = finding;
  const atHorizons = horizons.flatMap((years) => {
    const horizon = finding.horizons.find((other) => other.years === years);
    return [
      [`auroc_${years}y`, horizon?.auroc],
      [`baseline_auroc_${years}y`, horizon?.baselineAuroc],
      [`observed_risk_${years}y`, horizon?.observedRisk],
      [`predicted_risk_${years}y`, horizon?.predictedRisk],
    ];
  });
  const reasons = finding.horizons.flatMap(({ years, reason }) => (reason ? `Year ${years}: ${reason}` : []));
  return {
    name: finding.name,
    kind: finding.kind,
    phecode: finding.condition?.phecode,
    condition: finding.condition?.name,
    positive: finding.positive,
    weights: model.weights,
    nights: finding.nights,
    people: finding.people,
    events: finding.events,
    metric: METRICS[finding.kind].own,
    value: own,
    lower: interval?.[0],
    upper: interval?.[1],
    baseline,
    baseline_lower: baselineInterval?.[0],
    baseline_upper: baselineInterval?.[1],
    gain_lower: gainInterval?.[0],
    gain_upper: gainInterval?.[1],
    ...Object.fromEntries(atHorizons),
    method: finding.method,
    penalty: finding.penalty,
    missing: leftOut.missing,
    prevalent: leftOut.prevalent,
    no_follow_up: leftOut.noFollowUp,
    other_sex: leftOut.otherSex,
    note: [finding.reason ?? [], reasons].flat().join(" "),
    ...furtherCells(finding, horizons),
  };
}

/** A row for each outcome. */
export function studyCsv(study: Study): string {
  const years = new Set(study.outcomes.flatMap(({ horizons }) => horizons.map((horizon) => horizon.years)));
  const rows = study.outcomes.map((finding) => cellsOf(finding, [...years], study));
  const headings = [...new Set(rows.flatMap(Object.keys))];
  // A p may be far smaller than the last decimal of the other figures.
  const shorten = (cell: Cell, heading: string): Cell =>
    typeof cell === "number" && heading !== "p" && heading !== "q" ? Number(cell.toFixed(DECIMALS)) : cell;
  return toCsv(
    headings,
    rows.map((row) => headings.map((heading) => shorten(row[heading], heading))),
  );
}
