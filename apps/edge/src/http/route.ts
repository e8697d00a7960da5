import { createRoute, OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { Problem } from "@sleepgate/schemas";
import type { Context, MiddlewareHandler } from "hono";
import * as z from "zod";
import { admit, type Caller, type Role } from "../access/caller.ts";
import type { Edge } from "../settings.ts";
import { acceptJson } from "./body.ts";
import { invalidRequest } from "./problem.ts";

export type App = { Bindings: Edge; Variables: { caller: Caller; arrivalMs: number } };

export function router(): OpenAPIHono<App> {
  return new OpenAPIHono<App>({
    defaultHook(result) {
      if (!result.success) throw invalidRequest(result.error);
    },
  });
}

interface Guard {
  /** Who may call. No route can be declared without saying so. */
  roles: Role[] | "anyone";
  maxBodyMiB?: number;
}

/** A route with its guard, which runs before any of the body is read. */
export function route<const Path extends string, Config extends Omit<RouteConfig, "path"> & { path: Path }>(
  config: Config & Guard,
): ReturnType<typeof createRoute<Path, Config>> {
  const { roles, maxBodyMiB = 1 } = config;
  const takesJson = Boolean(config.request?.body?.content["application/json"]);
  const middleware: MiddlewareHandler<App> = async (c, next) => {
    c.set("arrivalMs", Date.now());
    if (roles !== "anyone") c.set("caller", await admit(c.env, c.req.raw, roles));
    if (takesJson) await acceptJson(c, maxBodyMiB * 2 ** 20);
    await next();
  };
  const security = roles === "anyone" ? [] : roles.map((role) => (role === "visitor" ? {} : { [role]: [] }));
  const refused = { description: "Refused", content: { "application/problem+json": { schema: Problem } } };
  return createRoute<Path, Config>({
    ...config,
    // The guard is no part of the OpenAPI document.
    roles: undefined,
    maxBodyMiB: undefined,
    middleware,
    security,
    responses: { ...config.responses, default: refused },
  });
}

interface Json<Schema> {
  description: string;
  content: { "application/json": { schema: Schema } };
}

export function json<Schema extends z.ZodType>(schema: Schema, description: string): Json<Schema> {
  return { description, content: { "application/json": { schema } } };
}

export function jsonBody<Schema extends z.ZodType>(schema: Schema): Json<Schema> & { required: true } {
  return { ...json(schema, "JSON"), required: true };
}

export const ById = z.object({ id: z.string() });

/** A model or a deployment, in Replicate's protocol. */
export const ByName = z.object({ owner: z.string().max(100), name: z.string().max(100) });

export function originOf(c: Context): string {
  return new URL(c.req.url).origin;
}
