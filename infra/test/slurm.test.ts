import { cpSync, existsSync, globSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { resolveModel } from "@sleepgate/analysis";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { expect, test, vi } from "vitest";
import { ROOT } from "../../test/support/cli.ts";
import { contentsOf, leftovers } from "../../test/support/results.ts";
import { until } from "../../test/support/runner.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { startSlurm } from "./slurm.ts";

const NIGHTS = 9;
const home = scratchFolder();

async function prepareLab(): Promise<NodeJS.ProcessEnv> {
  for (const folder of ["studies", "bin"]) mkdirSync(join(home, folder));
  for (let seed = 1; seed <= NIGHTS; seed++) {
    writeFileSync(join(home, `studies/n${seed}.edf`), await encodeEdf(synthesizeStudy({ minutes: 20, seed })));
  }
  symlinkSync(join(ROOT, "infra"), join(home, "infra"));
  symlinkSync(join(ROOT, "bin/sleepgate.js"), join(home, "bin/sleepgate"));
  vi.stubEnv("SLEEPGATE_HOME", home);
  cpSync(await resolveModel("untrained"), join(home, "models/sleepfm"), { recursive: true });
  return { ...process.env, PATH: [join(home, "bin"), process.env.PATH].join(delimiter) };
}

test("the docs' array job, with a task canceled and then submitted again, gives the results of a single run", async () => {
  const [, submission] = readFileSync(join(ROOT, "docs/cluster.md"), "utf8").match(/```sh\n(sbatch .*?)```/s);
  await using slurm = await startSlurm(join(home, "slurm"), { cwd: home, env: await prepareLab() });
  const submit = async () => (await slurm.shell(submission)).match(/\d+/)[0];
  const queueIsEmpty = () => until("the job's end", async () => (await slurm.shell("squeue --noheader")) === "");
  const logsOf = (job: string, task = "*") =>
    globSync(join(home, `sleepgate-${job}-${task}.log`))
      .map((log) => readFileSync(log, "utf8"))
      .join("");

  const first = await submit();
  await until("the second task to begin a night", () => logsOf(first, "2").includes("[1/3] n2.edf"));
  await slurm.shell(`scancel ${first}_2`);
  await queueIsEmpty();
  expect(logsOf(first, "2")).toContain("CANCELLED");
  expect(existsSync(join(home, "results/n8"))).toBe(false);
  const doneBefore = globSync(join(home, "results/*/result.json")).length;
  expect(doneBefore).toBeGreaterThanOrEqual(6);

  const second = await submit();
  await queueIsEmpty();
  expect(logsOf(second).match(/: done$/gm)).toHaveLength(NIGHTS - doneBefore);

  await slurm.shell("sleepgate analyze studies --out single");
  expect(contentsOf(join(home, "results"))).toEqual(contentsOf(join(home, "single")));
  expect(leftovers(join(home, "results"))).toEqual([]);
});
