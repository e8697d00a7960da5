import { app } from "./app.ts";
import { runChores } from "./cron.ts";
import { problemResponse } from "./http/problem.ts";
import { type Bindings, configure, type Delivery } from "./settings.ts";
import { deliverWebhook } from "./webhooks/deliver.ts";

export default {
  async fetch(request, bindings, context): Promise<Response> {
    try {
      return await app.fetch(request, configure(bindings), context);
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
