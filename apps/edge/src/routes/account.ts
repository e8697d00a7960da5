import { CreateToken, ServiceInfo, StudyToken, Usage, WebhookSecret } from "@sleepgate/schemas";
import { newId } from "../crypto.ts";
import { readUsage } from "../db/accounts.ts";
import { findStudy } from "../db/studies.ts";
import { createToken } from "../db/tokens.ts";
import { notFound } from "../http/problem.ts";
import { json, jsonBody, route, router } from "../http/route.ts";
import { fromNow, iso, SECOND } from "../time.ts";
import { webhookSecret } from "../webhooks/signature.ts";

export const account = router();
const tags = ["Account"];

account.openapi(
  route({
    method: "post",
    path: "/v1/tokens",
    tags,
    summary: "Mint a token with which a browser can create, upload and read one study",
    roles: ["partner"],
    request: { body: jsonBody(CreateToken) },
    responses: { 201: json(StudyToken, "The token") },
  }),
  async (c) => {
    const { caller } = c.var;
    const { ttlSeconds, studyId: existing } = c.req.valid("json");
    if (existing !== undefined && (await findStudy(c.env.DB, existing))?.account !== caller.account) {
      throw notFound("study");
    }
    const studyId = existing ?? newId("study");
    const expiresAt = fromNow(ttlSeconds * SECOND);
    const token = await createToken(c.env.DB, { ...caller, studyId, expiresAt });
    return c.json({ token, studyId, expiresAt: iso(expiresAt) }, 201);
  },
);

account.openapi(
  route({
    method: "get",
    path: "/v1/usage",
    tags,
    summary: "Get the studies and hours analysed, and the quota",
    roles: ["partner"],
    responses: { 200: json(Usage, "Usage") },
  }),
  async (c) => c.json(await readUsage(c.env, c.var.caller.account), 200),
);

account.openapi(
  route({
    method: "get",
    path: "/v1/webhooks/default/secret",
    tags,
    summary: "Get the secret that the account's webhooks are signed with",
    roles: ["partner"],
    responses: { 200: json(WebhookSecret, "The secret") },
  }),
  async (c) => c.json({ key: await webhookSecret(c.env, c.var.caller.account) }, 200),
);

account.openapi(
  route({
    method: "get",
    path: "/v1/service",
    tags,
    summary: "Learn what this deployment offers",
    roles: "anyone",
    responses: { 200: json(ServiceInfo, "Its terms") },
  }),
  (c) =>
    c.json({ publicTier: c.env.PUBLIC_TIER, recordingDays: c.env.RECORDING_DAYS, resultDays: c.env.RESULT_DAYS }, 200),
);
