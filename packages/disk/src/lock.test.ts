import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { claim, tryLock } from "./index.ts";

const folder = scratchFolder();

async function winnersOf(path: string): Promise<unknown[]> {
  return (await Promise.all(Array.from({ length: 20 }, () => tryLock(path)))).filter(Boolean);
}

function silence(path: string, seconds: number): void {
  const then = new Date(Date.now() - 1000 * seconds);
  utimesSync(join(path, readdirSync(path)[0]), then, then);
}

test("of many who want a lock one gets it, and it leaves nothing behind", async () => {
  const path = join(folder, "free/lock");
  const winners = await winnersOf(path);
  expect(winners).toHaveLength(1);
  await winners[0][Symbol.asyncDispose]();
  expect(readdirSync(join(folder, "free"))).toEqual([]);
});

test("the lock of a killed process goes to one of those who want it, at once", async () => {
  const path = join(folder, "killed");
  const script = `await (await import(process.argv[1])).tryLock(process.argv[2]); console.log(); setInterval(() => {}, 999)`;
  const child = spawn(process.execPath, ["-e", script, new URL("index.ts", import.meta.url).href, path]);
  await once(child.stdout, "data");
  expect(await tryLock(path)).toBeNull();
  child.kill("SIGKILL");
  await once(child, "exit");
  expect(await winnersOf(path)).toHaveLength(1);
});

test("another machine's lock holds until it has been silent for half a minute", async () => {
  const path = join(folder, "elsewhere");
  await claim(path, "machine_1_holder");
  silence(path, 20);
  expect(await tryLock(path)).toBeNull();
  silence(path, 40);
  expect(await winnersOf(path)).toHaveLength(1);
});

test("a holder keeps its lock by renewing it, and learns when it was too late", async () => {
  const path = join(folder, "slow");
  const slow = await tryLock(path);
  silence(path, 40);
  expect([await slow.renew(), await tryLock(path)]).toEqual([true, null]);
  silence(path, 40);
  await using next = await tryLock(path);
  expect(await slow.renew()).toBe(false);
  await slow[Symbol.asyncDispose]();
  expect([await next.renew(), existsSync(path)]).toEqual([true, true]);
});
