import { type Command, InvalidArgumentError, Option } from "commander";

function epochLength(text: string): number {
  const seconds = Number(text);
  if (seconds >= 1 && seconds <= 300) return seconds;
  throw new InvalidArgumentError("Give seconds from 1 to 300.");
}

/** The flags are named as `ScoringChoices` is. */
export function addScoringFlags(command: Command): Command {
  return command
    .option(
      "--stage-numbers <meaning>",
      "in a scoring: aasm (4 is REM), rk (4 is deep sleep, 5 is REM), or 5=W,4=REM,...",
    )
    .option("--labels <file>", 'what a lab\'s own words mean, as JSON: {"Vaken": "W", "Kaffepaus": null}')
    .option("--stage-column <heading>", "the column of a scoring table that holds the stages")
    .option(
      "--epoch-seconds <seconds>",
      "for a scoring that lists stages without times (default: what fits the recording)",
      epochLength,
    )
    .addOption(
      new Option("--event-times <which>", "what a scored event's time marks (default: start)").choices([
        "start",
        "end",
      ]),
    );
}

export function addScoringPathFlag(command: Command): Command {
  return command.option(
    "--scoring <path>",
    "a file of one recording's scoring (repeat it for several), or a folder of scorings to pair by name",
    (path, earlier: string[] = []) => [...earlier, path],
  );
}
