import { CreatePrediction, Prediction, PredictionPage } from "@sleepgate/schemas";
import type { Context } from "hono";
import * as z from "zod";
import { PageQuery } from "../db/page.ts";
import { listPredictions } from "../db/studies.ts";
import type { StudyRow } from "../db/study-row.ts";
import { notFound } from "../http/problem.ts";
import { type App, ById, ByName, json, jsonBody, originOf, route, router } from "../http/route.ts";
import { createPrediction } from "../replicate/create.ts";
import { pageLinks } from "../replicate/paging.ts";
import { describePrediction } from "../replicate/prediction.ts";
import { deadlineOf, waitForPrediction } from "../replicate/wait.ts";
import { cancelStudy } from "../studies/ending.ts";
import { ownedStudy } from "../studies/owned.ts";

export const predictions = router();
const tags = ["Replicate's protocol"];

async function ownedPrediction(c: Context<App>): Promise<StudyRow> {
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
        headers: z.object({ prefer: z.string().optional().describe("wait, or wait=SECONDS, for up to a minute") }),
        body: jsonBody(CreatePrediction),
      },
      responses: { 201: json(Prediction, "The prediction") },
    }),
    async (c) => {
      const model = params ? `${c.req.param("owner")}/${c.req.param("name")}` : "sleepgate/sleepfm";
      const order = { ...c.req.valid("json"), account: c.var.caller.account, origin: originOf(c), model };
      const { id, queued } = await createPrediction(c.env, order);
      c.executionCtx.waitUntil(queued);
      const deadlineMs = deadlineOf(c.req.valid("header").prefer, c.var.arrivalMs);
      if (deadlineMs === null) await queued;
      return c.json(await waitForPrediction(c.env.DB, id, deadlineMs ?? 0), 201);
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
    request: { query: PageQuery },
    responses: { 200: json(PredictionPage, "A page, newest first") },
  }),
  async (c) => {
    const page = await listPredictions(c.env.DB, c.var.caller.account, c.req.valid("query"));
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
