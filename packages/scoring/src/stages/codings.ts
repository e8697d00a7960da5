import { InputError } from "@sleepgate/edf-core";
import type { Stage } from "@sleepgate/schemas";
import { isScored, stageOf } from "../wording/index.ts";

/** The numberings that programs use. S4 is Rechtschaffen and Kales's deepest stage, which counts as N3. */
export const CODINGS = {
  aasm: "0=W,1=N1,2=N2,3=N3,4=REM",
  rk: "0=W,1=N1,2=N2,3=N3,4=S4,5=REM",
  remSecond: "0=W,1=REM,2=N1,3=N2,4=N3,5=S4",
  descending: "5=W,4=REM,3=N1,2=N2,1=N3,0=S4",
  descendingFromFour: "4=W,3=REM,2=N1,1=N2,0=N3",
  deepFirst: "0=W,1=N3,2=N2,3=N1,4=REM",
  remThenDeep: "0=W,1=REM,2=N3,3=N2,4=N1",
};

export const NUMBERING_REMEDY =
  "Give --stage-numbers aasm (4 is REM), rk (4 is deep sleep, 5 is REM) or a list such as 1=W,2=REM,3=N1.";

/** Each number of a numbering, with the name that it is given there. */
export function namesOf(choice: string): Map<number, string> {
  const key = choice.toLowerCase();
  const pairs = (key === "aasm" || key === "rk" ? CODINGS[key] : choice).split(",").map((pair): [number, string] => {
    const [, number, name = ""] = /^\s*(-?\d+)\s*=(.+)$/.exec(pair) ?? [];
    return [Number(number), name];
  });
  return new Map(pairs);
}

/** Reads "aasm", "rk" or a list such as "5=W,4=REM". */
export function parseNumbering(choice: string): Map<number, Stage> {
  const pairs = Array.from(namesOf(choice), ([number, name]): [number, Stage] => {
    const stage = stageOf(name);
    if (stage && isScored(stage)) return [number, stage];
    throw new InputError("bad-stage-numbers", `"${choice}" is not a numbering of stages. ${NUMBERING_REMEDY}`);
  });
  return new Map(pairs);
}
