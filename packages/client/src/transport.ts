import { InputError } from "@sleepgate/edf-core";
import type * as z from "zod";
import { ApiError, errorOf, unreachable } from "./errors.ts";
import { type RetryOptions, retrying } from "./retry.ts";

/** Which service to call, as whom, and how patiently. */
export interface ClientOptions extends Omit<RetryOptions, "signal"> {
  url: string;
  /** An API key, a study token or the admin key. The public tier needs none. */
  key?: string;
  /** In place of the default, which in Node honours `HTTPS_PROXY`, `NO_PROXY` and the system's certificates. */
  fetch?: typeof fetch;
}

/** What every call takes. */
export interface CallOptions {
  signal?: AbortSignal;
}

interface Call extends RetryOptions {
  body?: unknown;
  headers?: Record<string, string>;
}

/** Long enough for one part on a slow line. A connection that died in silence is then tried again. */
const TIMEOUT_MS = 15 * 60_000;

export class Transport {
  readonly url: string;
  readonly #options: ClientOptions;
  /** The public tier's tokens, by study. */
  readonly tokens = new Map<string, string>();

  constructor(options: ClientOptions) {
    if (!/^https?:\/\//i.test(options.url) || !URL.canParse(options.url)) {
      throw new InputError("bad-url", `"${options.url}" is not a service's address. Give one like https://host.`);
    }
    const key = options.key?.trim();
    if (key && /[^\x21-\x7e]/.test(key)) {
      throw new InputError("bad-key", "The key holds a character that no key has. Copy it again.");
    }
    this.url = options.url.replace(/(\/v1)?\/*([?#].*)?$/, "");
    this.#options = { ...options, key };
  }

  /** One try, with the whole body read, so that a reply that breaks off counts as a lost connection. */
  async send(url: string, init: RequestInit): Promise<{ bytes: Uint8Array<ArrayBuffer>; headers: Headers }> {
    const { fetch: request = fetch } = this.#options;
    const signal = AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(init.signal ? [init.signal] : [])]);
    try {
      const response = await request(url, { ...init, signal });
      if (!response.ok) throw await errorOf(response, url);
      return { bytes: new Uint8Array(await response.arrayBuffer()), headers: response.headers };
    } catch (error) {
      init.signal?.throwIfAborted();
      if (error instanceof ApiError) throw error;
      throw unreachable(url, error);
    }
  }

  retrying<T>(attempt: () => Promise<T>, { signal, retries = this.#options.retries }: RetryOptions): Promise<T> {
    return retrying(attempt, { ...this.#options, signal, retries });
  }

  async call<T>(method: string, path: string, reply: z.ZodType<T>, call: Call = {}): Promise<T> {
    const { body, headers, signal } = call;
    const key = this.#options.key || this.tokens.get(path.split(/[/?]/)[3]);
    const init = {
      method,
      signal,
      body: body === undefined ? undefined : JSON.stringify(body),
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(body !== undefined && { "content-type": "application/json" }),
        ...headers,
      },
    };
    const { bytes } = await this.retrying(() => this.send(this.url + path, init), call);
    try {
      return reply.parse(bytes.length > 0 ? JSON.parse(new TextDecoder().decode(bytes)) : undefined);
    } catch {
      const detail = `${this.url} does not answer as this version of Sleepgate does. Check the address.`;
      throw new ApiError({ status: 502, code: "bad-reply", detail });
    }
  }
}

export const studyPath = (id: string): string => `/v1/studies/${encodeURIComponent(id)}`;
