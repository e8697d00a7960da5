import type { Codes } from "./plan/plan.ts";

const TRUTH_VALUES: Record<string, string> = { true: "1", yes: "1", false: "0", no: "0" };

/** The same for every spelling of a code: 1, "1.0", "TRUE" and "yes", or "Dead" and "dead". */
export function codeKey(code: string | number | boolean): string {
  const text = String(code).trim().toLowerCase().replace("−", "-");
  if (/^[+-]?\d+([.,]\d+)?(e[+-]?\d+)?$/.test(text)) return String(Number(text.replace(",", ".")));
  return Object.hasOwn(TRUTH_VALUES, text) ? TRUTH_VALUES[text] : text;
}

/** The keys of a plan's codes. */
export function codeKeys(codes: Codes = []): Set<string> {
  return new Set([codes].flat().map(codeKey));
}
