import { ServiceVariables } from "@sleepgate/schemas";
import * as z from "zod";
import { Refusal } from "./http/problem.ts";

const Secret = z.string().min(32);

/** The Worker's secrets and variables. No secret has a default. */
export const Settings = z
  .object({
    ADMIN_KEY: Secret,
    RUNNER_KEY: Secret,
    STATS_KEY: Secret,
    SIGNING_KEY: Secret,
    R2_ACCESS_KEY_ID: z.string().min(1),
    R2_SECRET_ACCESS_KEY: z.string().min(1),
    /** A path stands for the Worker's own origin, which is where local R2 listens. */
    R2_ENDPOINT: z.string().regex(/^(https?:\/)?\/[^\s;,]+$/),
    /** Set by `serve --public-url`, whose gateway passes /storage on to local R2. */
    PUBLIC_URL: z.url().optional(),
    R2_BUCKET: z.string().min(1).default("sleepgate"),
    ...ServiceVariables.shape,
  })
  .superRefine((settings, context) => {
    const names = ["ADMIN_KEY", "RUNNER_KEY", "STATS_KEY", "SIGNING_KEY"] as const;
    for (const name of names.filter((one) =>
      names.some((other) => other !== one && settings[other] === settings[one]),
    )) {
      context.addIssue({ code: "custom", path: [name], message: "Shared with another secret" });
    }
  });
export type Settings = z.infer<typeof Settings>;

/** Only a prediction has a `start`. */
export type WebhookEvent = "start" | "completed";

/** What goes through the queue. Older Workers left out the event, which was always `completed`. */
export interface Delivery {
  version: 1;
  studyId: string;
  event?: WebhookEvent;
}

export interface Bindings {
  DB: D1Database;
  RESULTS: KVNamespace;
  STORAGE: R2Bucket;
  WEBHOOKS: Queue<Delivery>;
  ACCOUNT_RATE: RateLimit;
  ADDRESS_RATE: RateLimit;
  ASSETS?: Fetcher;
}

/** All that the Worker's code may touch. */
export type Edge = Bindings & Settings;

const known = new WeakMap<Bindings, Edge>();

export function configure(bindings: Bindings): Edge {
  const earlier = known.get(bindings);
  if (earlier) return earlier;
  const { data, error } = Settings.safeParse(bindings);
  if (error) {
    const names = [...new Set(error.issues.map(({ path }) => path[0]))].join(", ");
    throw new Refusal(
      503,
      "not-configured",
      `The operator must set or mend ${names}. Keys must differ and have at least 32 characters.`,
    );
  }
  const edge = { ...bindings, ...data };
  known.set(bindings, edge);
  return edge;
}
