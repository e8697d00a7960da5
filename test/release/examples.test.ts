import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, readersProject } from "../support/docs.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

// The examples of docs/api.md need a service, and run with its tests.
test.each([
  ["command", ["results/night/report.html"]],
  ["edf", ["part.bdf", "minute.edf"]],
  ["library", ["night.html", "results/summary.csv"]],
  ["folders", ["results/summary.csv", "results/monday/report.html"]],
])("the examples in docs/%s.md run against the built package", (page, written) => {
  const cwd = join(scratch, page);
  const runBlock = readersProject(cwd, scratch);
  for (const block of blocksOf(page, "sh", "ts")) runBlock(block);
  expect(written.filter((file) => !existsSync(join(cwd, file)))).toEqual([]);
});
