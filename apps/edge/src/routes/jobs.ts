import * as schemas from "@sleepgate/schemas";
import { sha256 } from "../crypto.ts";
import { type Attempt, claimStudy, failAttempt, readJobStats, releaseLease, renewLease } from "../db/leases.ts";
import { findStudy } from "../db/studies.ts";
import { Refusal } from "../http/problem.ts";
import { ById, json, jsonBody, route, router } from "../http/route.ts";
import { attemptKey } from "../storage/layout.ts";
import { Signer } from "../storage/signing.ts";
import { cancelOverdue, followUp } from "../studies/ending.ts";
import { acceptResult, describeJob, locateRecording } from "../studies/jobs.ts";

export const jobs = router();
const tags = ["Runners"];
const receipt = { 200: json(schemas.Receipt, "Whether it counted") };

async function attemptOf({ id }: { id: string }, { token }: { token: string }): Promise<Attempt> {
  return { studyId: id, attemptId: await sha256(token) };
}

jobs.openapi(
  route({
    method: "get",
    path: "/v1/jobs/stats",
    tags,
    summary: "Count the queued and running jobs",
    roles: ["stats", "runner"],
    responses: { 200: json(schemas.JobStats, "The counts") },
  }),
  async (c) => c.json(await readJobStats(c.env.DB), 200),
);

jobs.openapi(
  route({
    method: "post",
    path: "/v1/jobs/claim",
    tags,
    summary: "Lease the next job",
    roles: ["runner"],
    request: { body: jsonBody(schemas.Claim) },
    responses: { 200: json(schemas.Job, "The job"), 204: { description: "None is ready" } },
  }),
  async (c) => {
    const { token, jobVersion = 1 } = c.req.valid("json");
    await cancelOverdue(c.env);
    const study = await claimStudy(c.env, await sha256(token), jobVersion);
    return study ? c.json(await describeJob(c.env, new Signer(c.env, c.req.url), study), 200) : c.body(null, 204);
  },
);

jobs.openapi(
  route({
    method: "post",
    path: "/v1/jobs/{id}/heartbeat",
    tags,
    summary: "Renew the lease and report progress",
    roles: ["runner"],
    request: { params: ById, body: jsonBody(schemas.Heartbeat) },
    responses: { 200: json(schemas.HeartbeatReply, "Whether to go on") },
  }),
  async (c) => {
    const beat = c.req.valid("json");
    const attempt = await attemptOf(c.req.valid("param"), beat);
    await cancelOverdue(c.env);
    const study = await renewLease(c.env, attempt, beat.progress);
    if (study) {
      const recording = await locateRecording(c.env, new Signer(c.env, c.req.url), study);
      return c.json({ lease: "held", recording } as const, 200);
    }
    const isCanceled = (await findStudy(c.env.DB, attempt.studyId))?.status === "canceled";
    return c.json({ lease: isCanceled ? "canceled" : "lost" } as const, 200);
  },
);

jobs.openapi(
  route({
    method: "post",
    path: "/v1/jobs/{id}/artifacts",
    tags,
    summary: "Get signed URLs to upload artifacts to",
    roles: ["runner"],
    request: { params: ById, body: jsonBody(schemas.ArtifactRequest) },
    responses: { 200: json(schemas.ArtifactUrls, "Signed URLs") },
  }),
  async (c) => {
    const request = c.req.valid("json");
    const attempt = await attemptOf(c.req.valid("param"), request);
    if (!(await renewLease(c.env, attempt))) throw new Refusal(409, "lease-lost", "The lease is over. Drop the job.");
    const signer = new Signer(c.env, c.req.url);
    const urls: Record<string, string> = {};
    for (const { name, size } of request.artifacts) urls[name] = await signer.put(attemptKey(attempt, name), size);
    return c.json({ urls }, 200);
  },
);

jobs.openapi(
  route({
    method: "post",
    path: "/v1/jobs/{id}/result",
    tags,
    summary: "Post the result",
    roles: ["runner"],
    maxBodyMiB: 24,
    request: { params: ById, body: jsonBody(schemas.JobResult) },
    responses: receipt,
  }),
  async (c) => {
    const post = c.req.valid("json");
    await cancelOverdue(c.env);
    return c.json({ accepted: await acceptResult(c.env, await attemptOf(c.req.valid("param"), post), post) }, 200);
  },
);

jobs.openapi(
  route({
    method: "post",
    path: "/v1/jobs/{id}/fail",
    tags,
    summary: "Report a failure",
    roles: ["runner"],
    request: { params: ById, body: jsonBody(schemas.JobFailure) },
    responses: receipt,
  }),
  async (c) => {
    const failure = c.req.valid("json");
    const study = await failAttempt(c.env, await attemptOf(c.req.valid("param"), failure), failure.error);
    if (study?.status === "failed") await followUp(c.env, study);
    return c.json({ accepted: study !== null }, 200);
  },
);

jobs.openapi(
  route({
    method: "post",
    path: "/v1/jobs/{id}/release",
    tags,
    summary: "Hand a job back without using up an attempt",
    roles: ["runner"],
    request: { params: ById, body: jsonBody(schemas.Release) },
    responses: receipt,
  }),
  async (c) => {
    const study = await releaseLease(c.env, await attemptOf(c.req.valid("param"), c.req.valid("json")));
    return c.json({ accepted: study !== null }, 200);
  },
);
