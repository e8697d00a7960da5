import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, readersProject } from "../support/docs.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();

test("the walk through docs/heads.md runs against the built package, and prints what the page shows", () => {
  const runBlock = readersProject(home, home);
  const printed = runBlock(blocksOf("heads", "sh")[0]);
  for (const { code } of blocksOf("heads", "text")) expect(printed).toContain(code);
  for (const file of ["study/evaluation.csv", "study/evaluation.html", "heads.json", "heads.csv", "heads.html"]) {
    expect(readFileSync(join(home, file), "utf8")).toContain("untrained");
  }
  expect(runBlock(blocksOf("heads", "ts")[0])).toContain("sleepy");
});
