import { expect, test } from "vitest";
import { proxyFor, proxyUnlessLoopback } from "./proxy.ts";

const HTTPS_PROXY = "http://proxy.example:3128";

test.each([
  ["https://lab.example", "", true],
  ["https://lab.example", "*", false],
  ["https://lab.example", "localhost, LAB.example", false],
  ["https://a.lab.example", "lab.example", false],
  ["https://a.lab.example.", ".lab.example", false],
  ["https://a.lab.example", "x;*.lab.example", false],
  ["https://otherlab.example", "lab.example", true],
  ["https://lab.example", "lab.example:443", false],
  ["https://lab.example:8443", "lab.example:443", true],
  ["https://10.1.2.3", "10.0.0.0/8", false],
  ["https://11.1.2.3", "10.0.0.0/8,2.3", true],
  ["https://10.1.2.3", "10.1.2.3", false],
  ["https://[fd00::1]", "fd00::/8", false],
  ["https://[fd00::1]:8443", "[fd00::1]:8443", false],
])("%s with NO_PROXY=%j has a proxy: %s", (url, NO_PROXY, hasProxy) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY, NO_PROXY }) !== null).toBe(hasProxy);
});

test("each scheme has its own variable, in either case, and the proxy's scheme may be left out", () => {
  const env = { HTTPS_PROXY, https_proxy: " lower.example:8080 " };
  expect(proxyFor(new URL("https://lab.example"), env)?.href).toBe("http://lower.example:8080/");
  expect(proxyFor(new URL("http://lab.example"), env)).toBeNull();
});

test("a value that is no HTTP proxy is named, and not quoted", () => {
  const find = () => proxyFor(new URL("https://lab.example"), { HTTPS_PROXY: "socks5://lab:secret@proxy.example" });
  expect(find).toThrow(/^HTTPS_PROXY is not an HTTP proxy's address(?!.*secret)/);
});

test.each(["localhost", "127.0.0.1", "127.8.8.8", "[::1]"])("a service on %s is called directly", (host) => {
  expect(proxyUnlessLoopback(new URL(`https://${host}`), { HTTPS_PROXY, NO_PROXY: "lab.example" })).toBeNull();
});
