// docs/server.md, followed to the letter: Debian's nginx with TLS in front of `serve --public-url`.
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { createClient } from "@sleepgate/client";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../test/browser/chromium.ts";
import { button, drop, studyBytes, visit, writeFile } from "../../test/browser/visit.ts";
import { ROOT, runCli, startCli } from "../../test/support/cli.ts";
import { freePort } from "../../test/support/loopback.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { type Daemon, startDaemon } from "./daemon.ts";
import { privateCertificate } from "./tls.ts";

const NAME = "sleep.lab.example";
const PARTNER = "https://partner.example";
const home = scratchFolder();
const { authority, certificate, key } = privateCertificate(home, NAME);
const port = await freePort();
const tlsPort = await freePort();
const publicUrl = `https://${NAME}:${tlsPort}`;
const night = await studyBytes(50);

let nginx: Daemon;
let server: AsyncDisposable & { url: string; apiKey: string; adminKey: string; runnerKey: string };

async function serve(state: string): Promise<typeof server> {
  const flags = ["--port", port, "--state", state, "--model", "untrained", "--var", `CORS_ORIGINS=${PARTNER}`];
  const child = startCli(["serve", "--public-url", publicUrl, "--json", ...flags.map(String)], { home });
  child.stderr.pipe(process.stderr);
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  return { ...JSON.parse(line), [Symbol.asyncDispose]: () => child.kill() && exited };
}

/** The page's configuration, with nothing changed but the ports and paths. */
function nginxConfiguration(): string {
  const site = readFileSync(join(ROOT, "docs/server.md"), "utf8")
    .match(/```nginx\n(.*?)```/s)[1]
    .replace("listen 443", `listen 127.0.0.1:${tlsPort}`)
    .replace("8787", String(port))
    .replace(/\/etc\/ssl\/certs\/[^;]+/, certificate)
    .replace(/\/etc\/ssl\/private\/[^;]+/, key)
    .replace("/var/log/nginx", home);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${home}/${kind};`,
  );
  return `daemon off; pid ${home}/nginx.pid; events {} http { access_log off; ${folders.join(" ")}\n${site} }`;
}

beforeAll(async () => {
  server = await serve("state");
  writeFileSync(join(home, "nginx.conf"), nginxConfiguration());
  nginx = await startDaemon(["nginx", "-e", "stderr", "-c", join(home, "nginx.conf")], tlsPort);
});
afterAll(() => Promise.all([nginx?.[Symbol.asyncDispose](), server?.[Symbol.asyncDispose]()]));

/** One request through nginx, with its path exactly as it is given. */
async function ask(line: string, headers: Record<string, string> = {}, body?: string | Uint8Array) {
  const [method, path] = line.replace(publicUrl, "").split(" ");
  const target = { host: "127.0.0.1", port: tlsPort, servername: NAME, ca: readFileSync(authority) };
  const [response] = await once(request({ ...target, method, path, headers }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** A colleague's machine, whose resolver knows the server and whose store has the authority. */
const COLLEAGUE = {
  SSL_CERT_FILE: authority,
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(`
    import dns from "node:dns";
    const { lookup } = dns;
    dns.lookup = (_, ...rest) => lookup("127.0.0.1", ...rest);`)}`,
};

test("a colleague gets a key, and submits a night of two parts", async () => {
  const { stdout: apiKey } = await runCli(["keys", "create", "ward", "--url", server.url, "--key", server.adminKey], {
    home,
  });
  const args = ["submit", writeFile(home, "night.edf", night), "--url", publicUrl, "--key", apiKey, "--out", "results"];
  const { code, stdout, stderr } = await runCli(args, { home, env: COLLEAGUE });
  expect([code, stdout], stderr).toEqual([0, expect.stringContaining("1065 log-hazards")]);
  expect(readFileSync(join(home, "results/night/report.html"), "utf8")).toContain("<svg");
  const log = readFileSync(join(home, "sleepgate.log"), "utf8");
  expect([log.match(/"PUT \/storage\/.* 200/g).length, /signature/i.test(log)]).toEqual([2, false]);
});

test("the page asks for a key, and takes a night to its report", async () => {
  const args = [`--host-resolver-rules=MAP ${NAME} 127.0.0.1`, "--ignore-certificate-errors"];
  const browser = await launchChromium(...args);
  onTestFinished(() => browser.close());
  const { page } = await visit(browser, publicUrl);
  await page.getByLabel("API key or study token").fill(server.apiKey);
  await page.keyboard.press("Enter");
  await page.getByText("None yet").waitFor();
  await drop(page, writeFile(home, "night.edf", night));
  await button(page, "Analyse").click();
  await page.locator(".report").getByText("Untrained weights").first().waitFor();
  await button(page, "Download").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "report.html" }).click(),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toContain("<svg");
});

test("no key is in the page", async () => {
  const { body: page } = await ask("GET /");
  const script = await ask(`GET ${/<script[^>]* src="\.?([^"]+)"/.exec(page)[1]}`);
  expect(script.status).toBe(200);
  for (const secret of [server.apiKey, server.adminKey, server.runnerKey])
    expect(page + script.body).not.toContain(secret);
});

test.each([
  "/cdn-cgi/local/scheduled",
  "/cdn-cgi/handler/scheduled",
  "/cdn-cgi/local/explorer",
  "/cdn-cgi/local/r2/s3/sleepgate",
  "/__cf_local/imagedelivery/a",
  "//cdn-cgi/local/scheduled",
  "/v1/../cdn-cgi/local/scheduled",
  "/v1/%2e%2e/cdn-cgi/local/scheduled",
  "/storage/../cdn-cgi/local/scheduled?X-Amz-Signature=a",
  "/storage/sleepgate",
])("%s is not passed on", async (path) => {
  const { status, body } = await ask(`GET ${path}`, { host: "localhost" });
  expect([status, JSON.parse(body).detail]).toEqual([404, "There is no such route."]);
});

test("the runtime's own headers, and storage's, are not passed on", async () => {
  const steering = { "mf-original-url": "http://localhost/cdn-cgi/local/scheduled", "mf-route-override": "other" };
  expect(await ask("GET /v1/service", steering)).toMatchObject({
    status: 200,
    body: expect.stringContaining("publicTier"),
  });

  const small = await studyBytes(1);
  const { upload } = await createClient({ url: server.url, key: server.apiKey }).studies.create(small);
  const { url } = upload.parts[0];
  const stored = await ask(`PUT ${url}`, { "x-amz-copy-source": "/sleepgate/absent", origin: PARTNER }, small);
  expect(stored).toMatchObject({ status: 200, headers: { "access-control-allow-origin": PARTNER } });
  expect((await ask(`OPTIONS ${url}`, { origin: "https://other.example" })).headers).not.toHaveProperty(
    "access-control-allow-origin",
  );
  expect((await ask(`PUT ${url.replace("partNumber=1", "partNumber=2")}`, {}, small)).status).toBe(403);
});

test("a copy of the state folder serves the same results to the same key", async () => {
  const { studies } = createClient({ url: server.url, key: server.apiKey });
  const { id } = (await studies.list()).studies.find(({ status }) => status === "succeeded");
  const result = await studies.result(id);
  await server[Symbol.asyncDispose]();
  cpSync(join(home, "state"), join(home, "restored"), { recursive: true });
  server = await serve("restored");
  expect(await studies.result(id)).toEqual(result);
});
