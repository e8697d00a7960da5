import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { finished, ROOT } from "../support/cli.ts";
import { serveForwardProxy } from "../support/forward-proxy.ts";
import { serveLoopback } from "../support/loopback.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();

test("npm start takes a synthetic study through the service, with untrained weights when the download fails", async () => {
  await using mirror = await serveLoopback((_, response) => response.writeHead(404).end());
  await using proxy = await serveForwardProxy();
  // Neither spares 127.0.0.1, on which the service's parts call each other.
  const proxies = { HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url, NO_PROXY: "localhost" };
  const mirrorUrl = mirror.url.replace("127.0.0.1", "localhost");
  const env = { ...process.env, ...proxies, SLEEPGATE_HOME: home, SLEEPGATE_MODEL_URL: mirrorUrl };
  const { code, stdout, stderr } = await finished(
    spawn("npm", ["--silent", "--prefix", ROOT, "start"], { cwd: home, env }),
  );
  expect([code, proxy.asked], stderr).toEqual([0, []]);
  expect(stderr).toMatch(/answered 404.*\n.*Going on with UNTRAINED weights/);
  expect(stdout).toMatch(
    /^UNTRAINED.*\nRecording.*2 h 00 min.*\nBreathing.*Written to \S*sleepgate-results\/sample\n$/s,
  );
  const result = JSON.parse(readFileSync(join(home, "sleepgate-results/sample/result.json"), "utf8"));
  expect(result).toMatchObject({
    model: { weights: "untrained" },
    sleep: { source: "scoring" },
    conditions: { length: 1065 },
  });
});

test("a flag that npm kept for itself is refused, and not ignored", async () => {
  const env = { ...process.env, SLEEPGATE_HOME: home };
  const { code, stderr } = await finished(
    spawn("npm", ["--silent", "--prefix", ROOT, "start", "--age=57"], { cwd: home, env }),
  );
  expect([code, stderr]).toEqual([2, expect.stringContaining("npm kept --age")]);
});
