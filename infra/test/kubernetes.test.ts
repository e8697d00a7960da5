import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { ROOT } from "../../test/support/cli.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { type Cluster, PATIENCE, startCluster } from "./cluster.ts";

const scratch = scratchFolder();

/** In place of installing KEDA: the server accepts its two kinds. manifests.test.ts checks them against its schemas. */
async function declareKedaKinds({ shell }: Cluster): Promise<void> {
  for (const kind of ["ScaledObject", "TriggerAuthentication"]) {
    const plural = `${kind.toLowerCase()}s`;
    const schema = { openAPIV3Schema: { type: "object", "x-kubernetes-preserve-unknown-fields": true } };
    const definition = {
      apiVersion: "apiextensions.k8s.io/v1",
      kind: "CustomResourceDefinition",
      metadata: { name: `${plural}.keda.sh` },
      spec: {
        group: "keda.sh",
        scope: "Namespaced",
        names: { kind, plural },
        versions: [{ name: "v1alpha1", served: true, storage: true, schema }],
      },
    };
    await shell('echo "$DEFINITION" | kubectl create -f -', { DEFINITION: JSON.stringify(definition) });
  }
  await vi.waitFor(() => shell("kubectl get scaledobjects,triggerauthentications"), PATIENCE);
}

test("the deployment page's steps give a runner's pod that a restricted namespace admits", async () => {
  const page = readFileSync(join(ROOT, "docs/deployment.md"), "utf8");
  const [, steps] = page.match(/^#+ Kubernetes$.*?```sh\n(.*?)```/ms);
  await using cluster = await startCluster(scratch);
  const get = async (what: string) => JSON.parse(await cluster.shell(`kubectl -n sleepgate get ${what} -o json`));
  await declareKedaKinds(cluster);

  await cluster.shell(steps, { RUNNER_KEY: "runner key", STATS_KEY: "stats key" });

  const pod = await vi.waitUntil(async () => (await get("pods")).items[0], PATIENCE);
  const [runner] = pod.spec.containers;
  expect(runner.image).toBe("registry.example.org/sleepgate-runner:cuda");
  expect(runner.resources.requests["nvidia.com/gpu"]).toBe("1");

  const secretValue = async ({ name, key }) => atob((await get(`secret ${name}`)).data[key]);
  const [authentication] = (await get("triggerauthentications")).items;
  expect(await secretValue(runner.env[1].valueFrom.secretKeyRef)).toBe("runner key");
  expect(await secretValue(authentication.spec.secretTargetRef[0])).toBe("stats key");

  // The namespace does enforce the level: a pod with no security context is turned away.
  await expect(cluster.shell("kubectl -n sleepgate run plain --image none")).rejects.toThrow(
    /violates PodSecurity "restricted/,
  );
});
