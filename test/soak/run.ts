// npm run soak [-- --seed N --studies N --accounts N --minutes N --lease-seconds N]
import { mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { canMakeSmallDisk } from "../support/small-disk.ts";
import { soak } from "./soak.ts";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    studies: { type: "string", default: "200" },
    accounts: { type: "string", default: "20" },
    minutes: { type: "string", default: "120" },
    "lease-seconds": { type: "string", default: "8" },
  },
});

function wholeNumber(flag: keyof typeof values): number {
  const value = Number(values[flag]);
  if (!Number.isInteger(value) || value < 1) throw new Error(`--${flag} takes a whole number above 0`);
  return value;
}

const studies = wholeNumber("studies");
const plan = {
  seed: wholeNumber("seed"),
  studies,
  accounts: wholeNumber("accounts"),
  runners: 3,
  kills: Math.ceil(studies / 16),
  restarts: Math.ceil(studies / 50),
  fullDisks: canMakeSmallDisk() ? Math.ceil(studies / 200) : 0,
  leaseSeconds: wholeNumber("lease-seconds"),
  limitMinutes: wholeNumber("minutes"),
};
const onProgress = (line: string): void => console.log(`${Math.round(process.uptime())} s: ${line}`);

using home = mkdtempDisposableSync(join(tmpdir(), "sleepgate-soak-"));
console.log(`Putting ${studies} studies through ${plan.runners} runners, with seed ${plan.seed}`);
if (plan.fullDisks === 0) console.log("No disk will be filled: that takes Linux's user namespaces.");
console.table({ ...(await soak({ ...plan, home: home.path, onProgress })), seconds: Math.round(process.uptime()) });
console.log("Every study has exactly one correct result, and nothing else is left.");
