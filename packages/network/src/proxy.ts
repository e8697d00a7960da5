import { BlockList, isIP } from "node:net";
import { ConnectionError } from "./errors.ts";

export type Environment = Record<string, string | undefined>;

export const isProxyVariable = (name: string): boolean => /^(https?|no)_proxy$/i.test(name);

/** Without the brackets of an IPv6 address, or the last dot of a name. */
export const bareHost = ({ hostname }: URL): string => hostname.replace(/^\[|\]$|\.$/g, "");

export const portOf = ({ port, protocol }: URL): number => Number(port || (protocol === "https:" ? 443 : 80));

/** As curl reads them: the lower-case spelling comes first. */
const variable = (env: Environment, name: string): string => (env[name.toLowerCase()] || env[name] || "").trim();

function isInRange(address: string, range: string): boolean {
  const [network, bits] = range.split("/");
  const version = isIP(network);
  if (version === 0 || isIP(address) !== version) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const allBits = version === 4 ? 32 : 128;
  const ranges = new BlockList();
  ranges.addSubnet(network, /^\d+$/.test(bits) ? Math.min(Number(bits), allBits) : allBits, family);
  return ranges.check(address, family);
}

/** An entry of NO_PROXY is `*`, a name with all below it, an address or a range. A name or address may have a port. */
function isCoveredBy(url: URL, entry: string): boolean {
  const [, pattern = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(url)) return false;
  const host = bareHost(url);
  const wanted = pattern.replace(/^\*?\.|^\[|\]$|\.$/g, "");
  if (wanted === "*") return true;
  return isIP(host) ? isInRange(host, wanted) : `.${host}`.endsWith(`.${wanted}`);
}

const LOOPBACK = ["localhost", "127.0.0.0/8", "::1", "0.0.0.0"];

export const isLoopback = (url: URL): boolean => LOOPBACK.some((entry) => isCoveredBy(url, entry));

/** The proxy that HTTPS_PROXY or HTTP_PROXY names for a URL, or null if there is none or NO_PROXY spares the URL. */
export function proxyFor(url: URL, env: Environment = process.env): URL | null {
  const name = url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const value = variable(env, name);
  const spared =
    variable(env, "NO_PROXY")
      .toLowerCase()
      .match(/[^\s,;]+/g) ?? [];
  if (!value || spared.some((entry) => isCoveredBy(url, entry))) return null;
  const address = value.includes("://") ? value : `http://${value}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  const reason = `${name} is not an HTTP proxy's address. Write it as http://proxy.example.org:3128`;
  throw new ConnectionError(reason, { isLasting: true });
}

/** The same, but a process on this machine is always called directly: the call may bear a key, and no proxy can reach it. */
export function proxyUnlessLoopback(url: URL, env?: Environment): URL | null {
  return isLoopback(url) ? null : proxyFor(url, env);
}
