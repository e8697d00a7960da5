// What `import ... from "sleepgate/client"` gives in Node, where `fetch` alone would not get out of a hospital.
import { fetchForClient, isProxyVariable, isUntrustedCertificate } from "@sleepgate/network";
import { type Client, type ClientOptions, createClient as createPortableClient } from "./client.ts";

export * from "./client.ts";

/** The process's own `fetch`, which a program may have configured, serves wherever it can. */
const fetchInNode: typeof fetch = (url, init) => {
  const hasProxy = Object.entries(process.env).some(([name, value]) => value && isProxyVariable(name));
  if (hasProxy) return fetchForClient(url, init);
  return fetch(url, init).catch((error) =>
    isUntrustedCertificate(error) ? fetchForClient(url, init) : Promise.reject(error),
  );
};

export function createClient(options: ClientOptions): Client {
  return createPortableClient({ ...options, fetch: options.fetch ?? fetchInNode });
}
