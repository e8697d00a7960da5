import { text } from "node:stream/consumers";
import { afterEach, expect, test, vi } from "vitest";
import { serveForwardProxy } from "../../../test/support/forward-proxy.ts";
import { freePort, serveLoopback } from "../../../test/support/loopback.ts";
import { fetchOutward, fetchService } from "./index.ts";

afterEach(() => vi.unstubAllEnvs());

const echo = () =>
  serveLoopback(async (request, response) =>
    response.end(JSON.stringify({ ...request.headers, body: await text(request) })),
  );

test("a request says who sends it, and how long its body is", async () => {
  await using server = await echo();
  for (const body of ["night", new TextEncoder().encode("night"), new Blob(["night"])]) {
    expect(await (await fetchService(server.url, { method: "PUT", body })).json()).toMatchObject({
      "user-agent": expect.stringMatching(/^sleepgate\/\d/),
      "content-length": "5",
      body: "night",
    });
  }
});

test("a key does not follow a redirect to another origin", async () => {
  await using other = await echo();
  await using server = await serveLoopback((_, response) => response.writeHead(302, { location: other.url }).end());
  const response = await fetchOutward(server.url, { headers: { authorization: "Bearer key", range: "bytes=1-" } });
  const { authorization, range } = await response.json();
  expect([response.redirected, authorization, range]).toEqual([true, undefined, "bytes=1-"]);
});

test("an outward call goes to the proxy with its password, and a call to a local service does not", async () => {
  await using server = await echo();
  await using proxy = await serveForwardProxy({ password: "p@ss" });
  vi.stubEnv("HTTP_PROXY", proxy.url.replace("//", "//lab:p%40ss@"));
  expect(await (await fetchOutward(`${server.url}/a?b`)).text()).toBe("proxied");
  expect(await (await fetchService(server.url)).json()).not.toHaveProperty("proxy-authorization");
  expect(proxy.asked).toEqual([`GET ${server.url}/a?b`]);
});

test("a failure names the proxy and its cause, and no password or path", async () => {
  await using strict = await serveForwardProxy({ password: "right" });
  await using closed = await serveForwardProxy();
  const failureWith = async (proxy: string, scheme = "https") => {
    vi.stubEnv(`${scheme.toUpperCase()}_PROXY`, proxy);
    const { message, isLasting } = await fetchOutward(`${scheme}://localhost/token`).catch((error) => error);
    expect(message).not.toMatch(/wrong|token/);
    return `${isLasting ? "lasting" : "passing"}: ${message}`;
  };
  const wrongPassword = strict.url.replace("//", "//lab:wrong@");
  expect(await failureWith(wrongPassword)).toMatch(/^lasting: the proxy 127.0.0.1:\d+ wants a valid user name/);
  expect(await failureWith(wrongPassword, "http")).toMatch(/^lasting: the proxy .* \(407\)/);
  expect(await failureWith(closed.url)).toMatch(/^lasting: the proxy .* would not connect to it \(403\)/);
  expect(await failureWith(`127.0.0.1:${await freePort()}`)).toMatch(/^passing: the proxy .* was refused/);
});

test("a signal ends a request that waits for its answer, or for its body, with the signal's reason", async () => {
  await using server = await serveLoopback((request, response) => request.url === "/begun" && response.write("a"));
  await expect(fetchOutward(server.url, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  const stop = new AbortController();
  const body = (await fetchOutward(`${server.url}/begun`, { signal: stop.signal })).text();
  stop.abort(new Error("Enough"));
  await expect(body).rejects.toThrow("Enough");
});
