import { CreatePrediction, Prediction, PredictionPage } from "@sleepgate/schemas";
import type { Context } from "hono";
import * as z from "zod";
import { PageQuery } from "../db/page.ts";
import { listPredictions } from "../db/studies.ts";
import type { StudyRow } from "../db/study-row.ts";
import { notFound } from "../http/problem.ts";
import { type App, ById, ByName, json, jsonBody, originOf, route, router } from "../http/route.ts";
import { CancelAfter } from "../replicate/cancel-after.ts";
import { createPrediction } from "../replicate/create.ts";
import { pageLinks } from "../replicate/paging.ts";
import { describePrediction } from "../replicate/prediction.ts";
import { deadlineOf, waitForPrediction } from "../replicate/wait.ts";
import { cancelOverdue, cancelStudy } from "../studies/ending.ts";
import { ownedStudy } from "../studies/owned.ts";

export const predictions = router();
const tags = ["Replicate's protocol"];

/** ISO 8601 as milliseconds. A time with no zone is UTC, as the Worker's clock is. */
const Moment = z
  .union([z.iso.datetime({ offset: true, local: true }), z.iso.date()], "Expected ISO 8601, as in 2026-01-31T12:00:00Z")
  .transform((text) => Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text));

const PredictionQuery = PageQuery.extend({
  created_after: Moment.optional().describe("Only those created at or after this time"),
  created_before: Moment.optional().describe("Only those created before this time"),
});

async function ownedPrediction(c: Context<App>): Promise<StudyRow> {
  await cancelOverdue(c.env);
  const study = await ownedStudy(c);
  if (!study.prediction) throw notFound("prediction");
  return study;
}

for (const [path, params] of [
  ["/v1/predictions", undefined],
  ["/v1/models/{owner}/{name}/predictions", ByName],
  ["/v1/deployments/{owner}/{name}/predictions", ByName],
] as const) {
  predictions.openapi(
    route({
      method: "post",
      path,
      tags,
      summary: "Create a prediction",
      roles: ["partner"],
      maxBodyMiB: 16,
      request: {
        params,
        headers: z.object({
          prefer: z.string().optional().describe("wait, or wait=SECONDS, for up to a minute"),
          "cancel-after": CancelAfter.optional(),
        }),
        body: jsonBody(CreatePrediction),
      },
      responses: { 201: json(Prediction, "The prediction") },
    }),
    async (c) => {
      const model = params ? `${c.req.param("owner")}/${c.req.param("name")}` : "sleepgate/sleepfm";
      const { prefer, "cancel-after": cancelAfterSeconds } = c.req.valid("header");
      const order = {
        ...c.req.valid("json"),
        account: c.var.caller.account,
        origin: originOf(c),
        model,
        cancelAfterSeconds,
      };
      const { id, queued } = await createPrediction(c.env, order);
      c.executionCtx.waitUntil(queued);
      const deadlineMs = deadlineOf(prefer, c.var.arrivalMs);
      if (deadlineMs === null) await queued;
      return c.json(await waitForPrediction(c.env, id, deadlineMs ?? 0), 201);
    },
  );
}

predictions.openapi(
  route({
    method: "get",
    path: "/v1/predictions",
    tags,
    summary: "List predictions",
    roles: ["partner"],
    request: { query: PredictionQuery },
    responses: { 200: json(PredictionPage, "A page, newest first") },
  }),
  async (c) => {
    const { created_after: fromMs, created_before: untilMs, ...paging } = c.req.valid("query");
    await cancelOverdue(c.env);
    const page = await listPredictions(c.env.DB, c.var.caller.account, { ...paging, fromMs, untilMs });
    return c.json({ results: page.rows.map(describePrediction), ...pageLinks(c.req.url, page) }, 200);
  },
);

predictions.openapi(
  route({
    method: "get",
    path: "/v1/predictions/{id}",
    tags,
    summary: "Get a prediction",
    roles: ["partner"],
    request: { params: ById },
    responses: { 200: json(Prediction, "The prediction") },
  }),
  async (c) => c.json(describePrediction(await ownedPrediction(c)), 200),
);

predictions.openapi(
  route({
    method: "post",
    path: "/v1/predictions/{id}/cancel",
    tags,
    summary: "Cancel a prediction",
    roles: ["partner"],
    request: { params: ById },
    responses: { 200: json(Prediction, "The prediction") },
  }),
  async (c) => {
    await cancelStudy(c.env, await ownedPrediction(c));
    return c.json(describePrediction(await ownedPrediction(c)), 200);
  },
);
