import type { Result } from "@sleepgate/schemas";
import { measureSection, note, table } from "../blocks.ts";
import { clockOf, timeAt } from "../clock.ts";
import { fixed, quantity } from "../format.ts";
import type { Content } from "../markup.ts";

export function cyclesSection(result: Result): Content {
  const clock = clockOf(result.recording);
  return measureSection("Sleep cycles", result, "sleepCycles", ({ cycles, meanMinutes }) => [
    table(
      ["Cycle", "Begins", "NREM, min", "REM, min"],
      cycles.map(({ onset, nremMinutes, remMinutes, complete }, i) => [
        complete ? i + 1 : `${i + 1}, unfinished`,
        timeAt(clock, onset),
        fixed(nremMinutes, 1),
        fixed(remMinutes, 1),
      ]),
    ),
    note([
      "By the rule of Feinberg and Floyd.",
      meanMinutes !== null && ` A complete cycle holds ${quantity(meanMinutes, "min")} of sleep on average.`,
    ]),
  ]);
}
