import { Result, Study, StudyPage } from "@sleepgate/schemas";
import { PageQuery } from "../db/page.ts";
import { findStudy, listStudies } from "../db/studies.ts";
import { describeStudy } from "../db/study-row.ts";
import { notFound } from "../http/problem.ts";
import { ById, json, route, router } from "../http/route.ts";
import { readResult } from "../storage/results.ts";
import { cancelStudy, eraseStudy } from "../studies/ending.ts";
import { OWNERS, ownedStudy, winningAttempt } from "../studies/owned.ts";

export const studies = router();
const tags = ["Studies"];

studies.openapi(
  route({
    method: "get",
    path: "/v1/studies",
    tags,
    summary: "List the account's studies, or a token's one",
    roles: OWNERS,
    request: { query: PageQuery },
    responses: { 200: json(StudyPage, "A page") },
  }),
  async (c) => {
    const { account, studyId } = c.var.caller;
    const { rows, nextCursor } = studyId
      ? { rows: [await findStudy(c.env.DB, studyId)].filter((row) => row !== null), nextCursor: null }
      : await listStudies(c.env.DB, account, c.req.valid("query"));
    return c.json({ studies: rows.map(describeStudy), nextCursor }, 200);
  },
);

studies.openapi(
  route({
    method: "get",
    path: "/v1/studies/{id}",
    tags,
    summary: "Get a study's status, place in the queue and progress",
    roles: OWNERS,
    request: { params: ById },
    responses: { 200: json(Study, "The study") },
  }),
  async (c) => c.json(describeStudy(await ownedStudy(c)), 200),
);

studies.openapi(
  route({
    method: "get",
    path: "/v1/studies/{id}/result",
    tags,
    summary: "Get the result",
    roles: OWNERS,
    request: { params: ById },
    responses: { 200: json(Result, "The result"), 409: { description: "The study has not succeeded" } },
  }),
  async (c) => {
    const body = await readResult(c.env, winningAttempt(await ownedStudy(c)));
    if (!body) throw notFound("study");
    return new Response(body, { headers: { "content-type": "application/json" } });
  },
);

studies.openapi(
  route({
    method: "post",
    path: "/v1/studies/{id}/cancel",
    tags,
    summary: "Stop a study and erase its recording. One that has finished stays as it is",
    roles: OWNERS,
    request: { params: ById },
    responses: { 200: json(Study, "The study") },
  }),
  async (c) => {
    await cancelStudy(c.env, await ownedStudy(c));
    return c.json(describeStudy(await ownedStudy(c)), 200);
  },
);

studies.openapi(
  route({
    method: "delete",
    path: "/v1/studies/{id}",
    tags,
    summary: "Erase the recording, the artifacts, the result and the study",
    roles: ["partner", "publicToken"],
    request: { params: ById },
    responses: { 204: { description: "Erased" } },
  }),
  async (c) => {
    await eraseStudy(c.env, await ownedStudy(c));
    return c.body(null, 204);
  },
);
