import * as z from "zod";
import { SECOND } from "../time.ts";
import { USER_AGENT } from "./user-agent.ts";

const RECORD_TYPES = { A: 1, AAAA: 28 } as const;
const NO_ERROR = 0;
const NO_SUCH_NAME = 3;

const DnsReply = z.object({
  Status: z.literal([NO_ERROR, NO_SUCH_NAME]),
  Answer: z.array(z.object({ type: z.int(), data: z.string() })).default([]),
});

/** By DNS over HTTPS, the only kind a Worker has. Throws unless both kinds of record could be looked up. */
export async function resolveHost(dnsUrl: string, name: string): Promise<string[]> {
  const lookups = Object.entries(RECORD_TYPES).map(async ([type, code]) => {
    const response = await fetch(`${dnsUrl}?${new URLSearchParams({ name, type })}`, {
      headers: { accept: "application/dns-json", ...USER_AGENT },
      signal: AbortSignal.timeout(5 * SECOND),
    });
    const { Answer } = DnsReply.parse(await response.json());
    return Answer.filter((record) => record.type === code).map(({ data }) => data);
  });
  return (await Promise.all(lookups)).flat();
}
