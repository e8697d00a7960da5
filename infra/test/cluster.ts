import { execFile, spawn } from "node:child_process";
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { vi } from "vitest";
import { ROOT } from "../../test/support/cli.ts";
import { freePort } from "../../test/support/loopback.ts";

export interface Cluster extends AsyncDisposable {
  /** Runs shell commands at the repository's root, with `kubectl` pointed at this cluster. Gives what they print. */
  shell(commands: string, variables?: Record<string, string>): Promise<string>;
}

export const PATIENCE = { timeout: 180_000, interval: 1000 };

/** A real control plane on loopback, with its files in `folder`. It has no nodes, so pods are admitted but never start. */
export async function startCluster(folder: string): Promise<Cluster> {
  const etcdUrl = `http://127.0.0.1:${await freePort()}`;
  const peerUrl = `http://127.0.0.1:${await freePort()}`;
  const port = await freePort();
  writeCredentials(folder, port);
  // Nothing else of the environment is passed on, so no program can find another cluster.
  const env = { PATH: process.env.PATH, HOME: folder, KUBECONFIG: join(folder, "kubeconfig") };
  await using running = new AsyncDisposableStack();

  async function start(program: string, flags: Record<string, string | number>): Promise<void> {
    const log = openSync(join(folder, `${program}.log`), "w");
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    const child = spawn(program, args, { cwd: folder, env, stdio: ["ignore", log, log] });
    await once(child, "spawn").catch((cause) => {
      throw new Error(`${program} is not on the PATH. .ci/tools.yml lists what this suite needs.`, { cause });
    });
    const exited = once(child, "exit");
    running.defer(async () => {
      child.kill("SIGKILL");
      await exited;
    });
  }
  const shell: Cluster["shell"] = async (commands, variables) =>
    (await promisify(execFile)("sh", ["-ec", commands], { cwd: ROOT, env: { ...env, ...variables } })).stdout;

  await start("etcd", {
    "listen-client-urls": etcdUrl,
    "advertise-client-urls": etcdUrl,
    "listen-peer-urls": peerUrl,
    "initial-advertise-peer-urls": peerUrl,
    "initial-cluster": `default=${peerUrl}`,
  });
  await start("kube-apiserver", {
    "etcd-servers": etcdUrl,
    "bind-address": "127.0.0.1",
    "advertise-address": "127.0.0.1",
    "secure-port": port,
    "endpoint-reconciler-type": "none",
    "cert-dir": ".",
    "token-auth-file": "tokens.csv",
    "service-account-key-file": "accounts.pem",
    "service-account-signing-key-file": "accounts.pem",
    "service-account-issuer": `https://127.0.0.1:${port}`,
    "service-cluster-ip-range": "10.0.0.0/24",
  });
  await vi
    .waitFor(() => shell("kubectl get --raw /readyz"), PATIENCE)
    .catch((cause) => {
      const log = readFileSync(join(folder, "kube-apiserver.log"), "utf8");
      throw new Error(`The API server did not get ready. Its log ends:\n${log.slice(-2000)}`, { cause });
    });
  // These three turn a Deployment into pods.
  await start("kube-controller-manager", {
    kubeconfig: "kubeconfig",
    controllers: "deployment,replicaset,serviceaccount",
    "leader-elect": "false",
    "secure-port": 0,
  });

  const started = running.move();
  return { shell, [Symbol.asyncDispose]: () => started.disposeAsync() };
}

function writeCredentials(folder: string, port: number): void {
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const cluster = { server: `https://127.0.0.1:${port}`, "certificate-authority": "apiserver.crt" };
  const kubeconfig = {
    apiVersion: "v1",
    kind: "Config",
    clusters: [{ name: "test", cluster }],
    users: [{ name: "test", user: { token } }],
    contexts: [{ name: "test", context: { cluster: "test", user: "test" } }],
    "current-context": "test",
  };
  writeFileSync(join(folder, "accounts.pem"), privateKey.export({ type: "pkcs1", format: "pem" }));
  writeFileSync(join(folder, "tokens.csv"), `${token},test,test,system:masters\n`);
  writeFileSync(join(folder, "kubeconfig"), JSON.stringify(kubeconfig));
}
