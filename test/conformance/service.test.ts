import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Service, startService } from "@sleepgate/local-service";
import { Result } from "@sleepgate/schemas";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { conformancePath } from "../support/conformance.ts";
import { runApiExample } from "../support/examples.ts";
import { readNpy } from "../support/npy.ts";
import { largest } from "../support/parity.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const model = join(home, "bundle");
let service: Service;

beforeAll(async () => {
  await runCli(["model", "import", conformancePath("sleepfm"), "--out", model], { home });
  service = await startService({ port: 0, state: join(home, "state"), runners: 1, model });
});
afterAll(() => service?.stop());

async function resultOf(...args: string[]): Promise<Result> {
  const { code, stdout, stderr } = await runCli([...args, "--age", "51", "--sex", "male", "--json"], { home });
  expect(code, stderr).toBe(0);
  return Result.parse(JSON.parse(stdout));
}

const submit = (path: string): Promise<Result> =>
  resultOf("submit", path, "--url", service.url, "--key", service.apiKey);
const logHazards = ({ conditions }: Result): Float32Array =>
  Float32Array.from(conditions ?? [], (one) => one.logHazard);

test("the real study, submitted, uses all 19 channels and gives the numbers of the reference and of analyze", async () => {
  const study = conformancePath("corpus/StagPoint*/Female57yrs*APSG.edf");
  const served = await submit(study);
  const local = await resultOf("analyze", study, "--model", model);
  expect(served.channels.filter(({ modality }) => modality)).toHaveLength(19);
  const reference = readNpy(conformancePath("parity/somnoscreen/log_hazards.npy")).data;
  expect(largest(reference, logHazards(served))).toBeLessThan(0.003);
  const { recording, timings } = served;
  expect(served).toEqual({ ...local, recording: { ...local.recording, sha256: recording.sha256 }, timings });
});

test("an 8 h night goes the same way", async () => {
  const night = join(home, "long.edf");
  await promisify(execFile)("/usr/bin/python3", [conformancePath("reference/make_study.py"), "aasm", "480", night]);
  const result = await submit(night);
  expect([result.staging?.stages.length, logHazards(result).filter(Number.isFinite).length]).toEqual([960, 1065]);
});

test("the example in curl of docs/api.md sends a file of several parts", async () => {
  await runCli(["edf", "synth", "night.edf", "--minutes", "60"], { home });
  const served = Result.parse(await runApiExample("sh", home, service));
  const local = await runCli(["analyze", "night.edf", "--model", model, "--age", "57", "--json"], { home });
  expect(served.conditions).toEqual(JSON.parse(local.stdout).conditions);
  expect(readFileSync(join(home, "report.html"), "utf8")).toMatch(/^<!doctype html>/i);
});
