import { quantile } from "@sleepgate/stats";
import type { Finding, Verdict } from "./findings.ts";

/** What was found of one part, and the part itself if it is kept. */
export interface Studied<Test, Part> {
  finding: Finding<Test>;
  part: Part;
}

/** Labels that have nothing to do with the signals can beat a poor baseline by luck, but stay below this. */
const LEAST_KAPPA = 0.2;

/** `kappas` has each night's agreement with the lab beyond chance. The typical night must show some. */
export function verdictOn(kappas: number[], beatsBaseline: boolean): Verdict {
  const typical = quantile(Float64Array.from(kappas).sort(), 0.5);
  if (!(typical >= LEAST_KAPPA)) return "chance";
  return beatsBaseline ? "learned" : "no-better";
}
