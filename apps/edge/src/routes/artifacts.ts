import { SignedUrl } from "@sleepgate/schemas";
import * as z from "zod";
import { findStudy } from "../db/studies.ts";
import { describeStudy } from "../db/study-row.ts";
import { notFound } from "../http/problem.ts";
import { ById, json, originOf, route, router } from "../http/route.ts";
import { attemptKey } from "../storage/layout.ts";
import { checkLink, LinkProof, signLink } from "../storage/links.ts";
import { OWNERS, ownedStudy, winningAttempt } from "../studies/owned.ts";

export const artifacts = router();
const tags = ["Studies"];
const ByArtifact = ById.extend({ name: z.string() });

artifacts.openapi(
  route({
    method: "get",
    path: "/v1/studies/{id}/artifacts/{name}",
    tags,
    summary: "Download one of the study's artifacts",
    roles: OWNERS,
    request: { params: ByArtifact, query: z.object({ redirect: z.enum(["true", "false"]).default("true") }) },
    responses: { 302: { description: "To a signed URL" }, 200: json(SignedUrl, "With redirect=false") },
  }),
  async (c) => {
    const study = await ownedStudy(c);
    const { studyId: id } = winningAttempt(study);
    const { name } = c.req.valid("param");
    if (!describeStudy(study).artifacts.some((artifact) => artifact.name === name)) throw notFound("artifact");
    const link = await signLink(c.env, originOf(c), { id, name });
    return c.req.valid("query").redirect === "true" ? c.redirect(link.url, 302) : c.json(link, 200);
  },
);

artifacts.openapi(
  route({
    method: "get",
    path: "/v1/downloads/{id}/{name}",
    tags,
    summary: "Where an artifact's signed URL leads. Any key is ignored",
    roles: "anyone",
    request: { params: ByArtifact, query: LinkProof },
    responses: { 200: { description: "The file" } },
  }),
  async (c) => {
    const { id, name } = c.req.valid("param");
    await checkLink(c.env, { id, name }, c.req.valid("query"));
    const study = await findStudy(c.env.DB, id);
    const stored = study && (await c.env.STORAGE.get(attemptKey(winningAttempt(study), name)));
    if (!stored) throw notFound("artifact");
    // Always a download: a report must not open in the origin of the page that holds the key.
    const disposition = `attachment; filename="${name}"`;
    return c.body(stored.body, 200, { "content-type": "application/octet-stream", "content-disposition": disposition });
  },
);
