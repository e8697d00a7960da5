import type { Warning } from "@sleepgate/schemas";
import type { Target } from "@sleepgate/stats";
import type { TimeUnit } from "@sleepgate/tables";
import type { OutcomePlan } from "../plan/plan.ts";
import type { Column } from "./column.ts";

/** One outcome, with a value for each night. A missing one is NaN. */
export interface Outcome {
  name: string;
  target: Target;
  /** Of a binary outcome's two values, the one that counts as the event. */
  positive: string | null;
  /** How it was read, with all that was found filled in. */
  plan: OutcomePlan;
  warnings: Warning[];
}

/** An outcome that is read only when its turn comes, since a table may have a thousand. */
export interface OutcomeColumn {
  name: string;
  plan: OutcomePlan;
  /** Why its plan is too much of a guess to go on with unasked. */
  doubt?: string;
  /** Why it is no outcome unless it is asked for, as a column of remarks is none. */
  aside?: Warning;
  read(): Outcome;
}

/** Where an outcome's columns come from. */
export interface Source {
  /** Without the plan's missing values. Upstream keeps the times in a table of their own. */
  columnNamed(name: string, role?: "time"): Column;
  /** What `--time-unit` says. */
  timeUnit?: TimeUnit;
  /** False once the plan has said that no other number stands for a missing value. */
  suspectsCodes: boolean;
}
