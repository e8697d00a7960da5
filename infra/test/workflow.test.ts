import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT } from "../../test/support/cli.ts";
import { readStages } from "./dockerfile.ts";

const WORKFLOW = ".github/workflows/ci.yml";
const read = (path: string): string => readFileSync(join(ROOT, path), "utf8");

test.each([
  ["actionlint", WORKFLOW],
  ["shellcheck", ".ci/run"],
  ["shellcheck", "infra/slurm/analyze.sbatch"],
])("%s finds no fault in %s", (linter, path) => {
  const { error, stdout, status } = spawnSync(linter, [path], { cwd: ROOT, encoding: "utf8" });
  expect({ error, stdout, status }).toEqual({ stdout: "", status: 0 });
});

test("the workflow names only scripts and targets that exist", () => {
  const workflow = read(WORKFLOW);
  const scripts = [...workflow.matchAll(/npm run (?:-s )?(\S+)/g)].map(([, name]) => name);
  expect(Object.keys(JSON.parse(read("package.json")).scripts)).toEqual(expect.arrayContaining(scripts));
  expect([...readStages().keys()]).toEqual(expect.arrayContaining(parse(workflow).jobs.images.strategy.matrix.target));
});
