import {
  type ApiKey,
  CreatedKey,
  type CreateToken,
  KeyList,
  ServiceInfo,
  StudyToken,
  Usage,
  WebhookSecret,
} from "@sleepgate/schemas";
import * as z from "zod";
import { Studies } from "./studies.ts";
import { type ClientOptions, Transport } from "./transport.ts";

/** A service's API, as `createClient` gives it. */
export interface Client {
  /** Upload, follow, fetch and erase studies. */
  studies: Studies;
  /** A token lets a browser create, upload and read one study. */
  tokens: { create(options?: CreateToken): Promise<StudyToken> };
  /** These need the admin key. */
  keys: {
    create(account: string): Promise<CreatedKey>;
    list(account?: string): Promise<ApiKey[]>;
    revoke(id: string): Promise<void>;
  };
  /** What this account has had analysed, and its quota. */
  usage(): Promise<Usage>;
  /** The `whsec_` secret that this account's webhooks are signed with. */
  webhookSecret(): Promise<string>;
  /** Needs no key. */
  service(): Promise<ServiceInfo>;
}

/**
 * A client of one service, for browsers and Node. It retries what may pass, and sends nothing until it is called.
 *
 * @example
 * const client = createClient({ url: "http://127.0.0.1:8787", key: process.env.SLEEPGATE_KEY });
 * const result = await client.studies.analyze(await openAsBlob("night.edf"));
 */
export function createClient(options: ClientOptions): Client {
  const transport = new Transport(options);
  return {
    studies: new Studies(transport),
    tokens: { create: (body = {}) => transport.call("POST", "/v1/tokens", StudyToken, { body }) },
    keys: {
      create: (account) => transport.call("POST", "/v1/keys", CreatedKey, { body: { account } }),
      async list(account) {
        const query = account ? `?${new URLSearchParams({ account })}` : "";
        return (await transport.call("GET", `/v1/keys${query}`, KeyList)).keys;
      },
      revoke: (id) => transport.call("DELETE", `/v1/keys/${encodeURIComponent(id)}`, z.undefined()),
    },
    usage: () => transport.call("GET", "/v1/usage", Usage),
    webhookSecret: async () => (await transport.call("GET", "/v1/webhooks/default/secret", WebhookSecret)).key,
    service: () => transport.call("GET", "/v1/service", ServiceInfo),
  };
}
