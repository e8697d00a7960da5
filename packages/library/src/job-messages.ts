// What passes between a run and the processes of its jobs.

import type { Model } from "@sleepgate/analysis";
import { DiskFullError, explainError } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import type { Analysed, Task } from "@sleepgate/folders";
import type { Progress } from "@sleepgate/schemas";
import type { Equipment } from "./process.ts";

/** The equipment as plain data. Each process opens the model for itself. */
export interface Kit extends Omit<Equipment, "model" | "signal"> {
  model: Pick<Model, "id" | "folder" | "provider" | "warnings"> | null;
  threads: number;
}

/** Only a process's first order has the kit, which can hold a large cohort. */
export interface Order {
  kit?: Kit;
  task: Task;
}

/** Sent between processes, an error would lose its class and its code. */
interface Fault {
  name: string;
  message: string;
  code?: string;
}

export type Report = { progress: Progress } | { warning: string } | { analysed: Analysed } | { fault: Fault };

export function faultOf(cause: unknown): Fault {
  const { name, message, code }: Fault = explainError(cause);
  return { name, message, code };
}

export function errorOf({ name, message, code = "" }: Fault): Error {
  if (name === "InputError") return new InputError(code, message);
  return name === "DiskFullError" ? new DiskFullError(message) : new Error(message);
}
