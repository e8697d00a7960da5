import type { Result } from "@sleepgate/schemas";
import { beforeEach, describe, expect, test } from "vitest";
import { tableScans } from "../../support/stack.ts";
import { Harness, type Lease, type Partner, RESULT, SHORT } from "./harness.ts";

const harness = new Harness(() => ({ RETRY_SECONDS: "1000" }));
const DAY = 86_400_000;
const OTHER: Result = { ...RESULT, warnings: [{ code: "other", message: "Another result" }] };
let partner: Partner;

beforeEach(async () => {
  await harness.emptyQueue();
  await harness.edge.probe("faults", {});
  partner = await harness.partner();
});

/** Time passes by moving a study's times back, so that no test waits or races. */
async function age(id: string, column: string, ms: number): Promise<void> {
  await harness.edge.sql(`UPDATE studies SET ${column} = ${column} - ? WHERE id = ?`, ms, id);
}

async function running(): Promise<Lease> {
  await partner.studies.upload(SHORT);
  return harness.lease();
}

async function expire({ id }: Lease): Promise<void> {
  await age(id, "lease_expires_at", 61_000);
  await harness.edge.cron();
}

async function nextAttempt({ id }: Lease): Promise<Lease> {
  await age(id, "ready_at", DAY);
  return harness.lease();
}

describe("a lease", () => {
  test("goes to one claim of many, and again to a repeat of that claim", async () => {
    await partner.studies.upload(SHORT);
    const leases = (await Promise.all([1, 2, 3, 4].map(() => harness.claim()))).filter((lease) => lease !== null);
    expect(leases).toHaveLength(1);
    await partner.studies.upload(SHORT);
    expect(await harness.claim(leases[0].token)).toMatchObject({ id: leases[0].id, attempt: 1 });
    const stats = await harness.call(harness.edge.statsKey, "GET /v1/jobs/stats");
    expect(stats.body).toEqual({ queued: 1, running: 1, open: 2 });
  });

  test("is renewed by heartbeats, which carry progress and bring back cancellation", async () => {
    const lease = await running();
    const progress = { step: "embedding", fraction: 0.4 };
    await age(lease.id, "lease_expires_at", 61_000);
    expect((await harness.post(lease, "heartbeat", { progress })).lease).toBe("held");
    await harness.edge.cron();
    expect(await partner.studies.get(lease.id)).toMatchObject({ status: "running", progress });
    await partner.studies.cancel(lease.id);
    expect(await harness.post(lease, "heartbeat")).toEqual({ lease: "canceled" });
    expect([await harness.finish(lease), await harness.traces(lease.id)]).toEqual([false, []]);
  });

  test("that expires is retried after a growing pause, three attempts in all", async () => {
    let lease = await running();
    const pauses: number[] = [];
    for (const attempt of [2, 3]) {
      await expire(lease);
      expect(await harness.claim()).toBeNull();
      const [row] = await harness.edge.sql<{ ready_at: number }>("SELECT ready_at FROM studies WHERE id = ?", lease.id);
      pauses.push(Math.round((row.ready_at - Date.now()) / 1e6));
      lease = await nextAttempt(lease);
      expect(lease.attempt).toBe(attempt);
    }
    await expire(lease);
    expect(pauses).toEqual([1, 3]);
    expect(await partner.studies.get(lease.id)).toMatchObject({ status: "failed", error: { code: "runner-lost" } });
  });

  test("that ran out while the edge was away still counts, until another runner has the job", async () => {
    const lease = await running();
    await expire(lease);
    expect((await partner.studies.get(lease.id)).status).toBe("queued");
    expect(await harness.finish(lease)).toBe(true);
    expect(await partner.studies.get(lease.id)).toMatchObject({ status: "succeeded", attempts: 1 });
  });

  test("ends at once for bad input, is retried for a fault of the service, and costs nothing if released", async () => {
    const released = await running();
    await harness.post(released, "release");
    expect(await harness.post(released, "heartbeat")).toEqual({ lease: "lost" });
    const first = await harness.lease();
    await harness.post(first, "fail", { error: { code: "crash", message: "Out of memory", fault: "service" } });
    expect(await partner.studies.get(first.id)).toMatchObject({ status: "queued", attempts: 1, error: null });
    const error = { code: "too-long", message: "Slice it.", fault: "input" };
    await harness.post(await nextAttempt(first), "fail", { error });
    expect(await partner.studies.get(first.id)).toMatchObject({ status: "failed", attempts: 2, error });
  });

  test("once lost, or once used, can change nothing", async () => {
    const late = await running();
    const artifacts = [{ name: "report.html", size: 4 }];
    const { urls } = await harness.post(late, "artifacts", { artifacts });
    expect((await harness.post(late, "result", { result: OTHER, artifacts })).code).toBe("artifact-missing");
    await expire(late);
    const lease = await nextAttempt(late);
    const error = { code: "late", message: "Late", fault: "input" };
    expect(await harness.post(late, "heartbeat")).toEqual({ lease: "lost" });
    for (const action of ["result", "fail", "release"]) {
      expect(await harness.post(late, action, { result: OTHER, artifacts: [], error })).toEqual({ accepted: false });
    }
    expect(await harness.finish(lease, RESULT, "good")).toBe(true);
    const finished = await partner.studies.get(lease.id);

    expect((await fetch(urls["report.html"], { method: "PUT", body: "late" })).ok).toBe(true);
    expect(await harness.finish(lease, OTHER, "again")).toBe(true);
    await harness.post(lease, "fail", { error });
    expect(await partner.studies.cancel(lease.id)).toEqual(finished);
    expect(await partner.studies.result(lease.id)).toEqual(RESULT);
    expect(Buffer.from(await partner.studies.artifact(lease.id, "report.html")).toString()).toBe("good");
    expect((await partner.usage()).studies).toBe(1);
  });
});

test("accounts take turns, in the order that queue positions foretell", async () => {
  const small = await harness.partner();
  const smaller = await harness.partner();
  const queued: [Partner, string][] = [];
  for (const owner of [partner, partner, partner, partner, small, small, smaller]) {
    queued.push([owner, (await owner.studies.upload(SHORT)).id]);
  }
  const studies = await Promise.all(queued.map(([owner, id]) => owner.studies.get(id)));
  expect(studies.map(({ queuePosition }) => queuePosition)).toEqual([1, 4, 6, 7, 2, 5, 3]);
  for (const { id } of studies.toSorted((a, b) => Number(a.queuePosition) - Number(b.queuePosition))) {
    expect((await harness.lease()).id).toBe(id);
  }
});

describe("a succeeded study's result", () => {
  const kvReads = async (): Promise<{ hits: number; misses: number }> =>
    (await harness.edge.probe<{ kvReads: { hits: number; misses: number } }>("seen")).kvReads;

  test("comes from KV", async () => {
    const lease = await running();
    await harness.finish(lease);
    const before = await kvReads();
    await partner.studies.result(lease.id);
    expect(await kvReads()).toEqual({ ...before, hits: before.hits + 1 });
  });

  test.each([{ kvLagMs: DAY }, { kvDown: true }])("is never a 404 with %j", async (faults) => {
    await harness.edge.probe("faults", faults);
    const lease = await running();
    const before = await kvReads();
    const read = async (): Promise<number> =>
      (await harness.call(partner.key, `GET /v1/studies/${lease.id}/result`)).status;
    const statuses = [await read()];
    const finishing = harness.finish(lease);
    while (statuses.at(-1) === 409) statuses.push(await read());
    expect([await finishing, [...new Set(statuses)]]).toEqual([true, [409, 200]]);
    expect(await partner.studies.result(lease.id)).toEqual(RESULT);
    expect(await kvReads()).toEqual({ hits: before.hits, misses: before.misses + (faults.kvLagMs ? 2 : 0) });
  });
});

describe("erasing", () => {
  test("removes a finished study from R2, KV and D1", async () => {
    const lease = await running();
    await harness.finish(lease);
    expect(await harness.traces(lease.id)).toHaveLength(4);
    await partner.studies.delete(lease.id);
    expect(await harness.traces(lease.id)).toEqual([]);
    expect(await harness.edge.sql("SELECT id FROM studies WHERE id = ?", lease.id)).toEqual([]);
  });

  test("a running study also removes what its runner uploads afterwards", async () => {
    const lease = await running();
    const { urls } = await harness.post(lease, "artifacts", { artifacts: [{ name: "report.html", size: 4 }] });
    await partner.studies.delete(lease.id);
    expect([await harness.traces(lease.id), await harness.finish(lease)]).toEqual([[], false]);
    await fetch(urls["report.html"], { method: "PUT", body: "late" });
    expect(await harness.traces(lease.id)).toHaveLength(1);
    await harness.edge.sql("UPDATE sweeps SET noted_at = noted_at - ?", DAY);
    await harness.edge.cron();
    expect([await harness.traces(lease.id), await harness.edge.sql("SELECT * FROM sweeps")]).toEqual([[], []]);
  });
});

test("cron removes abandoned uploads and old recordings, and leaves results and the rest", async () => {
  const old = await running();
  const recent = await running();
  for (const lease of [old, recent]) await harness.finish(lease);
  const abandoned = await partner.studies.create(SHORT);
  const active = await partner.studies.create(SHORT);
  await age(old.id, "finished_at", 7 * DAY);
  await age(recent.id, "finished_at", 6.9 * DAY);
  for (const { id } of [abandoned, active]) await age(id, "touched_at", DAY);
  await harness.call(partner.key, `POST /v1/studies/${active.id}/parts`);
  await harness.edge.cron();

  expect((await partner.studies.list()).studies.map(({ id }) => id)).toEqual([active.id, recent.id, old.id]);
  expect((await fetch(abandoned.upload.parts[0].url, { method: "PUT", body: SHORT })).ok).toBe(false);
  expect([await harness.traces(`${old.id}/recording`), await harness.traces(`${recent.id}/recording`)]).toEqual([
    [],
    [`studies/${recent.id}/recording`],
  ]);
  expect(await partner.studies.result(old.id)).toEqual(RESULT);
  expect(harness.edge.logs.join()).not.toContain("chore-failed");
});

test("no query that these tests caused scans a table", async () => {
  const { statements, scans } = await tableScans(harness.edge);
  expect(statements).toBeGreaterThan(25);
  expect(scans).toEqual([]);
});

test("a study with options that an older runner would drop waits for a newer one, and holds up no other", async () => {
  await harness.emptyQueue();
  const scoring = { version: 1 as const, stages: [], events: [], lightsOff: 5, lightsOn: null };
  const positions = [{ position: "supine" as const, onset: 0, duration: 60 }];
  const withRoles = await partner.studies.upload(SHORT, { roles: { "#0": "thermal" } });
  const withPositions = await partner.studies.upload(SHORT, { scoring: { ...scoring, positions } });
  const plain = await partner.studies.upload(SHORT, { roles: {}, scoring: { ...scoring, positions: [] } });

  const olderClaim = () => harness.call(harness.edge.runnerKey, "POST /v1/jobs/claim", { token: crypto.randomUUID() });
  expect([(await olderClaim()).body.id, (await olderClaim()).status]).toEqual([plain.id, 204]);
  expect(await harness.lease()).toMatchObject({ id: withRoles.id, options: { roles: { "#0": "thermal" } } });
  expect(await harness.lease()).toMatchObject({ id: withPositions.id, scoring: { positions } });
});
