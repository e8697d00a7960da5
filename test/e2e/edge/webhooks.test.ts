import { text } from "node:stream/consumers";
import { StudyEvent } from "@sleepgate/schemas";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { serveLoopback } from "../../support/loopback.ts";
import { Harness, type Partner, SHORT } from "./harness.ts";

const received: { path: string; body: string; headers: Record<string, string> }[] = [];
let statuses: number[] = [];

/** The receiver, and a DNS server whose every name leads to it. */
const server = await serveLoopback(async (request, response) => {
  const { pathname: path, searchParams } = new URL(request.url ?? "", origin);
  if (path === "/dns") {
    const Answer = searchParams.get("type") === "A" ? [{ type: 1, data: "127.0.0.1" }] : undefined;
    return response.end(JSON.stringify({ Status: 0, Answer }));
  }
  received.push({ path, body: await text(request), headers: request.headers as Record<string, string> });
  response.writeHead(statuses.shift() ?? 204, { location: `${origin}/elsewhere` }).end();
});
afterAll(() => server[Symbol.asyncDispose]());
const { origin, port } = new URL(server.url);
const webhook = `${origin}/hook`;

const harness = new Harness(() => ({
  ALLOWED_HOSTS: `127.0.0.1:${port}`,
  DNS_URL: `${origin}/dns`,
  RETRY_SECONDS: "0.3",
}));
const eventually = (check: () => unknown): Promise<unknown> => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const delivered = (): Promise<unknown> =>
  eventually(async () => expect(await harness.edge.sql("SELECT * FROM deliveries")).toEqual([]));
let partner: Partner;

beforeEach(async () => {
  received.length = 0;
  partner = await harness.partner();
});

test("each ending is sent once, signed with the account's own secret", async () => {
  const upload = (reference: string): Promise<{ id: string }> => partner.studies.upload(SHORT, { webhook, reference });
  await upload("succeeded");
  await harness.finish(await harness.lease());
  await upload("failed");
  await harness.post(await harness.lease(), "fail", { error: { code: "bad", message: "Bad", fault: "input" } });
  await partner.studies.cancel((await upload("canceled")).id);
  await delivered();

  const own = new Webhook(await partner.webhookSecret());
  const events = received.map(({ body, headers }) => StudyEvent.parse(own.verify(body, headers)));
  expect(events.map(({ type, data }) => `${type} ${data.reference}`).sort()).toEqual([
    "study.canceled canceled",
    "study.failed failed",
    "study.succeeded succeeded",
  ]);
  expect(received[0].headers["user-agent"]).toMatch(/^sleepgate\//);
  const foreign = new Webhook(await (await harness.partner()).webhookSecret());
  expect(() => foreign.verify(received[0].body, received[0].headers)).toThrow();
});

test("a failure or a redirect is tried again under the same id, and not followed", async () => {
  statuses = [500, 307];
  await partner.studies.cancel((await partner.studies.create(SHORT, { webhook })).id);
  await delivered();
  expect(received.map(({ path }) => path)).toEqual(["/hook", "/hook", "/hook"]);
  expect(new Set(received.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
});

test("a webhook outlives a Worker that dies between the result and the send", async () => {
  await harness.edge.probe("faults", { queueDown: true });
  const { id } = await partner.studies.upload(SHORT, { webhook });
  expect(await harness.finish(await harness.lease())).toBe(true);
  await harness.restart();
  expect(received).toEqual([]);
  await harness.edge.sql("UPDATE deliveries SET due_at = due_at - 9000");
  await harness.edge.cron();
  await delivered();
  expect(received.map(({ body }) => JSON.parse(body).data.id)).toEqual([id]);
});

test("a loopback address that the operator has not allowed is refused, written out or behind a name", async () => {
  const refused = partner.studies.create(SHORT, { webhook: `http://localhost:${port}/hook` });
  await expect(refused).rejects.toMatchObject({ status: 422, code: "url-refused" });

  const { id } = await partner.studies.create(SHORT, { webhook: `http://receiver.test:${port}/hook` });
  await partner.studies.cancel(id);
  await eventually(() => expect(harness.edge.logs.join()).toContain(`${id}, try 1 of 10: it leads to a private`));
  expect(received).toEqual([]);
});

test.each([
  [undefined, ["canceled"]],
  [["start"], ["starting"]],
  [
    ["start", "completed"],
    ["starting", "canceled"],
  ],
  [["output", "logs"], []],
])("a prediction whose filter is %j is told of %j", async (filter, told) => {
  const input = { edf_file: `${origin}/night.edf` };
  const created = await harness.call(partner.key, "POST /v1/predictions", {
    input,
    webhook,
    webhook_events_filter: filter,
  });
  await harness.call(partner.key, `POST /v1/predictions/${created.body.id}/cancel`);
  const owed = () => harness.edge.sql("SELECT * FROM deliveries WHERE study_id = ?", created.body.id);
  await eventually(async () => expect(await owed()).toEqual([]));
  expect(received.map(({ body }) => JSON.parse(body).status)).toEqual(told);
  expect(new Set(received.map(({ headers }) => headers["webhook-id"])).size).toBe(told.length);
});
