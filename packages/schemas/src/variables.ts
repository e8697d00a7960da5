import * as z from "zod";

const list = z
  .string()
  .default("")
  .transform((text) => text.split(/[\s,]+/).filter(Boolean));
const amount = (fallback: number): z.ZodType<number> => z.coerce.number().positive().default(fallback);

/** A deploy keeps earlier values, so there must be one that means off. Not 0, which could also mean "at once". */
const daysOrOff = z.preprocess(
  (value) => (value === "off" || value === "" ? undefined : value),
  z.coerce.number("Expected a number of days, or off").positive("Expected more than 0 days, or off").optional(),
);

/** As a browser names a page's origin: in lower case, with no path and no default port. */
const originOf = (entry: string): string =>
  /^https?:/i.test(entry) && URL.canParse(entry) ? new URL(entry).origin : entry;

/** What an operator may choose about a service. The values arrive as text. */
export const ServiceVariables = z.object({
  CORS_ORIGINS: list.transform((entries) => entries.map(originOf)),
  ALLOWED_HOSTS: list,
  DNS_URL: z.url().default("https://cloudflare-dns.com/dns-query"),
  PUBLIC_TIER: z.union([z.boolean(), z.stringbool()]).default(false),
  PUBLIC_STUDIES_PER_ADDRESS: amount(5),
  PUBLIC_STUDIES_PER_DAY: amount(200),
  PUBLIC_MAX_BYTES: amount(2 * 2 ** 30),
  MAX_OPEN_STUDIES: amount(2000),
  MAX_OPEN_BYTES: amount(2 ** 40),
  LEASE_SECONDS: amount(60),
  RETRY_SECONDS: amount(10),
  URL_SECONDS: z.coerce.number().int().min(1).max(86_400).default(900),
  UPLOAD_HOURS: amount(24),
  RECORDING_DAYS: z.coerce.number().nonnegative().default(7),
  RESULT_DAYS: daysOrOff,
});
