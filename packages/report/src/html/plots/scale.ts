import { fixed } from "../format.ts";

/** An axis whose ends and ticks are round numbers. */
export interface Scale {
  from: number;
  to: number;
  step: number;
  ticks: { value: number; text: string }[];
  /** A value's place, from 0 to 1. */
  share(value: number): number;
}

const ROUND_STEPS = [1, 2, 5, 10];
/** Keeps 0.3 / 0.1 from counting as just under 3. */
const SLACK = 1e-9;

/** The smallest round axis that holds all the values, in about `intervals` steps. */
export function scaleFor(values: number[], intervals = 5): Scale {
  const lowest = values.reduce((a, b) => Math.min(a, b));
  const highest = values.reduce((a, b) => Math.max(a, b));
  const rough = (highest - lowest || Math.abs(highest) || 1) / intervals;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * (ROUND_STEPS.find((multiple) => multiple * power >= rough * (1 - SLACK)) ?? 1);
  const first = Math.floor(lowest / step + SLACK);
  const count = Math.max(1, Math.ceil(highest / step - SLACK) - first);
  const digits = Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + SLACK)));
  const ticks = Array.from({ length: count + 1 }, (_, i) => (first + i) * step);
  return {
    from: ticks[0],
    to: ticks[count],
    step,
    ticks: ticks.map((value) => ({ value, text: fixed(value, digits) })),
    share: (value) => (value - ticks[0]) / (count * step),
  };
}
