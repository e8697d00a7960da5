import { Problem } from "@sleepgate/schemas";
import { beforeAll, describe, expect, test } from "vitest";
import { tableScans } from "../../support/stack.ts";
import { declaration, Harness, type Partner, RESULT, SHORT } from "./harness.ts";

const harness = new Harness(() => ({ PUBLIC_TIER: "true", PUBLIC_STUDIES_PER_ADDRESS: "99" }));

const STRANGERS = ["otherKey", "otherToken", "siblingToken", "publicToken"] as const;
const DEAD = ["unknown", "revokedKey", "revokedKeysToken", "expiredToken"] as const;
const CREDENTIALS = ["admin", "runner", "stats", "key", "secondKey", "token", "none", ...STRANGERS, ...DEAD] as const;
type Credential = (typeof CREDENTIALS)[number];
type Answers = Partial<Record<Credential, number>>;

const each = (names: readonly Credential[], status: number): Answers =>
  Object.fromEntries(names.map((name) => [name, status]));
const OWN = ["key", "secondKey"] as const;
const anyKey = (status: number): Answers => each([...OWN, "otherKey"], status);
const ownKey = (status: number): Answers => ({ ...each(OWN, status), otherKey: 404 });
const owners = (status: number): Answers => ({ ...each([...OWN, "token"], status), ...each(STRANGERS, 404) });

const lease = { token: "x".repeat(32) };
const prediction = { input: { edf_file: `data:;base64,${Buffer.from(SHORT).toString("base64")}` } };
const form = new FormData();
form.set("content", new Blob([SHORT]));

/** Whoever a row does not name gets 401 without a live credential, and 403 with one. */
const TABLE: [route: string, answers: Answers, body?: unknown][] = [
  [
    "POST /v1/studies",
    { ...anyKey(201), none: 201, otherToken: 409, siblingToken: 409, token: 409 },
    declaration(SHORT),
  ],
  ["GET /v1/studies", each([...OWN, "token", ...STRANGERS], 200)],
  ["GET /v1/studies/{id}", owners(200)],
  ["POST /v1/studies/{id}/parts", owners(409)],
  ["POST /v1/studies/{id}/complete", owners(200), { parts: [] }],
  ["GET /v1/studies/{id}/result", owners(200)],
  ["GET /v1/studies/{id}/artifacts/{name}", owners(302)],
  // Only the link's own signature opens it.
  ["GET /v1/downloads/{id}/{name}", each(CREDENTIALS, 403)],
  ["POST /v1/studies/{id}/cancel", owners(200)],
  ["POST /v1/tokens", anyKey(201)],
  ["GET /v1/usage", anyKey(200)],
  ["GET /v1/webhooks/default/secret", anyKey(200)],
  ["GET /v1/service", each(CREDENTIALS, 200)],
  ["POST /v1/predictions", anyKey(201), prediction],
  ["POST /v1/models/{owner}/{name}/predictions", anyKey(201), prediction],
  ["POST /v1/deployments/{owner}/{name}/predictions", anyKey(201), prediction],
  ["GET /v1/models/{owner}/{name}", anyKey(200)],
  ["GET /v1/models/{owner}/{name}/versions", anyKey(200)],
  ["GET /v1/models/{owner}/{name}/versions/{id}", anyKey(200)],
  ["GET /v1/deployments/{owner}/{name}", anyKey(200)],
  ["GET /v1/account", anyKey(200)],
  ["GET /v1/predictions", anyKey(200)],
  ["GET /v1/predictions/{id}", ownKey(200)],
  ["POST /v1/predictions/{id}/cancel", ownKey(200)],
  ["POST /v1/files", anyKey(201), form],
  ["GET /v1/files", anyKey(200)],
  ["GET /v1/files/{id}", ownKey(200)],
  ["POST /v1/keys", { admin: 201 }, { account: "new" }],
  ["GET /v1/keys", { admin: 200 }],
  ["DELETE /v1/keys/{id}", { admin: 204 }],
  ["PUT /v1/accounts/{name}/quota", { admin: 200 }, { openStudies: 99, openBytes: 2 ** 40 }],
  ["GET /v1/jobs/stats", { stats: 200, runner: 200 }],
  ["POST /v1/jobs/claim", { runner: 200 }, lease],
  ["POST /v1/jobs/{id}/heartbeat", { runner: 200 }, lease],
  ["POST /v1/jobs/{id}/artifacts", { runner: 409 }, { ...lease, artifacts: [] }],
  ["POST /v1/jobs/{id}/result", { runner: 200 }, { ...lease, result: RESULT, artifacts: [] }],
  ["POST /v1/jobs/{id}/fail", { runner: 200 }, { ...lease, error: { code: "x", message: "x", fault: "input" } }],
  ["POST /v1/jobs/{id}/release", { runner: 200 }, lease],
  // The owner's second key comes last, and finds nothing only if the first could erase it.
  ["DELETE /v1/files/{id}", { key: 204, secondKey: 404, otherKey: 404 }],
  ["DELETE /v1/studies/{id}", { key: 204, secondKey: 404, otherKey: 404, publicToken: 404 }],
];

let keys: Record<Credential, string | null>;
let ids: Record<string, string>;
let owner: Partner;
let other: Partner;

beforeAll(async () => {
  const { edge } = harness;
  [owner, other] = [await harness.partner(), await harness.partner()];
  const second = await harness.partner(owner.account);
  const revoked = await harness.partner(owner.account);
  const study = (await harness.call(owner.key, "POST /v1/predictions", prediction)).body.id;
  await harness.finish(await harness.lease());
  const tokenFor = async (partner: Partner, studyId: string, ttlSeconds = 600): Promise<string> =>
    (await partner.tokens.create({ studyId, ttlSeconds })).token;
  keys = {
    admin: edge.adminKey,
    runner: edge.runnerKey,
    stats: edge.statsKey,
    key: owner.key,
    secondKey: second.key,
    token: await tokenFor(owner, study),
    none: null,
    otherKey: other.key,
    otherToken: await tokenFor(other, (await other.studies.create(SHORT)).id),
    siblingToken: await tokenFor(owner, (await owner.studies.create(SHORT)).id),
    publicToken: (await harness.call(null, "POST /v1/studies", declaration(SHORT))).body.token,
    unknown: `sg_key_${"0".repeat(64)}`,
    revokedKey: revoked.key,
    revokedKeysToken: await tokenFor(revoked, study),
    expiredToken: await tokenFor(owner, study, 1),
  };
  await harness.call(edge.adminKey, `DELETE /v1/keys/${revoked.keyId}`);
  const file = (await harness.call(owner.key, "POST /v1/files", form)).body.id;
  ids = { studies: study, predictions: study, jobs: study, files: file, keys: revoked.keyId, accounts: owner.account };
  await new Promise((resolve) => setTimeout(resolve, 1000));
});

test("the table has every route of the OpenAPI document", async () => {
  const { body } = await harness.call(null, "GET /openapi.json");
  const routes = Object.entries<object>(body.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(body.openapi).toBe("3.1.0");
  for (const operation of Object.values<object>(body.paths).flatMap(Object.values)) {
    expect(operation).not.toHaveProperty("roles");
  }
  expect(TABLE.map(([route]) => route).sort()).toEqual(routes.sort());
  const page = (await harness.call(null, "GET /docs")).body;
  for (const route of routes) expect(page).toContain(route);
  expect(page).not.toMatch(/<script|(src|href)="(https?:)?\/\//);
});

test("lists show no other account's studies, predictions or files, and a token only its own study", async () => {
  for (const kind of ["studies", "predictions", "files"]) {
    expect(JSON.stringify((await harness.call(owner.key, `GET /v1/${kind}`)).body)).toContain(ids[kind]);
    for (const stranger of STRANGERS) {
      expect(JSON.stringify((await harness.call(keys[stranger], `GET /v1/${kind}`)).body)).not.toContain(ids[kind]);
    }
  }
});

test("another account's ids are of no use in a body either", async () => {
  const input = { edf_file: `${harness.edge.url}/v1/files/${ids.files}` };
  expect((await harness.call(other.key, "POST /v1/predictions", { input })).status).toBe(404);
  expect((await harness.call(other.key, "POST /v1/tokens", { studyId: ids.studies })).status).toBe(404);
});

describe("each route with each credential", () => {
  const isOwn = (name: Credential): number => Number(name === "key" || name === "secondKey");
  test.each(TABLE)("%s", async (route, answers, body) => {
    const id = ids[route.split("/")[2]];
    const request = route.replace("artifacts/{name}", "artifacts/report.html").replace(/\{\w+\}/g, id ?? "any");
    const got: Answers = {};
    for (const name of CREDENTIALS.toSorted((a, b) => isOwn(a) - isOwn(b))) {
      const reply = await harness.call(keys[name], request, body);
      got[name] = reply.status;
      if (reply.status < 400) continue;
      expect(reply.headers.get("content-type")).toBe("application/problem+json");
      expect(Problem.parse(reply.body).status).toBe(reply.status);
    }
    expect(got).toEqual({ ...each(CREDENTIALS, 403), ...each(["none", ...DEAD], 401), ...answers });
  });
});

test("of all these routes, only the list of every key reads a whole table", async () => {
  expect((await tableScans(harness.edge)).scans).toEqual([expect.stringContaining("FROM keys ORDER BY account")]);
});
