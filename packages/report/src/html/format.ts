export const MISSING = "–";

export type Maybe = number | null | undefined;

/** With a true minus sign, and none on a value that rounds to zero. */
export function fixed(value: Maybe, digits = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return MISSING;
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

export function quantity(value: Maybe, unit: string, digits = 0): string {
  const text = fixed(value, digits);
  return text === MISSING ? text : `${text}${unit === "%" ? "" : "\u00a0"}${unit}`;
}

/** Three significant digits, for values that span orders of magnitude. */
export function significant(value: Maybe): string {
  const size = Math.abs(value ?? 0);
  if (value && (size < 0.001 || size >= 1e7)) return value.toExponential(1);
  return fixed(value, size === 0 ? 0 : Math.max(0, 2 - Math.floor(Math.log10(size))));
}

/** No cohort supports a claim of certainty, so the ends are never rounded to 0% or 100%. */
export function formatChance(probability: number): string {
  if (probability < 0.001) return "under 0.1%";
  return probability > 0.999 ? "over 99.9%" : quantity(100 * probability, "%", 1);
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 600 && whole % 60 !== 0) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")} min`;
}

/** Grouped by hand, as loading Intl takes longer than rendering a night. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
