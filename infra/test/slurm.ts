import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { freePort } from "../../test/support/loopback.ts";
import { until } from "../../test/support/runner.ts";
import { startDaemon } from "./daemon.ts";

export interface Slurm extends AsyncDisposable {
  /** Runs a line of shell that can reach this Slurm, and gives what it printed. */
  shell(line: string): Promise<string>;
}

/** A real Slurm with one node, on loopback. It claims more cores than there are, so that an array's tasks overlap. */
export async function startSlurm(
  folder: string,
  shellOptions: { cwd: string; env: NodeJS.ProcessEnv },
): Promise<Slurm> {
  mkdirSync(folder);
  const path = (name: string): string => join(folder, name);
  const [host] = hostname().split(".");
  const { username } = userInfo();
  const controllerPort = await freePort();
  const nodePort = await freePort();
  const SLURM_CONF = path("slurm.conf");
  writeFileSync(path("munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    SLURM_CONF,
    `ClusterName=test
    SlurmctldHost=${host}(127.0.0.1)
    SlurmctldPort=${controllerPort}
    SlurmdPort=${nodePort}
    CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
    SlurmUser=${username}
    SlurmdUser=${username}
    AuthInfo=socket=${path("munge.socket")}
    StateSaveLocation=${path("state")}
    SlurmdSpoolDir=${path("spool")}
    SlurmctldPidFile=${path("slurmctld.pid")}
    SlurmdPidFile=${path("slurmd.pid")}
    ProctrackType=proctrack/linuxproc
    TaskPlugin=task/none
    SelectType=select/cons_tres
    SlurmdParameters=config_overrides
    NodeName=${host} NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
    PartitionName=all Nodes=ALL Default=YES\n`,
  );

  await using daemons = new AsyncDisposableStack();
  const mungeFiles = Object.entries({ "key-file": "key", socket: "socket", "pid-file": "pid", "seed-file": "seed" });
  const mungeOptions = mungeFiles.map(([option, ending]) => `--${option}=${path(`munge.${ending}`)}`);
  daemons.use(await startDaemon(["munged", "--foreground", "--force", ...mungeOptions], path("munge.socket")));
  daemons.use(await startDaemon(["slurmctld", "-D"], controllerPort, { SLURM_CONF }));
  daemons.use(await startDaemon(["slurmd", "-D"], nodePort, { SLURM_CONF }));

  async function shell(line: string): Promise<string> {
    const options = { cwd: shellOptions.cwd, env: { ...shellOptions.env, SLURM_CONF } };
    return (await promisify(execFile)("sh", ["-ec", line], options)).stdout.trim();
  }
  await until("the node", async () => (await shell("sinfo --noheader --format=%t")) === "idle");
  daemons.defer(async () => {
    await shell("scancel --partition=all");
    await until("the jobs to end", async () => (await shell("squeue --noheader")) === "");
  });
  const running = daemons.move();
  return { shell, [Symbol.asyncDispose]: () => running.disposeAsync() };
}
