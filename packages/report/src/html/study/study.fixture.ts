import { simulateCohort } from "@sleepgate/heads";
import { fit } from "../../../../heads/src/cohort.fixture.ts";

/** A name that would run in a page, and in a spreadsheet, if it were not kept as text. */
export const ODD_NAME = "=1+<img src=x onerror=alert(1)>";

/** A fit with every kind of outcome, one that is too rare, and one with an odd name, by site and by modality. */
export function fittedStudy(): ReturnType<typeof fit> {
  const nights = [...simulateCohort({ people: 200, seed: 1, width: 4 })].map((night) => ({ ...night, path: night.id }));
  const rows = nights.map(({ row: { memory, ...others } }, index) => ({
    ...others,
    [ODD_NAME]: memory,
    centre: index < 100 ? "North" : ODD_NAME,
  }));
  return fit(nights, rows, { horizons: [3, 20], plan: { site: "centre" }, byModality: true });
}
