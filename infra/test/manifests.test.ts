import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ScaledObject } from "@kubernetes-models/keda/keda.sh/v1alpha1/ScaledObject";
import { TriggerAuthentication } from "@kubernetes-models/keda/keda.sh/v1alpha1/TriggerAuthentication";
import { createClient } from "@sleepgate/client";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { Command, type OptionValues } from "commander";
import { Deployment } from "kubernetes-models/apps/v1/Deployment";
import { expect, onTestFinished, test, vi } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { registerRunner } from "../../apps/cli/src/commands/runner.ts";
import { ROOT } from "../../test/support/cli.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { startTestEdge } from "../../test/support/stack.ts";
import { GENERATED } from "../src/secrets.ts";
import { imageOf } from "./dockerfile.ts";

const read = (path: string): string => readFileSync(join(ROOT, path), "utf8");
const [deployment, authentication, scaled] = parse(read("infra/kubernetes/kustomization.yaml")).resources.flatMap(
  (file: string) => parseAllDocuments(read(`infra/kubernetes/${file}`)).map((document) => document.toJS()),
);
const pod = deployment.spec.template.spec;
const [container] = pod.containers;
const [trigger] = scaled.spec.triggers;
const image = imageOf("cuda");
const scratch = scratchFolder();

/** What the real command makes of a container's arguments and environment. Throws on anything it does not know. */
function settingsOf(args: string[], environment: Record<string, string>): OptionValues {
  const program = new Command().exitOverride();
  registerRunner(program);
  const [runner] = program.commands;
  for (const [name, value] of Object.entries({ ...image.env, ...environment })) {
    expect(["SLEEPGATE_HOME", ...runner.options.map(({ envVar }) => envVar)]).toContain(name);
    vi.stubEnv(name, value);
  }
  onTestFinished(() => void vi.unstubAllEnvs());
  runner.action(() => {});
  program.parse(args, { from: "user" });
  return runner.opts();
}

function expectToDrainWithin(graceSeconds: number, { jobSeconds, drainSeconds }: OptionValues): void {
  expect(drainSeconds).toBeGreaterThan(jobSeconds);
  expect(graceSeconds).toBeGreaterThan(drainSeconds);
}

test("the manifests fit Kubernetes' and KEDA's schemas, and name each other", () => {
  new Deployment(deployment).validate();
  new TriggerAuthentication(authentication).validate();
  new ScaledObject(scaled).validate();
  expect(scaled.spec).toMatchObject({ minReplicaCount: 0, scaleTargetRef: { name: deployment.metadata.name } });
  expect(trigger.authenticationRef.name).toBe(authentication.metadata.name);
  expect(deployment.spec.template.metadata.labels).toMatchObject(deployment.spec.selector.matchLabels);
});

test("the pod's settings, port, volumes and grace period are the runner's", () => {
  const [url, key] = container.env;
  const settings = settingsOf(container.args, { [url.name]: url.value, [key.name]: key.valueFrom.secretKeyRef.key });
  expect(settings).toMatchObject({ key: "RUNNER_KEY", device: "cuda", host: "0.0.0.0", port: image.port });
  expect(GENERATED).toContain(settings.key);
  expect(trigger.metadata.url).toBe(`${settings.url}/v1/jobs/stats`);
  expectToDrainWithin(pod.terminationGracePeriodSeconds, settings);

  expect(container.ports).toEqual([{ name: "metrics", containerPort: settings.port }]);
  expect(deployment.spec.template.metadata.annotations["prometheus.io/port"]).toBe(String(settings.port));
  for (const { httpGet } of [container.startupProbe, container.livenessProbe]) {
    expect(httpGet).toEqual({ path: "/healthz", port: "metrics" });
  }
  expect(container.volumeMounts).toMatchObject([{ mountPath: image.env.SLEEPGATE_HOME }, { mountPath: "/tmp" }]);
  expect(`${pod.securityContext.runAsUser}:${pod.securityContext.runAsGroup}`).toBe(image.user);
});

test("the compose file's are too", () => {
  const { runner } = parse(read("infra/compose.yaml")).services;
  const settings = settingsOf(runner.command, runner.environment);
  expect(settings.device).toBe(runner.build.target);
  expect(runner.ports).toEqual([`127.0.0.1:${settings.port}:${settings.port}`]);
  expect(runner.volumes).toEqual([`models:${image.env.SLEEPGATE_HOME}`]);
  expectToDrainWithin(Number(runner.stop_grace_period.match(/^(\d+)s$/)[1]), settings);
});

test("Compose reads its file as one GPU runner, and refuses to without the key", () => {
  // `config` needs no engine, so it is pointed at a socket that is not there.
  const env = { PATH: process.env.PATH, HOME: scratch, DOCKER_HOST: `unix://${scratch}/none` };
  const config = (variables: object): string =>
    execFileSync("docker-compose", ["-f", "infra/compose.yaml", "config"], {
      cwd: ROOT,
      env: { ...env, ...variables },
      encoding: "utf8",
      stdio: "pipe",
    });
  const environment = { SLEEPGATE_URL: "https://sleepgate.example.org", SLEEPGATE_RUNNER_KEY: "key" };
  expect(parse(config(environment)).services.runner).toMatchObject({
    environment,
    build: { context: resolve(ROOT), dockerfile: "infra/Dockerfile", target: "cuda" },
    deploy: { resources: { reservations: { devices: [{ driver: "nvidia", count: 1, capabilities: ["gpu"] }] } } },
  });
  expect(() => config({ SLEEPGATE_URL: environment.SLEEPGATE_URL })).toThrow(/SLEEPGATE_RUNNER_KEY.*its runner key/);
});

test("KEDA's key reads a count that includes running jobs, and cannot claim one", async () => {
  const edge = await startTestEdge({ state: scratch });
  onTestFinished(() => edge.stop());
  const keys: Record<string, string> = { STATS_KEY: edge.statsKey, RUNNER_KEY: edge.runnerKey };
  const kedaKey = keys[authentication.spec.secretTargetRef[0].key];
  const call = (path: string, key: string, init?: RequestInit): Promise<Response> =>
    fetch(edge.url + path, {
      ...init,
      headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
    });
  const claim = async (key: string): Promise<boolean> =>
    (await call("/v1/jobs/claim", key, { method: "POST", body: JSON.stringify({ token: crypto.randomUUID() }) })).ok;
  const metric = async (): Promise<unknown> =>
    (await (await call(new URL(trigger.metadata.url).pathname, kedaKey)).json())[trigger.metadata.valueLocation];

  expect(await metric()).toBe(0);
  await createClient({ url: edge.url, key: edge.apiKey }).studies.upload(
    await encodeEdf(synthesizeStudy({ minutes: 1 })),
  );
  expect([await metric(), await claim(kedaKey), await claim(edge.runnerKey), await metric()]).toEqual([
    1,
    false,
    true,
    1,
  ]);
});
