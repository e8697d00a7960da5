import { type Finding, figuresOf, METRICS, type Study } from "@sleepgate/heads/findings";
import { type Cell, toCsv } from "@sleepgate/tables/write";

const DECIMALS = 6;

function cellsOf(finding: Finding, horizons: number[], { model }: Study): Record<string, Cell> {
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
  };
}

/** A row for each outcome. */
export function studyCsv(study: Study): string {
  const years = new Set(study.outcomes.flatMap(({ horizons }) => horizons.map((horizon) => horizon.years)));
  const rows = study.outcomes.map((finding) => cellsOf(finding, [...years], study));
  const shorten = (cell: Cell): Cell => (typeof cell === "number" ? Number(cell.toFixed(DECIMALS)) : cell);
  return toCsv(
    Object.keys(rows[0]),
    rows.map((row) => Object.values(row).map(shorten)),
  );
}
