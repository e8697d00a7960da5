import { app } from "./app.ts";
import { runChores } from "./cron.ts";
import { problemResponse } from "./http/problem.ts";
import { type Bindings, configure, type Delivery, type Edge } from "./settings.ts";
import { deliverWebhook } from "./webhooks/deliver.ts";

/** A request that came through the gateway of `serve --public-url` gets its public address back, for the answer's links. */
function asCallerSent(request: Request, { PUBLIC_URL }: Edge): Request {
  if (!PUBLIC_URL || !request.headers.has("x-forwarded-host")) return request;
  const { pathname, search } = new URL(request.url);
  return new Request(PUBLIC_URL + pathname + search, request);
}

export default {
  async fetch(request, bindings, context): Promise<Response> {
    try {
      const edge = configure(bindings);
      return await app.fetch(asCallerSent(request, edge), edge, context);
    } catch (error) {
      return problemResponse(error);
    }
  },

  async queue({ messages }, bindings): Promise<void> {
    // A short job's two webhooks can come in one batch, and must keep their order.
    for (const event of ["start", "completed"]) {
      const due = messages.filter(({ body }) => (body.event ?? "completed") === event);
      await Promise.all(due.map((message) => deliverWebhook(configure(bindings), message)));
    }
  },

  async scheduled(_, bindings): Promise<void> {
    await runChores(configure(bindings));
  },
} satisfies ExportedHandler<Bindings, Delivery>;
