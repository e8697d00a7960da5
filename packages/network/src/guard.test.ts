import type { RequestListener } from "node:http";
import { describe, expect, test, vi } from "vitest";
import { serveForwardProxy } from "../../../test/support/forward-proxy.ts";
import { serveLoopback } from "../../../test/support/loopback.ts";
import { guardedRoute } from "./guard.ts";
import { fetchGuarded, RefusedUrlError } from "./index.ts";
import { send } from "./send.ts";

const resolve = async (): Promise<string[]> => ["127.0.0.1"];
const redirectTo =
  (location: string): RequestListener =>
  (_, response) =>
    response.writeHead(302, { location }).end();

function get(url: string, allowed: string[]): Promise<Response> {
  return fetchGuarded(url, {}, { allowedHosts: allowed.map((each) => new URL(each).host), resolve });
}

test("connects to the address that passed the rule, without asking DNS again", async () => {
  await using server = await serveLoopback((request, response) => response.end(request.headers.host));
  const named = server.url.replace("127.0.0.1", "files.invalid");
  expect(await (await get(named, [named])).text()).toBe(new URL(named).host);
});

test("a loopback server is not contacted directly, by a name or by a redirect, unless it is allowed", async () => {
  const listener = vi.fn<RequestListener>((_, response) => response.end("night"));
  await using inner = await serveLoopback(listener);
  await using outer = await serveLoopback(redirectTo(inner.url));
  for (const url of [inner.url, inner.url.replace("127.0.0.1", "files.invalid"), outer.url]) {
    await expect(get(url, [outer.url])).rejects.toThrow(RefusedUrlError);
  }
  expect(listener).not.toHaveBeenCalled();
  expect(await (await get(outer.url, [outer.url, inner.url])).text()).toBe("night");
});

test.each([
  ["/again", "redirects more than 5 times"],
  ["http://", "it is not a URL"],
])("a redirect to %s is refused", async (location, reason) => {
  await using server = await serveLoopback(redirectTo(location));
  await expect(get(server.url, [server.url])).rejects.toThrow(reason);
});

describe("behind a proxy", () => {
  // Only the route is chosen here. Nothing connects to these addresses.
  const answers = { "public.invalid": ["1.2.3.4"], "mixed.invalid": ["1.2.3.4", "127.0.0.1"] };
  const proxy = new URL("http://127.0.0.1:9");
  const routeTo = (host: string, allowedHosts: string[] = []) =>
    guardedRoute(new URL(`https://${host}`), false, {
      allowedHosts,
      resolve: async (name) => answers[name] ?? [],
      env: { HTTPS_PROXY: proxy.href },
    });

  test("the rule holds, and only a host that the operator allows goes by name", async () => {
    expect(await routeTo("public.invalid")).toEqual({ proxy, addresses: ["1.2.3.4"] });
    await expect(routeTo("mixed.invalid")).rejects.toThrow("it leads to a private");
    await expect(routeTo("unknown.invalid")).rejects.toThrow("cannot be looked up here");
    expect(await routeTo("unknown.invalid", ["unknown.invalid"])).toEqual({ proxy });
  });

  test("the proxy is asked for the address that passed, and the server for its name", async () => {
    await using server = await serveLoopback((request, response) => response.end(request.headers.host));
    await using tunnels = await serveForwardProxy({ tunnelPort: Number(new URL(server.url).port) });
    const route = { proxy: new URL(tunnels.url), addresses: ["::1", "127.0.0.1"] };
    expect(await (await send(new URL("http://files.invalid:9"), {}, route)).text()).toBe("files.invalid:9");
    expect(tunnels.asked).toEqual(["CONNECT 127.0.0.1:9"]);
  });
});
