import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import type { RunnerProcess } from "../support/runner.ts";

const SAMPLE_MS = 5000;
/** With fewer jobs than this, a process is still warming up. */
const FEWEST_JOBS = 100;
const MOST_GROWTH = 1.15;

interface Sample {
  jobs: number;
  runnerMiB: number;
  analystMiB: number;
}

function residentMiB(pid: number | undefined): number {
  try {
    return Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) / 1024;
  } catch {
    return Number.NaN;
  }
}

function median(values: number[]): number {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return Math.round(sorted[sorted.length >> 1]);
}

/** Follows the resident memory of a runner that is never killed, and of its analyst. */
export class MemoryWatch implements Disposable {
  readonly #runner: RunnerProcess;
  readonly #samples: Sample[] = [];
  readonly #timer: NodeJS.Timeout;

  constructor(runner: RunnerProcess) {
    this.#runner = runner;
    this.#timer = setInterval(() => this.#samples.push(this.sample()), SAMPLE_MS);
  }

  sample(): Sample {
    const runner = this.#runner;
    const jobs = runner.entries("job-ended").length;
    return { jobs, runnerMiB: residentMiB(runner.child.pid), analystMiB: residentMiB(runner.analystPid) };
  }

  /** The medians over each quarter of its jobs. Throws if the last is well above the second; the first is warm-up. */
  audit(): Record<string, number> {
    const jobs = this.#runner.entries("job-ended").length;
    if (jobs < FEWEST_JOBS) return {};
    const figures: Record<string, number> = {
      watchedJobs: jobs,
      watchedAnalysts: this.#runner.entries("analyst-started").length,
    };
    const quarters = Object.groupBy(this.#samples, (sample) => Math.min(4, 1 + Math.floor((4 * sample.jobs) / jobs)));
    for (const name of ["runnerMiB", "analystMiB"] as const) {
      const medians = [1, 2, 3, 4].map((quarter) => median(quarters[quarter]?.map((sample) => sample[name]) ?? []));
      for (const [i, value] of medians.entries()) figures[`${name}InQuarter${i + 1}`] = value;
      assert.ok(medians[3] <= MOST_GROWTH * medians[1], `${name} grows: ${medians.join(", ")}`);
    }
    return figures;
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }
}
