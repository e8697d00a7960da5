import { InputError } from "@sleepgate/edf-core";
import type { Progress } from "@sleepgate/schemas";
import { MOST_YEARS, TIME_UNITS, type TimeUnit } from "@sleepgate/tables";
import * as z from "zod";

/** What may be chosen about a study of outcomes. */
export interface StudyChoices {
  /** The outcomes to study, by name or phecode. By default, all. */
  outcome?: string[];
  /** Of the tables' times. By default years, or days for upstream's pair of tables. */
  timeUnit?: TimeUnit;
  /** In years, whatever the tables' unit. By default 1, 3 and 6. */
  horizons?: number[];
  /** For the folds and the bootstrap. By default 1. */
  seed?: number;
  /** Of the bootstrap. By default 200. */
  resamples?: number;
  /** In a fit, also try a head on each of the brain, breathing, heart and muscle alone. */
  byModality?: boolean;
  onProgress?(progress: Progress): void;
}

/** Strict, since a misspelt option would otherwise change the figures without a word. */
const Settings = z.strictObject({
  outcome: z.array(z.string()).default([]),
  timeUnit: z.enum(TIME_UNITS).optional(),
  horizons: z
    .array(z.number().positive().max(MOST_YEARS))
    .default([1, 3, 6])
    .transform((years) => [...new Set(years)].sort((a, b) => a - b)),
  seed: z.int32().default(1),
  resamples: z.int().min(100).default(200),
  byModality: z.boolean().default(false),
});
export type Settings = z.infer<typeof Settings> & Pick<StudyChoices, "onProgress">;

/** The choices, checked, with the defaults filled in. */
export function settingsOf({ onProgress, ...choices }: StudyChoices): Settings {
  const { data, error } = Settings.safeParse(choices);
  if (data) return { ...data, onProgress };
  const [{ path, message }] = error.issues;
  const subject = path.length > 0 ? `The option ${String(path[0])}` : "The options";
  throw new InputError("bad-option", `${subject} cannot be used. ${message}.`);
}
