import { spawn } from "node:child_process";
import { globSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { type Finished, finished, ROOT } from "../../test/support/cli.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { ownOrigins } from "../src/cors.ts";
import { migrate } from "../src/migrations.ts";
import { GENERATED } from "../src/secrets.ts";
import { wranglerIn } from "../src/wrangler.ts";
import { FakeCloudflare } from "./cloudflare.ts";

const ACCOUNT = { CLOUDFLARE_ACCOUNT_ID: "a".repeat(32), CLOUDFLARE_API_TOKEN: "made-up" };
const R2_TOKEN = { R2_ACCESS_KEY_ID: "r2-key-id", R2_SECRET_ACCESS_KEY: "r2-s3cret" };
const SCRIPT = [process.execPath, join(ROOT, "infra/src/main.ts")];

const scratch = scratchFolder();
let cloudflare: FakeCloudflare;
let home: string;
beforeEach(() => {
  cloudflare = new FakeCloudflare();
  home = mkdtempSync(join(scratch, "home-"));
});

/** The real script and the real wrangler, with none of the user's own credentials. */
async function deploy(args: string[], variables: object, [program, ...first] = SCRIPT): Promise<Finished> {
  await using api = await cloudflare.listen();
  const env = {
    PATH: process.env.PATH,
    npm_config_update_notifier: "false",
    HOME: home,
    SLEEPGATE_HOME: home,
    CLOUDFLARE_API_BASE_URL: api.url,
    ...variables,
  };
  return await finished(spawn(program, [...first, ...args], { env }));
}

const bindings = (): Record<string, unknown> =>
  Object.fromEntries(cloudflare.bindings?.map((each) => [each.name, each]) ?? []);
const writes = (): string[] => cloudflare.requests.filter((route) => !route.startsWith("GET"));

test("a dry run has wrangler bundle the Worker, with no account and no request", async () => {
  const { code, stdout, stderr } = await deploy(["--dry-run"], {});
  expect([code, stderr, cloudflare.requests]).toEqual([0, "", []]);
  expect(stdout).toMatch(/Would create the D1 database.*Total Upload.*env\.STORAGE/s);
});

test.each([
  [["--dry-run"], 0, "Would create"],
  [["--var=RECORDING_DAYS=2"], 2, "npm kept --var"],
])("npm run deploy %j, with no -- before it, deploys nothing", async (args, code, said) => {
  const ended = await deploy(args, { ...ACCOUNT, ...R2_TOKEN }, ["npm", "--prefix", ROOT, "run", "deploy"]);
  expect([ended.code, ended.stdout + ended.stderr, cloudflare.requests]).toEqual([
    code,
    expect.stringContaining(said),
    [],
  ]);
});

test("a run that broke off is completed by the next, and a third changes nothing", async () => {
  cloudflare.refused = /^PUT \/workers\/scripts/;
  expect((await deploy([], { ...ACCOUNT, ...R2_TOKEN })).code).toBe(1);
  const [keyFile] = globSync(join(home, "deployments/*.env"));
  const keys = parseEnv(readFileSync(keyFile, "utf8"));
  expect([new Set(Object.values(keys)).size, statSync(keyFile).mode & 0o777]).toEqual([GENERATED.length, 0o600]);

  cloudflare.refused = undefined;
  const second = await deploy(["--var", "RECORDING_DAYS=2", "--var", "CORS_ORIGINS=https://Lab.example.org/"], {
    ...ACCOUNT,
    ...R2_TOKEN,
  });
  expect(second).toMatchObject({ code: 0, stderr: "" });
  const deployed = bindings();
  for (const [name, text] of Object.entries({ ...keys, ...R2_TOKEN })) {
    expect(deployed[name]).toEqual({ name, text, type: "secret_text" });
    expect(second.stdout).not.toContain(text);
  }
  expect(deployed).toMatchObject({
    DB: { database_id: cloudflare.databases[0].uuid },
    RESULTS: { namespace_id: cloudflare.namespaces[0].id },
    RECORDING_DAYS: { text: "2" },
    R2_ENDPOINT: { text: `https://${ACCOUNT.CLOUDFLARE_ACCOUNT_ID}.r2.cloudflarestorage.com` },
  });
  expect(Object.keys(cloudflare.buckets.get("sleepgate") ?? {}).sort()).toEqual(["cors", "lifecycle"]);
  const origins = ["https://sleepgate.lab.workers.dev", "https://lab.example.org"];
  const cors = { rules: [{ allowed: { origins }, exposeHeaders: ["ETag"] }] };
  expect(cloudflare.buckets.get("sleepgate")).toMatchObject({ cors });

  // As from another machine, which has neither the keys nor the R2 token.
  home = mkdtempSync(join(scratch, "home-"));
  expect(await deploy([], ACCOUNT)).toMatchObject({ code: 0, stderr: "" });
  expect(bindings()).toEqual(deployed);
  expect(cloudflare.buckets.get("sleepgate")).toMatchObject({ cors });
  expect(cloudflare.flags).toContain("global_fetch_strictly_public");
  expect(cloudflare.subdomain).toEqual({ enabled: true, previews_enabled: false });
  expect(cloudflare.observability).toMatchObject({
    enabled: true,
    redact_query_string: true,
    logs: { invocation_logs: false },
  });
  const created = writes().filter((route) => /(database|namespaces|buckets|queues)$/.test(route));
  expect(created).toHaveLength(4);
  const applied = cloudflare.d1
    .prepare("SELECT name FROM d1_migrations")
    .all()
    .map(({ name }) => name);
  expect(applied).toEqual(readdirSync(join(ROOT, "apps/edge/migrations")));
});

test("a migration with a trigger, checked out with CRLF, is applied once", async () => {
  const folder = mkdtempSync(join(scratch, "migrations-"));
  const lines = ["CREATE TABLE a (n);", "CREATE TRIGGER t AFTER INSERT ON a", "BEGIN", "  DELETE FROM a;", "END;", ""];
  writeFileSync(join(folder, "0001_a.sql"), lines.join("\r\n"));
  cloudflare.databases.push({ name: "db", uuid: crypto.randomUUID() });
  await using api = await cloudflare.listen();
  for (const [name, value] of Object.entries({ ...ACCOUNT, HOME: home, CLOUDFLARE_API_BASE_URL: api.url })) {
    vi.stubEnv(name, value);
  }
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const _ of [1, 2]) await migrate(wranglerIn(home), { database: "db", folder, scratch: home });
  expect(cloudflare.imports).toEqual([expect.not.stringContaining("\r")]);
  expect(cloudflare.d1.prepare("SELECT name FROM sqlite_master WHERE type = 'trigger'").all()).toEqual([{ name: "t" }]);
});

test("the Worker's own origins are its subdomain, its domains and its routes' hosts", () => {
  const targets = [
    "https://sleepgate.lab.workers.dev",
    "sleep.example.org (custom domain)",
    "example.org/sleep/* (zone name: example.org)",
    "schedule: * * * * *",
    "Producer for sleepgate-webhooks",
  ];
  expect(ownOrigins(`Deployed sleepgate triggers\n  ${targets.join("\n  ")}\n`)).toEqual([
    "https://sleepgate.lab.workers.dev",
    "https://sleep.example.org",
    "https://example.org",
  ]);
});

test("keys are not replaced when the Worker's secrets cannot be listed", async () => {
  cloudflare.refused = /secrets$/;
  expect([(await deploy([], { ...ACCOUNT, ...R2_TOKEN })).code, writes()]).toEqual([1, []]);
});

test.each([
  ["CLOUDFLARE_ACCOUNT_ID", [], {}],
  ["R2_ACCESS_KEY_ID is not set", [], ACCOUNT],
  ["ADMIN_KEY is a secret", ["--var", "ADMIN_KEY=x"], ACCOUNT],
  ["no setting RECORDING_DAY", ["--var", "RECORDING_DAY=2"], ACCOUNT],
  ["Write an origin as", ["--var", "CORS_ORIGINS=lab.example.org"], ACCOUNT],
  ["RECORDING_DAYS cannot be", ["--var", "RECORDING_DAYS=two"], ACCOUNT],
])("nothing is created before the refusal %j", async (reason, args, variables) => {
  expect(await deploy(args, variables)).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
  expect(writes()).toEqual([]);
});
