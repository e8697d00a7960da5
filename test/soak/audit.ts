import assert from "node:assert/strict";
import type { Client, Result, Study } from "@sleepgate/client";
import type { TestEdge } from "../support/stack.ts";

export interface Sent {
  id: string;
  /** Of its recording, among the `Nights`. */
  number: number;
  /** Its account's, with no bad network between. */
  owner: Client;
}

type Found = Sent & Study;

/** Each study's result must be, to the last digit, the expected one, and each account must count its own once. */
export async function auditResults(sent: Sent[], expected: Result[]): Promise<Found[]> {
  const found: Found[] = [];
  for (const { id, number, owner } of sent) {
    const { studies } = owner;
    const study = await studies.get(id);
    assert.equal(study.status, "succeeded", `${id}: ${study.error?.message}`);
    assert.ok(expected[number].conditions, "The model must have run");
    assert.deepEqual({ ...(await studies.result(id)), timings: {} }, expected[number]);
    const downloads = await Promise.all(study.artifacts.map(({ name }) => studies.artifact(id, name)));
    assert.deepEqual(
      downloads.map(({ length }) => length),
      study.artifacts.map(({ size }) => size),
    );
    found.push({ ...study, number, owner });
  }
  for (const [owner, own] of Map.groupBy(sent, ({ owner }) => owner)) {
    assert.equal((await owner.usage()).studies, own.length, "Each study is counted once");
  }
  return found;
}

/** Storage must hold each study's recording, one result and its artifacts; and nothing once they are deleted. */
export async function auditStorage(edge: TestEdge, found: Found[]): Promise<number> {
  const { objects, values } = await edge.stored();
  const expected = found.flatMap(({ id, artifacts }) =>
    ["recording", "result.json", ...artifacts.map(({ name }) => name)].map((name) => `${id} ${name}`),
  );
  assert.deepEqual(objects.map((key) => `${key.split("/")[1]} ${key.split("/").at(-1)}`).sort(), expected.sort());
  assert.deepEqual(values.map((key) => key.split(":")[2]).sort(), found.map(({ id }) => id).sort());

  for (const { id, owner } of found) await owner.studies.delete(id);
  assert.deepEqual(await edge.stored(), { objects: [], values: [] });
  assert.deepEqual(await edge.sql("SELECT id FROM studies"), []);
  return objects.length;
}
