import * as z from "zod";
import type { Rules } from "../vocabulary.ts";

/** The classes of sleep apnea. They begin at 5, 15 and 30 events an hour, and for a child at 1, 5 and 10. */
export const Severity = z.enum(["normal", "mild", "moderate", "severe"]);
export type Severity = z.infer<typeof Severity>;

/** The events an hour from which each class begins. */
export const SEVERITY_LIMITS: Record<Rules, Record<Exclude<Severity, "normal">, number>> = {
  adult: { mild: 5, moderate: 15, severe: 30 },
  child: { mild: 1, moderate: 5, severe: 10 },
};

/** The class of an apnea-hypopnea index. */
export function severityOf(eventsPerHour: number, rules: Rules = "adult"): Severity {
  const { mild, moderate, severe } = SEVERITY_LIMITS[rules];
  if (eventsPerHour < mild) return "normal";
  if (eventsPerHour < moderate) return "mild";
  return eventsPerHour < severe ? "moderate" : "severe";
}
