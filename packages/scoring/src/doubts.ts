import { EPOCH_SECONDS, type Scoring, type ScoringDoubt, ScoringFindings, type Warning } from "@sleepgate/schemas";

const MESSAGES: Record<ScoringDoubt, string> = {
  "stage-numbers":
    "The scoring's stage numbers are ambiguous, and were read as 0 W, 1 N1, 2 N2, 3 N3, 4 REM. " +
    "Give --stage-numbers aasm to confirm it, or --stage-numbers rk if 4 is deep sleep.",
  "stage-columns":
    "The scoring has several columns of stages. The first that is not marked as automatic was read: " +
    "--stage-column chooses another.",
  "dates-differ":
    "The scoring and the recording start on different dates, so they were aligned by time of day alone. " +
    "Check that they belong together.",
  overlap: "Some of the scoring's stages overlap. Where they do, the one that starts later was kept.",
  "blank-lines":
    "The scoring has empty lines among its stages, which were passed over. Write ? for an epoch that is unscored.",
  "trailing-text": "The scoring ends with lines that are not stages. They were left out.",
  "unknown-stage":
    "Some of the scoring's epochs have a name that is no known stage, and count as unscored. " +
    "Write W, N1, N2, N3 or REM, or say what the names mean with --labels.",
};

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const lengthOf = (seconds: number): string => `${Number((seconds / 60).toFixed(1))} min (${Math.round(seconds)} s)`;

type Findings = Required<ScoringFindings>;

const FINDINGS: { [Name in keyof Findings]: (value: Findings[Name]) => Warning } = {
  unknownRows: (rows) => ({
    code: "scoring-unknown-labels",
    message:
      `The scoring has ${counted(rows, "row")} with a label that was not understood. If any is a stage or an event, ` +
      "the figures lack it. `sleepgate scoring` lists the labels, and --labels says what they mean.",
  }),
  epochSeconds: (seconds) => ({
    code: "scoring-epoch-length",
    message:
      seconds === EPOCH_SECONDS
        ? `The scoring has no times, and epochs of ${seconds} s make it very long. Give --epoch-seconds, or the recording.`
        : `The scoring has no times. Its epochs were taken to last ${seconds} s: --epoch-seconds gives another length.`,
  }),
  misfit: ({ scoringSeconds, recordingSeconds }) => ({
    code: "scoring-length",
    message:
      `The scoring has no times, and lasts ${lengthOf(scoringSeconds)} where the recording lasts ` +
      `${lengthOf(recordingSeconds)}. No usual epoch makes them equal, and they were taken to start together. ` +
      "Check that they belong together, and give --epoch-seconds.",
  }),
  numbering: (pairs) => ({
    code: "scoring-stage-numbers",
    message:
      `From its name or its title, the scoring's stage numbers were read as ` +
      `${pairs.map(({ number, stage }) => `${number}=${stage}`).join(",")}. --stage-numbers confirms or changes that.`,
  }),
  otherStagings: (count) => ({
    code: "scoring-other-stagings",
    message: `The night is staged more than once. One staging was used, and ${counted(count, "other")} left out.`,
  }),
  supersededFiles: (count) => ({
    code: "scoring-superseded",
    message: `One file holds a complete scoring, saved by the viewer. It was used in place of ${counted(count, "other")}.`,
  }),
  machineStages: () => ({
    code: "scoring-automatic",
    message: "The stages that were used are marked in their file as a program's automatic staging, and not a scorer's.",
  }),
  repeatedEvents: (count) => ({
    code: "scoring-repeated-events",
    message: `${counted(count, "event")} occurred in more than one scoring file. Each was counted once.`,
  }),
  hourGaps: () => ({
    code: "scoring-hour-gap",
    message:
      "The scoring's clock times skip exactly an hour. If clocks were put forward that night, " +
      "everything after the gap lies an hour late: export it with elapsed times, or with UTC offsets.",
  }),
  zoneHours: (hours) => ({
    code: "scoring-time-zone",
    message:
      `The scoring's times seem to be of another time zone than the recording's. They were moved by ${hours} h, ` +
      "the only way in which they lie within it. Check that, or export them in local time.",
  }),
  unplacedFiles: () => ({
    code: "scoring-unplaced",
    message:
      "The scoring has clock times, but the recording has no start time, so the two were taken to start together. " +
      "Check that they do.",
  }),
};

function warningOf<Name extends keyof Findings>(name: Name, findings: Partial<Findings>): Warning[] {
  const value: Findings[Name] | undefined = findings[name];
  return value ? [FINDINGS[name](value)] : [];
}

/** What had to be assumed or left out in reading a scoring, and what settles it. */
export function scoringWarnings({ doubts = [], findings = {} }: Scoring): Warning[] {
  return [
    ...doubts.map((doubt) => ({ code: `scoring-${doubt}`, message: MESSAGES[doubt] })),
    ...ScoringFindings.keyof().options.flatMap((name) => warningOf(name, findings)),
  ];
}
