import * as z from "zod";

const DURATION = /^(?=.)(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/;
const LEAST_SECONDS = 5;
const MOST_SECONDS = 365 * 86_400;

function secondsOf(duration: string): number {
  const [, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(duration) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** Replicate's Cancel-After header, as seconds. */
export const CancelAfter = z
  .string()
  .refine((text) => secondsOf(text) >= LEAST_SECONDS, `Expected ${LEAST_SECONDS} s or more, as in 30, 90s or 1h30m`)
  .transform((text) => Math.min(secondsOf(text), MOST_SECONDS))
  .describe("How long after its creation the prediction is canceled if it has not finished, as in 90s or 1h30m");
