import { InputError } from "../errors.ts";
import { spellNumber } from "./numbers.ts";

export const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-5;

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** Every record duration that holds whole samples of each signal, divides each segment, and can be written exactly. */
export function possibleDurations(ratesHz: number[], segmentSeconds: number[]): number[] {
  // Count in samples of the first signal, where the arithmetic is exact.
  const [rate] = ratesHz;
  const counts = segmentSeconds.map((seconds) => seconds * rate);
  const common = counts.every(isWhole) ? counts.map(Math.round).reduce(gcd, 0) || Math.round(rate * 3600) : 0;
  const divisors = new Set<number>();
  for (let n = 1; n * n <= common; n++) if (common % n === 0) divisors.add(n).add(common / n);
  return [...divisors]
    .sort((a, b) => a - b)
    .map((samples) => Number((samples / rate).toPrecision(13)))
    .filter((seconds) => spellNumber(seconds) && ratesHz.every((other) => isWhole(other * seconds)));
}

/** The preferred duration if it fits, else the one nearest a second. No rate is ever rounded. */
export function chooseRecordDuration(ratesHz: number[], segmentSeconds: number[], preferred?: number): number {
  const fits = (seconds: number): boolean =>
    ratesHz.every((rate) => isWhole(rate * seconds)) && segmentSeconds.every((length) => isWhole(length / seconds));
  if (preferred && spellNumber(preferred) && fits(preferred)) return preferred;
  const distance = (seconds: number): number => Math.abs(Math.log(seconds));
  const [best] = possibleDurations(ratesHz, segmentSeconds).sort((a, b) => distance(a) - distance(b));
  if (best) return best;
  throw new InputError(
    "no-record-duration",
    `No record duration fits rates of ${[...new Set(ratesHz)].join(", ")} Hz and a length of ${segmentSeconds.join(" + ")} s. Trim the signals to whole seconds, or resample them.`,
  );
}
