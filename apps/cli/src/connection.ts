import type { Client, ClientOptions } from "@sleepgate/client";
import { InputError } from "@sleepgate/edf-core";
import { type Command, Option } from "commander";

export interface ConnectionFlags {
  url: string;
  key?: string;
}

export function addConnectionFlags(command: Command, key: { variable: string; description: string }): Command {
  return command
    .addOption(new Option("--url <url>", "the service's address").env("SLEEPGATE_URL").makeOptionMandatory())
    .addOption(new Option("--key <key>", key.description).env(key.variable));
}

/** Runs `work` with a client. What the service refuses, such as a wrong key, is the user's to mend. */
export async function withClient<T>(
  { url, key, retries }: ClientOptions,
  work: (client: Client) => Promise<T>,
): Promise<T> {
  const { ApiError, createClient } = await import("@sleepgate/client");
  const { fetchForClient } = await import("@sleepgate/network");
  try {
    return await work(createClient({ url, key, retries, fetch: fetchForClient }));
  } catch (error) {
    const isRefusal = error instanceof ApiError && [400, 401, 403, 404, 413, 422].includes(error.status);
    throw isRefusal ? new InputError(error.code, error.message, { cause: error }) : error;
  }
}
