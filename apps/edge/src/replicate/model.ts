import { type HostedModel, type ModelVersion, PredictionInput, PredictionOutput } from "@sleepgate/schemas";
import * as z from "zod";

export const LATEST_VERSION = "latest";

/** When the input or the output last changed. */
const SCHEMA_DATE = "2026-12-23T00:00:00.000Z";
/** Clients take an array in the output of any Cog before 0.3.9 for a stream. */
const COG_VERSION = "0.9.0";
const DESCRIPTION = "SleepFM's condition scores from an EDF recording. For research use only.";

/** Laid out as Cog does it, and made from the very schemas that check a prediction. */
function openApiSchema(): ModelVersion["openapi_schema"] {
  const input = z.toJSONSchema(PredictionInput, { target: "openapi-3.0", io: "input" });
  const properties = Object.entries(input.properties ?? {}).map(([name, property], order) => [
    name,
    { ...Object(property), ...(name === "edf_file" && { format: "uri" }), "x-order": order },
  ]);
  const schemas = {
    Input: { ...input, title: "Input", properties: Object.fromEntries(properties) },
    Output: { ...z.toJSONSchema(PredictionOutput, { target: "openapi-3.0" }), title: "Output" },
  };
  return { openapi: "3.0.2", info: { title: "Sleepgate", version: "1" }, paths: {}, components: { schemas } };
}

export function describeVersion(id: string): ModelVersion {
  return { id, created_at: SCHEMA_DATE, cog_version: COG_VERSION, openapi_schema: openApiSchema() };
}

export function describeModel(facts: Pick<HostedModel, "url" | "owner" | "name" | "run_count">): HostedModel {
  return {
    ...facts,
    description: DESCRIPTION,
    visibility: "private",
    github_url: null,
    paper_url: null,
    license_url: null,
    cover_image_url: null,
    default_example: null,
    latest_version: describeVersion(LATEST_VERSION),
  };
}
