import { Deployment, HostedModel, KeyOwner, ModelVersion, VersionPage } from "@sleepgate/schemas";
import * as z from "zod";
import { readUsage } from "../db/accounts.ts";
import { ByName, json, originOf, route, router } from "../http/route.ts";
import { describeModel, describeVersion, LATEST_VERSION } from "../replicate/model.ts";

/** What Replicate's clients look up around a prediction. Any name and any version lead to the one model. */
export const models = router();
const tags = ["Replicate's protocol"];

models.openapi(
  route({
    method: "get",
    path: "/v1/models/{owner}/{name}",
    tags,
    summary: "Describe the model",
    roles: ["partner"],
    request: { params: ByName },
    responses: { 200: json(HostedModel, "The model") },
  }),
  async (c) => {
    const { studies } = await readUsage(c.env, c.var.caller.account);
    return c.json(describeModel({ ...c.req.valid("param"), url: `${originOf(c)}/docs`, run_count: studies }), 200);
  },
);

models.openapi(
  route({
    method: "get",
    path: "/v1/models/{owner}/{name}/versions",
    tags,
    summary: "List the model's one version",
    roles: ["partner"],
    request: { params: ByName },
    responses: { 200: json(VersionPage, "A page") },
  }),
  (c) => c.json({ results: [describeVersion(LATEST_VERSION)], next: null, previous: null }, 200),
);

models.openapi(
  route({
    method: "get",
    path: "/v1/models/{owner}/{name}/versions/{id}",
    tags,
    summary: "Get the schema of the model's input and output",
    roles: ["partner"],
    request: { params: ByName.extend({ id: z.string().max(200) }) },
    responses: { 200: json(ModelVersion, "The version") },
  }),
  (c) => c.json(describeVersion(c.req.valid("param").id), 200),
);

models.openapi(
  route({
    method: "get",
    path: "/v1/deployments/{owner}/{name}",
    tags,
    summary: "Describe the deployment",
    roles: ["partner"],
    request: { params: ByName },
    responses: { 200: json(Deployment, "The deployment") },
  }),
  (c) => c.json({ ...c.req.valid("param"), current_release: null }, 200),
);

models.openapi(
  route({
    method: "get",
    path: "/v1/account",
    tags,
    summary: "Learn whose key this is",
    roles: ["partner"],
    responses: { 200: json(KeyOwner, "The account") },
  }),
  (c) => {
    const { account } = c.var.caller;
    return c.json({ type: "organization", username: account, name: account, github_url: null } as const, 200);
  },
);
