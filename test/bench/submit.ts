// npm run bench:submit [-- FILE --rounds N --minutes N --model BUNDLE]
// Times `analyze` and `submit` in turns, as whole processes, against a warm `serve` on this machine.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempDisposableSync } from "node:fs";
import { stat, writeFile } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { createClient, type Study } from "@sleepgate/client";
import { synthesizeStudy, writeEdf } from "@sleepgate/edf-core";
import { ROOT } from "../support/cli.ts";
import { median, timeProcess } from "./process.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    minutes: { type: "string", default: "480" },
    model: { type: "string", default: "untrained" },
  },
});
const rounds = Number(values.rounds);
assert.ok(Number.isInteger(rounds) && rounds >= 1, "--rounds takes a whole number above 0");

using home = mkdtempDisposableSync(join(tmpdir(), "sleepgate-bench-"));
const night = resolve(positionals[0] ?? join(home.path, "night.edf"));
if (!positionals[0]) await writeFile(night, writeEdf(synthesizeStudy({ minutes: Number(values.minutes) })));

const BIN = join(ROOT, "bin/sleepgate.js");
const env = { ...process.env, SLEEPGATE_HOME: home.path };
const server = spawn(process.execPath, [BIN, "serve", "--port", "0", "--model", values.model, "--json"], {
  env,
  stdio: ["ignore", "pipe", "inherit"],
});
const closed = once(server, "close");
await using _ = { [Symbol.asyncDispose]: async () => void (server.kill() && (await closed)) };
const [line] = await Promise.race([once(createInterface(server.stdout), "line"), closed]);
assert.equal(typeof line, "string", "The service did not start");
const { url, apiKey } = JSON.parse(line);
const { studies } = createClient({ url, key: apiKey });

async function timeCommand(...args: string[]): Promise<number> {
  return (await timeProcess([process.execPath, BIN, ...args, night, "--json"], env)).seconds;
}

/** Where a submission's time went, by the service's own clock. */
async function timeSubmit(): Promise<Record<string, number>> {
  const startMs = Date.now();
  const whole = await timeCommand("submit", "--url", url, "--key", apiKey);
  const [study]: Study[] = (await studies.list({ limit: 1 })).studies;
  const secondsAt = (time: string | null): number => (Date.parse(time ?? "") - startMs) / 1000;
  const analysis = Object.values((await studies.result(study.id)).timings).reduce((sum, seconds) => sum + seconds);
  await studies.delete(study.id);
  return {
    submit: whole,
    "  start and fingerprint": secondsAt(study.createdAt),
    "  upload, until claimed": secondsAt(study.startedAt) - secondsAt(study.createdAt),
    "  download and delivery": secondsAt(study.finishedAt) - secondsAt(study.startedAt) - analysis,
    "  analysis": analysis,
    "  result": whole - secondsAt(study.finishedAt),
  };
}

await timeSubmit();
const timings: Record<string, number>[] = [];
while (timings.length < rounds) {
  timings.push({ analyze: await timeCommand("analyze", "--model", values.model), ...(await timeSubmit()) });
}

const medianOf = (name: string): number => median(timings.map((timing) => timing[name]));
const megabytes = ((await stat(night)).size / 1e6).toFixed(0);
console.log(`${megabytes} MB on ${availableParallelism()} cores of ${cpus()[0].model}; medians of ${rounds} rounds`);
for (const name of Object.keys(timings[0])) console.log(`${name.padEnd(26)}${medianOf(name).toFixed(2).padStart(6)} s`);
console.log(`submit takes ${(medianOf("submit") / medianOf("analyze")).toFixed(2)} times as long as analyze`);
