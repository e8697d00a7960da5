import { availableParallelism } from "node:os";
import { expect, test } from "vitest";
import { allowance, jobsFor, threadsFor } from "./allowance.ts";

const GIB = 2 ** 30;

test.each([
  [1, 16, 1, 1],
  [2, 24, 1, 2],
  [8, 16, 4, 2],
  [64, 256, 32, 2],
  [64, 8, 7, 10],
  [64, 1, 1, 16],
])("%i cores with %i GiB run %i jobs of %i threads", (cores, gib, jobs, threads) => {
  const allowed = { cores, memoryBytes: gib * GIB };
  expect([jobsFor(allowed), threadsFor(allowed, jobsFor(allowed))]).toEqual([jobs, threads]);
});

test("Slurm's grant lowers the allowance, and never raises it", () => {
  expect(allowance({ SLURM_CPUS_PER_TASK: "1", SLURM_MEM_PER_CPU: "64" })).toEqual({ cores: 1, memoryBytes: GIB / 16 });
  expect(allowance({ SLURM_MEM_PER_NODE: "128" }).memoryBytes).toBe(GIB / 8);
  // --mem=0 asks for all of a node's.
  const { cores, memoryBytes } = allowance({ SLURM_CPUS_ON_NODE: "4096", SLURM_MEM_PER_NODE: "0" });
  expect([cores, memoryBytes > GIB / 8]).toEqual([availableParallelism(), true]);
});
