import type { SynthOptions } from "@sleepgate/edf-core";
import { type Command, Option } from "commander";
import { decimal, time, wholeNumber } from "../../flags.ts";

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const hertz = decimal(0.0001, 100_000);

export function registerEdf(program: Command): void {
  const edf = program
    .command("edf")
    .description("inspect, edit and make EDF and BDF files")
    .addHelpText(
      "after",
      `
A signal is named by its label, or by its index as in '#3'. Flags that name one can be repeated.

Examples:
  sleepgate edf info night.edf --stats
  sleepgate edf anonymize night.edf --out shared.edf
  sleepgate edf set night.edf --label "EEG 1=C3-M2" --drop Light --out night.edf
  sleepgate edf slice night.edf --from-annotation "Lights off" --to 06:30 --out part.edf
  sleepgate edf convert night.bdf --signal C3 --reference M2 --notch 50 --out night.edf
  sleepgate edf join part1.edf part2.edf --out night.edf
  sleepgate edf synth sample.edf --minutes 60 --scored`,
    );
  const reading = (name: string, description: string): Command =>
    edf
      .command(name)
      .description(description)
      .argument("<file>", "EDF or BDF, compressed or not; WFDB (.hea), BrainVision (.vhdr) or GDF");
  const writing = (name: string, description: string): Command =>
    reading(name, description).requiredOption("--out <file>", "the file to write, which may be the input");

  reading("info", "show the header, gaps and signals")
    .option("--json", "print JSON")
    .option("--stats", "read the samples for each signal's mean and range")
    .option("--roles <file.json>", "show the roles as this file settles them")
    .option("--identity", "also show the patient and recording fields")
    .action(async (path, flags) => (await import("./inspect.ts")).info(path, flags));

  reading("annotations", "list the annotations")
    .option("--json", "print JSON")
    .action(async (path, flags) => (await import("./inspect.ts")).listAnnotations(path, flags));

  writing("set", "change header fields, signals and annotations")
    .option("--patient <text>", "the patient field")
    .option("--recording <text>", "the recording field")
    .option("--start <time>", "as in 2024-03-09T22:30:00")
    .option("--label <signal=text>", "rename a signal", repeated)
    .option("--unit <signal=text>", "correct a signal's unit, leaving its values", repeated)
    .option("--drop <signal>", "remove a signal", repeated)
    .option("--annotate <onset[+duration]=text>", "add an annotation", repeated)
    .option("--drop-annotation <text>", "remove the annotations with this text", repeated)
    .action(async (path, flags) => (await import("./edit.ts")).set(path, flags));

  writing("anonymize", "remove the patient, the recording's details and the date")
    .option("--annotations", "also replace each annotation's text by X")
    .action(async (path, flags) => (await import("./edit.ts")).anonymize(path, flags));

  writing("slice", "keep a part of the time, or some of the signals")
    .option("--from <time>", "seconds, or a clock time", time)
    .option("--to <time>", "seconds, or a clock time", time)
    .addOption(new Option("--from-annotation <text>", "start at this annotation").conflicts("from"))
    .addOption(new Option("--to-annotation <text>", "end at this annotation").conflicts("to"))
    .option("--signal <signal>", "keep this signal; by default all", repeated)
    .action(async (path, flags) => (await import("./edit.ts")).slice(path, flags));

  writing("convert", "change the format, and re-reference, filter or resample")
    .addOption(new Option("--format <format>", "by default as --out ends").choices(["edf", "edf+", "bdf", "bdf+"]))
    .option("--signal <signal>", "process only this signal; by default all", repeated)
    .option("--reference <signal>", "subtract this signal, or the mean of several", repeated)
    .option("--high-pass <hz>", "remove what is slower", hertz)
    .option("--low-pass <hz>", "remove what is faster", hertz)
    .option("--notch <hz>", "remove mains noise", hertz)
    .option("--resample <hz>", "the new rate", hertz)
    .action(async (path, flags) => (await import("./edit.ts")).convert(path, flags));

  edf
    .command("join")
    .description("write a night's files as one: parts in time, with gaps kept, and a device's files side by side")
    .argument("<files...>", "in any order. The annotations of a file that has no signals are added")
    .requiredOption("--out <file>", "the file to write")
    .action(async (paths, flags) => (await import("./join.ts")).join(paths, flags));

  edf
    .command("synth")
    .description("write a synthetic sleep study")
    .argument("<file>", "the file to write")
    .option("--minutes <n>", "its length", decimal(0.1, 100_000), 480)
    .option("--seed <n>", "the same seed gives the same file", wholeNumber(0, 2 ** 31 - 1), 1)
    .option("--scored", "include its true stages and breathing events as annotations")
    .action(async (path: string, flags: SynthOptions) => {
      const [{ save }, { synthesizeStudy }] = await Promise.all([import("./files.ts"), import("@sleepgate/edf-core")]);
      await save(synthesizeStudy(flags), path);
    });
}
