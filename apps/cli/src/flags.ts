import type { Device } from "@sleepgate/analysis";
import { parseClock } from "@sleepgate/edf-core";
import type { NightOptions } from "@sleepgate/library";
import { Rules, type Sex, type Time } from "@sleepgate/schemas";
import { type Command, InvalidArgumentError, Option } from "commander";

export function decimal(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d*[.,]?\d+$/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

export function time(text: string): Time {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  if (Number.isInteger(parseClock(text)) && !text.includes(".")) return text;
  throw new InvalidArgumentError("Give seconds from the start, or a clock time such as 23:30.");
}

function sex(text: string): Sex {
  if (/^(f(emale)?|m(ale)?)$/i.test(text)) return /^f/i.test(text) ? "female" : "male";
  throw new InvalidArgumentError("Give female or male.");
}

export type AnalysisFlags = NightOptions;

/** The flags that say how to read a night. */
export function addNightFlags(command: Command): Command {
  return command
    .option("--age <years>", "in place of the header's", decimal(0, 120))
    .option("--sex <female|male>", "in place of the header's", sex)
    .addOption(
      new Option("--rules <adult|child>", "for breathing, in place of those for the age").choices(Rules.options),
    )
    .option("--channels <file.json>", "lists of labels for BAS, RESP, EKG and EMG, in place of the automatic choice")
    .option("--roles <file.json>", 'what each label is, where the rules get it wrong, as in {"X6": "nasal-pressure"}')
    .option("--position-codes <codes>", "what the position channel's values mean, as in 1=left,2=supine")
    .option("--from <time>", "start of the part to analyse: seconds, or a clock time", time)
    .option("--to <time>", "end of the part to analyse", time);
}

export function addAnalysisFlags(command: Command): Command {
  const only = new Option("--only <part>", "skip the other part").choices(["sleepfm", "measures"]);
  return addNightFlags(command).addOption(only);
}

export interface ModelFlags {
  model?: string;
  device?: Device;
  threads?: number;
  cohort?: string;
  heads?: string;
  scorer?: string;
}

export const deviceOption = (): Option =>
  new Option("--device <device>", "auto takes CUDA where it loads").choices(["auto", "cpu", "cuda"]);

export function addModelChoiceFlags(command: Command): Command {
  return command
    .option("--model <bundle|untrained|none>", "by default the installed model, downloaded on first use")
    .addOption(deviceOption())
    .option("--threads <n>", "inference threads; by default one for each core", wholeNumber(1, 256));
}

/** The model, and the files that go with it. */
export function addModelFlags(command: Command): Command {
  return addModelChoiceFlags(command)
    .option("--cohort <file>", "compare each condition with a cohort, made by: sleepgate cohort build")
    .option("--heads <file>", "add the scores and risks of your own heads, made by: sleepgate heads fit")
    .option("--scorer <file>", "add stages and events as your lab scores them, made by: sleepgate scorer fit");
}
