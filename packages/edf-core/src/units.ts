import { InputError } from "./errors.ts";

const PREFIXES: Record<string, number> = { "": 1, k: 1e3, m: 1e-3, u: 1e-6, n: 1e-9, p: 1e-12 };
/** Each unit as a multiple of the first of its kind. */
const UNITS: Record<string, [kind: string, size: number]> = {
  v: ["voltage", 1],
  pa: ["pressure", 1],
  bar: ["pressure", 1e5],
  cmh2o: ["pressure", 98.0665],
  mmhg: ["pressure", 133.322387],
  l: ["volume", 1],
  "l/s": ["flow", 1],
  "l/min": ["flow", 1 / 60],
  s: ["time", 1],
  ohm: ["resistance", 1],
};

function parseUnit(unit: string): [kind: string, size: number] | null {
  // Recorders write "UV", "µV", "microvolts", and Shift JIS's mu read as Latin-1. None of them means megavolts.
  const text = unit
    .trim()
    .replace(/^(µ|μ|micro|\x83?Ê)/i, "u")
    .toLowerCase()
    .replace(/^milli/, "m")
    .replace(/volts?$/, "v");
  if (Object.hasOwn(UNITS, text)) return UNITS[text];
  const prefix = PREFIXES[text[0]];
  const base = text.slice(1);
  return prefix && Object.hasOwn(UNITS, base) ? [UNITS[base][0], UNITS[base][1] * prefix] : null;
}

/** What to multiply values by to change their unit, or null when the two do not measure the same thing. */
export function unitFactor(from: string, to: string): number | null {
  if (from === to) return 1;
  const source = parseUnit(from);
  const target = parseUnit(to);
  return source && target && source[0] === target[0] ? Number((source[1] / target[1]).toPrecision(14)) : null;
}

export function requireUnitFactor({ label, unit }: { label: string; unit: string }, to: string): number {
  const factor = unitFactor(unit, to);
  if (factor !== null) return factor;
  throw new InputError("unit-mismatch", `"${label}" is in "${unit}", which cannot be converted to "${to}".`);
}
