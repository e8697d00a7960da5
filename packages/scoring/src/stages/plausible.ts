import { CODINGS, namesOf } from "./codings.ts";

/** Roughly how often an adult goes to each stage on leaving another. Only the orders of magnitude matter. */
const NEXT: Record<string, Record<string, number>> = {
  W: { N1: 0.75, N2: 0.16, N3: 0.01, S4: 0.002, REM: 0.08 },
  N1: { W: 0.27, N2: 0.63, N3: 0.005, S4: 0.002, REM: 0.09 },
  N2: { W: 0.28, N1: 0.22, N3: 0.38, S4: 0.004, REM: 0.12 },
  N3: { W: 0.1, N1: 0.03, N2: 0.7, S4: 0.15, REM: 0.02 },
  S4: { W: 0.08, N1: 0.02, N2: 0.1, N3: 0.8, REM: 0.005 },
  REM: { W: 0.45, N1: 0.33, N2: 0.21, N3: 0.005, S4: 0.002 },
};
const RARE = 0.03;
/** A night needs this many rows of sleep before a lack of N2 says anything. */
const LEAST_SLEEP_ROWS = 20;
/** With fewer changes of stage, some other coding fits by chance. */
const LEAST_CHANGES = 6;
/** Another coding is suggested when it makes the night this many times likelier. */
const CLEAR_ODDS = 1000;

type Change = { from: string; to: string };

function stagesUnder(numbers: number[], coding: string): string[] {
  const names = namesOf(coding);
  return numbers.flatMap((number) => names.get(number) ?? []);
}

function changesOf(stages: string[]): Change[] {
  return stages.flatMap((to, i) => (i > 0 && to !== stages[i - 1] ? [{ from: stages[i - 1], to }] : []));
}

const chanceOf = ({ from, to }: Change): number => NEXT[from][to];
const logChanceOf = (stages: string[]): number =>
  changesOf(stages).reduce((sum, change) => sum + Math.log(chanceOf(change)), 0);

/** A common coding that reads as many of the numbers, and makes far better sense of them. */
export function likelierCoding(numbers: number[], coding: string): string | undefined {
  const stages = stagesUnder(numbers, coding);
  const [best] = Object.values(CODINGS)
    .map((other) => ({ other, otherStages: stagesUnder(numbers, other) }))
    .filter(({ otherStages }) => otherStages.length === stages.length)
    .map(({ other, otherStages }) => ({ other, gain: logChanceOf(otherStages) - logChanceOf(stages) }))
    .sort((a, b) => b.gain - a.gain);
  return best?.gain > Math.log(CLEAR_ODDS) ? best.other : undefined;
}

/** What is wrong with the night that a coding makes of the numbers, or null if it is one that people sleep. */
export function implausibilityOf(numbers: number[], coding: string): string | null {
  const stages = stagesUnder(numbers, coding);
  const sleep = stages.filter((stage) => stage !== "W");
  if (sleep.length >= LEAST_SLEEP_ROWS && !sleep.includes("N2")) return "the night has no N2";

  const changes = changesOf(stages);
  const onsets = changes.filter(({ from }) => from === "W");
  const intoRem = onsets.filter(({ to }) => to === "REM").length;
  // In narcolepsy, about half of the returns to sleep can be into REM.
  if (intoRem >= 3 && intoRem > (2 / 3) * onsets.length) return `wake goes straight into REM ${intoRem} times`;

  if (changes.length < LEAST_CHANGES) return null;
  const rare = changes.filter((change) => chanceOf(change) <= RARE).length;
  const isOdd = (rare >= 4 && rare > changes.length / 3) || (rare >= 2 && likelierCoding(numbers, coding));
  return isOdd ? `${rare} of its ${changes.length} changes of stage are ones that sleep seldom makes` : null;
}
