import type { Sex } from "@sleepgate/schemas";
import { quantile } from "@sleepgate/stats";
import type { CovariateValue } from "./apply/inputs.ts";
import type { Characteristic } from "./findings.ts";
import type { CovariateColumn } from "./tables/covariates.ts";

/** With fewer values, the quartiles would give away each of them. */
const LEAST_VALUES = 6;

interface Columns {
  ages: (number | null)[];
  sexes: (Sex | null)[];
  covariates: CovariateColumn[];
  sites: { names: string[]; indices: Float64Array } | null;
}

function characteristicOf(name: string, values: CovariateValue[]): Characteristic {
  const known = values.filter((value) => value !== null);
  const missing = values.length - known.length;
  if (known.every((value) => typeof value === "string" || value === 0 || value === 1)) {
    const counts = [...Map.groupBy(known, String)].map(([value, nights]): [string, number] => [value, nights.length]);
    return { name, missing, counts: counts.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true })) };
  }
  if (known.length < LEAST_VALUES) return { name, missing };
  const ascending = Float64Array.from(known, Number).sort();
  return { name, missing, quartiles: [quantile(ascending, 0.25), quantile(ascending, 0.5), quantile(ascending, 0.75)] };
}

/** The table with which a paper describes its cohort, by night. */
export function characteristicsOf({ ages, sexes, covariates, sites }: Columns): Characteristic[] {
  const siteNames = sites && Array.from(sites.indices, (index) => sites.names[index] ?? null);
  return [
    characteristicOf("Age, years", ages),
    characteristicOf("Sex", sexes),
    ...covariates.map(({ covariate, values }) => characteristicOf(covariate.name, values)),
    ...(siteNames ? [characteristicOf("Site", siteNames)] : []),
  ];
}
