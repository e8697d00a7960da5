// What this process may use of the machine, which in a container or a cluster's job is less than the machine has.
import { readFileSync } from "node:fs";
import { availableParallelism, freemem } from "node:os";
import { dirname, join } from "node:path/posix";
import { MOST_THREADS } from "@sleepgate/sleepfm";

export interface Allowance {
  cores: number;
  memoryBytes: number;
}

const MIB = 2 ** 20;

/** An 8 h night peaks at about two thirds of this, and a longer one needs more. */
const JOB_BYTES = 1024 * MIB;
/** The process that hands out the nights, with the ledger of a large cohort. */
const OWN_BYTES = 512 * MIB;
/** With more, a job's main thread cannot keep its inference threads busy. With fewer, memory goes for little speed. */
const JOB_CORES = 2;

/** The least of the limits that are set. */
const leastOf = (...limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Node reads only the process's own control group, and Slurm and systemd set the limit on one above it. */
function controlGroupLimits(): number[] {
  const limits: number[] = [];
  const own = /^0::(\/.*)$/m.exec(textOf("/proc/self/cgroup"))?.[1] ?? "/";
  for (let group = own; group !== "/"; group = dirname(group)) {
    limits.push(Number(textOf(join("/sys/fs/cgroup", group, "memory.max"))));
  }
  return limits;
}

/** Slurm's variables count too, since not every cluster enforces what it grants. */
export function allowance(env: NodeJS.ProcessEnv = process.env): Allowance {
  const cores = leastOf(availableParallelism(), Number(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE));
  const grantedMiB = [Number(env.SLURM_MEM_PER_NODE), Number(env.SLURM_MEM_PER_CPU) * cores];
  const limits = [process.constrainedMemory(), ...controlGroupLimits(), ...grantedMiB.map((size) => size * MIB)];
  return { cores, memoryBytes: leastOf(freemem(), ...limits) };
}

/** How many nights to analyse at once. */
export function jobsFor({ cores, memoryBytes }: Allowance): number {
  return Math.max(1, Math.floor(Math.min(cores / JOB_CORES, (memoryBytes - OWN_BYTES) / JOB_BYTES)));
}

/** Each job's share of the cores. */
export function threadsFor({ cores }: Allowance, jobs: number): number {
  return Math.min(Math.ceil(cores / jobs), MOST_THREADS);
}
