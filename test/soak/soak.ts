import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { resolveModel } from "@sleepgate/analysis";
import { createClient } from "@sleepgate/client";
import { retry } from "@sleepgate/download";
import { seededRandom } from "@sleepgate/edf-core";
import { freePort } from "../support/loopback.ts";
import { serveProxy } from "../support/proxy.ts";
import { isAlive, until } from "../support/runner.ts";
import { startTestEdge } from "../support/stack.ts";
import { auditResults, auditStorage, type Sent } from "./audit.ts";
import { Fleet } from "./fleet.ts";
import { MemoryWatch } from "./memory.ts";
import { Nights, OPTIONS } from "./nights.ts";

export interface SoakPlan {
  seed: number;
  studies: number;
  accounts?: number;
  runners: number;
  kills: number;
  restarts: number;
  /** Times that a further runner joins with no room on its disk. */
  fullDisks?: number;
  /** A machine that is busy with other work needs longer leases. */
  leaseSeconds?: number;
  limitMinutes: number;
  /** An empty folder to work in. It becomes this process's SLEEPGATE_HOME. */
  home: string;
  onProgress?(line: string): void;
}

const SPOILED_SHARE = 0.08;
/** Uploads stay at least this far ahead of results, so that faults meet uploads too. */
const FEWEST_OPEN_STUDIES = 8;
const STUDIES_PER_PROGRESS_LINE = 50;

/** Throws unless every study ends with one correct result and nothing else is left. Returns what happened on the way. */
export async function soak(plan: SoakPlan): Promise<Record<string, number>> {
  const { home, accounts = 1, fullDisks = 0, leaseSeconds = 8 } = plan;
  const openStudies = Math.max(FEWEST_OPEN_STUDIES, accounts);
  process.env.SLEEPGATE_HOME = home;
  const modelFolder = await resolveModel("untrained");
  assert.ok(modelFolder);
  const signal = AbortSignal.timeout(plan.limitMinutes * 60_000);
  const figures = { runnersKilled: 0, edgeRestarts: 0, fullDisks: 0, repliesDropped: 0, repliesCut: 0 };
  const network = seededRandom(plan.seed);
  let stormy = true;
  const port = await freePort();
  await using proxy = await serveProxy(port, () => {
    const draw = network.uniform();
    if (!stormy || draw > SPOILED_SHARE) return "pass";
    const fate = draw > SPOILED_SHARE / 2 ? "drop" : "cut";
    figures[fate === "drop" ? "repliesDropped" : "repliesCut"]++;
    return fate;
  });

  const vars = {
    LEASE_SECONDS: String(leaseSeconds),
    RETRY_SECONDS: "1",
    URL_SECONDS: String(leaseSeconds),
    R2_ENDPOINT: `${proxy.url}/cdn-cgi/local/r2/s3`,
  };
  const startEdge = (): ReturnType<typeof startTestEdge> => startTestEdge({ state: join(home, "edge"), port, vars });
  let edge = await startEdge();
  await using _ = { [Symbol.asyncDispose]: () => edge.stop() };
  const workDir = join(home, "work");
  const flags = [
    "--url",
    proxy.url,
    "--key",
    edge.runnerKey,
    "--model",
    modelFolder,
    "--device",
    "cpu",
    "--threads",
    "1",
  ];
  await using fleet = new Fleet(plan.runners, flags, { home, workDir });
  await fleet.ready();
  const [spared] = fleet.everyRunner;
  using memory = new MemoryWatch(spared);

  const admin = createClient({ url: edge.url, key: edge.adminKey });
  const keys = await Promise.all(Array.from({ length: accounts }, (_, i) => admin.keys.create(`lab-${i}`)));
  const owners = keys.map(({ key }) => createClient({ url: edge.url, key }));
  const nights = new Nights(plan.seed);
  const sent: Sent[] = [];
  let finished = 0;
  let begun = 0;
  let faultsLeft = plan.kills + plan.restarts + fullDisks;
  const submit = async (): Promise<void> => {
    // On a fast machine a short plan could run out of studies before its faults.
    while (begun < plan.studies || faultsLeft > 0) {
      const number = begun++;
      const { studies } = createClient({ url: proxy.url, key: keys[number % accounts].key });
      const options = { ...OPTIONS, idempotencyKey: `soak-${number}`, signal };
      const recording = await nights.recording(number);
      const { id } = await retry(() => studies.upload(recording, options), { signal });
      sent.push({ id, number, owner: owners[number % accounts] });
      await retry(() => studies.wait(id, { signal }), { signal });
      if (++finished % STUDIES_PER_PROGRESS_LINE === 0) {
        plan.onProgress?.(`${finished} finished: ${JSON.stringify({ ...figures, spared: memory.sample() })}`);
      }
    }
  };

  const chance = seededRandom(plan.seed + 1);
  const targets = (): Fleet["held"] => fleet.held.filter(({ runner }) => runner !== spared);
  const inflict = {
    async kill(): Promise<void> {
      const held = targets();
      await fleet.kill(held[Math.floor(chance.uniform() * held.length)].runner, figures.runnersKilled++ % 2 === 0);
    },
    async restart(): Promise<void> {
      await edge.stop();
      edge = await startEdge();
      figures.edgeRestarts++;
    },
    async fillDisk(): Promise<void> {
      await using runner = fleet.startWithFullDisk();
      assert.equal((await runner.logged("job-failed")).code, "disk-full");
      await runner.logged("job-ended");
      figures.fullDisks++;
    },
  };
  const disturb = async (): Promise<void> => {
    const times = (count: number, fault: () => Promise<void>): (typeof fault)[] => Array(count).fill(fault);
    const faults = [
      ...times(plan.kills, inflict.kill),
      ...times(plan.restarts, inflict.restart),
      ...times(fullDisks, inflict.fillDisk),
    ]
      .map((fault) => ({ fault, after: Math.floor(chance.uniform() * 0.8 * (plan.studies - openStudies)) }))
      .sort((a, b) => a.after - b.after);
    for (const { fault, after } of faults) {
      // Three spoiled attempts rightly fail a study, so no fault is aimed at a job that is being tried again.
      const isDue = (): boolean =>
        finished >= after && targets().length > 0 && fleet.held.every(({ attempt }) => attempt === 1);
      while (!isDue()) await sleep(20, null, { signal });
      await fault();
      faultsLeft--;
    }
  };

  await Promise.all([disturb(), ...Array.from({ length: openStudies }, submit)]);
  stormy = false;
  memory[Symbol.dispose]();
  const lastSweepIsDue = sleep((2 * leaseSeconds + 1) * 1000);
  await fleet.ready();
  await fleet[Symbol.asyncDispose]();
  assert.deepEqual(await readdir(workDir), [], "No temporary file is left");
  assert.deepEqual(fleet.everyRunner.map(({ analystPid }) => analystPid).filter(isAlive), [], "No process is left");

  const found = await auditResults(sent, await nights.expectedResults(begun, modelFolder));
  plan.onProgress?.(`All ${found.length} results are right`);
  await lastSweepIsDue;
  const isSwept = async (): Promise<boolean> => {
    await edge.cron();
    return (await edge.sql("SELECT 1 FROM sweeps LIMIT 1")).length === 0;
  };
  await until("cron to finish its sweeps", isSwept, plan.limitMinutes * 60);
  const objectsChecked = await auditStorage(edge, found);
  plan.onProgress?.(`Storage held just their ${objectsChecked} objects, and is empty once they are deleted`);
  const tried = (times: number): number => found.filter(({ attempts }) => attempts === times).length;
  const retries = { triedTwice: tried(2), triedThrice: tried(3) };
  return { studies: sent.length, accounts, ...figures, ...retries, objectsChecked, ...memory.audit() };
}
