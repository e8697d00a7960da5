// A hospital's way out: Debian's tinyproxy with a password, and a mirror whose certificate is from a private authority.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { blobId, PATHS, SOURCE_FILES } from "../../packages/sleepfm/src/bundle/release.ts";
import { sourceFiles } from "../../packages/sleepfm/src/checkpoint/checkpoint.fixture.ts";
import { type Finished, finished, ROOT, runCli } from "../../test/support/cli.ts";
import { freePort, sendFile } from "../../test/support/loopback.ts";
import { scratchFolder } from "../../test/support/scratch.ts";
import { type Daemon, startDaemon } from "./daemon.ts";
import { privateCertificate } from "./tls.ts";

const scratch = scratchFolder();
const { authority, certificate, key } = privateCertificate(scratch, "localhost");
const files = sourceFiles();
const served = new Map(SOURCE_FILES.map((file) => [`/sleepfm/${PATHS[file]}`, files[file]]));

/** It breaks off the first answer for every file. */
const mirror = createServer({ cert: readFileSync(certificate), key: readFileSync(key) }, (request, response) => {
  const file = served.get(request.url);
  if (file) sendFile(request, response, file, request.headers.range ? undefined : file.length >> 1);
  else response.writeHead(200).end(JSON.stringify({ publicTier: true, recordingDays: 1 }));
});
let proxy: Daemon;
let proxyUrl: string;
let mirrorHost: string;

beforeAll(async () => {
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  const mirrorPort = (mirror.address() as AddressInfo).port;
  const port = await freePort();
  const settings = [`Port ${port}`, "Listen 127.0.0.1", "BasicAuth lab secret", `ConnectPort ${mirrorPort}`];
  writeFileSync(join(scratch, "tinyproxy.conf"), `${settings.join("\n")}\n`);
  proxy = await startDaemon(["tinyproxy", "-d", "-c", join(scratch, "tinyproxy.conf")], port);
  proxyUrl = `http://lab:secret@127.0.0.1:${port}`;
  mirrorHost = `localhost:${mirrorPort}`;
});
afterAll(() => Promise.all([proxy?.[Symbol.asyncDispose](), mirror.close()]));

const requestsToProxy = (): string[] =>
  Array.from(proxy.output().matchAll(/Request \(file descriptor \d+\): (\S+ \S+)/g), ([, request]) => request);

function hospital(): NodeJS.ProcessEnv {
  return {
    SLEEPGATE_MODEL_URL: `https://${mirrorHost}`,
    HTTPS_PROXY: proxyUrl,
    HTTP_PROXY: proxyUrl,
    NO_PROXY: ".hospital.example",
    // The system's store, and not Node's own variable.
    SSL_CERT_FILE: authority,
    NODE_EXTRA_CA_CERTS: "",
  };
}

/** The released files cannot be made up, so the process is told to expect the mirror's. */
function pinToMirror(): string {
  const release = pathToFileURL(join(ROOT, "packages/sleepfm/src/bundle/release.ts"));
  const blobIds = Object.fromEntries(SOURCE_FILES.map((file) => [file, blobId(files[file])]));
  const script = `import { RELEASE } from "${release}"; RELEASE.blobIds = ${JSON.stringify(blobIds)};`;
  writeFileSync(join(scratch, "pin.mjs"), script);
  return `--import=${join(scratch, "pin.mjs")}`;
}

test("npm start gets its model through the proxy, and sends it nothing else", async () => {
  const home = mkdtempSync(join(scratch, "home-"));
  const env = { ...process.env, ...hospital(), SLEEPGATE_HOME: home, NODE_OPTIONS: pinToMirror() };
  const { code, stdout, stderr } = await finished(
    spawn("npm", ["--silent", "--prefix", ROOT, "start"], { cwd: home, env }),
  );
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/Model .* released weights/);
  expect(new Set(requestsToProxy())).toEqual(new Set([`CONNECT ${mirrorHost}`]));
});

const pull = (changes: NodeJS.ProcessEnv): Promise<Finished> =>
  runCli(["model", "pull"], { home: mkdtempSync(join(scratch, "home-")), env: { ...hospital(), ...changes } });

test.each([
  ["its certificate is not trusted", () => ({ SSL_CERT_FILE: "" })],
  [
    "its certificate is for another name",
    () => ({ SLEEPGATE_MODEL_URL: `https://${mirrorHost.replace("localhost", "127.0.0.1")}` }),
  ],
  ["wants a valid user name and password", () => ({ HTTPS_PROXY: proxyUrl.replace("lab:secret@", "") })],
  ["would not connect to it (403)", () => ({ SLEEPGATE_MODEL_URL: "https://localhost:9" })],
  ["cannot be reached: the connection was refused", () => ({ HTTPS_PROXY: "lab:secret@127.0.0.1:9" })],
])("a pull that fails says that %s", async (cause, changes) => {
  const { code, stderr } = await pull(changes());
  expect([code, stderr.includes("secret"), stderr]).toEqual([2, false, expect.stringContaining(cause)]);
});

test("NO_PROXY spares the mirror, and NODE_EXTRA_CA_CERTS serves as the system's store does", async () => {
  const asked = requestsToProxy().length;
  const { code, stderr } = await pull({
    NO_PROXY: "localhost",
    SSL_CERT_FILE: "",
    NODE_EXTRA_CA_CERTS: authority,
    NODE_OPTIONS: pinToMirror(),
  });
  expect([code, requestsToProxy().length], stderr).toEqual([0, asked]);
});

test("the library and the client get through, and leave the process's own fetch as it was", async () => {
  const script = `
    import { loadModel } from "sleepgate";
    import { createClient } from "sleepgate/client";
    const url = process.env.SLEEPGATE_MODEL_URL;
    console.log((await loadModel().catch((error) => error)).message);
    console.log((await createClient({ url }).service()).publicTier);
    console.log((await fetch(url).catch((error) => error)).cause.code);`;
  const env = { ...process.env, ...hospital(), SLEEPGATE_HOME: mkdtempSync(join(scratch, "home-")) };
  const { stdout, stderr } = await finished(spawn(process.execPath, ["-e", script], { cwd: ROOT, env }));
  expect(stdout, stderr).toMatch(/its hash is .*\ntrue\nUNABLE_TO_VERIFY_LEAF_SIGNATURE\n$/);
});
