import { FilePage, UploadedFile } from "@sleepgate/schemas";
import { deleteFile, type FileRow, listFiles, ownedFile } from "../db/files.ts";
import { PageQuery } from "../db/page.ts";
import { ById, json, originOf, route, router } from "../http/route.ts";
import { formField } from "../replicate/form.ts";
import { ingestFile } from "../replicate/ingest.ts";
import { pageLinks } from "../replicate/paging.ts";
import { iso } from "../time.ts";

export const files = router();
const tags = ["Replicate's protocol"];

function describeFile(origin: string, file: FileRow): UploadedFile {
  const { id, size, sha256, md5, created_at, expires_at } = file;
  return {
    id,
    name: `${id}.edf`,
    content_type: "application/octet-stream",
    size,
    etag: md5 ?? id,
    checksums: sha256 && md5 ? { sha256, md5 } : {},
    metadata: {},
    created_at: iso(created_at),
    expires_at: iso(expires_at),
    urls: { get: `${origin}/v1/files/${id}` },
  };
}

files.openapi(
  route({
    method: "post",
    path: "/v1/files",
    tags,
    summary: "Upload a recording through the Worker, which blanks its identity",
    roles: ["partner"],
    request: {
      // Not a zod schema, which would have the whole form read into memory.
      body: {
        content: {
          "multipart/form-data": {
            schema: {
              type: "object",
              required: ["content"],
              properties: { content: { type: "string", format: "binary" } },
            },
          },
        },
      },
    },
    responses: { 201: json(UploadedFile, "The file") },
  }),
  async (c) => {
    const content = formField(c.req.raw.body ?? new Blob([]).stream(), c.req.header("content-type") ?? "", "content");
    return c.json(describeFile(originOf(c), await ingestFile(c.env, c.var.caller.account, content)), 201);
  },
);

files.openapi(
  route({
    method: "get",
    path: "/v1/files",
    tags,
    summary: "List files",
    roles: ["partner"],
    request: { query: PageQuery },
    responses: { 200: json(FilePage, "A page, newest first") },
  }),
  async (c) => {
    const page = await listFiles(c.env.DB, c.var.caller.account, c.req.valid("query"));
    const results = page.rows.map((file) => describeFile(originOf(c), file));
    return c.json({ results, ...pageLinks(c.req.url, page) }, 200);
  },
);

files.openapi(
  route({
    method: "get",
    path: "/v1/files/{id}",
    tags,
    summary: "Describe a file",
    roles: ["partner"],
    request: { params: ById },
    responses: { 200: json(UploadedFile, "The file") },
  }),
  async (c) => {
    const file = await ownedFile(c.env.DB, c.var.caller.account, c.req.valid("param").id);
    return c.json(describeFile(originOf(c), file), 200);
  },
);

files.openapi(
  route({
    method: "delete",
    path: "/v1/files/{id}",
    tags,
    summary: "Erase a file",
    roles: ["partner"],
    request: { params: ById },
    responses: { 204: { description: "Erased" } },
  }),
  async (c) => {
    const file = await ownedFile(c.env.DB, c.var.caller.account, c.req.valid("param").id);
    await deleteFile(c.env, file.id);
    return c.body(null, 204);
  },
);
