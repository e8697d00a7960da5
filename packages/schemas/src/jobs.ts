import * as z from "zod";
import { AnalysisOptions, Progress } from "./options.ts";
import { Result } from "./result.ts";
import { Scoring } from "./scoring.ts";
import { Artifact, ArtifactName, StudyError } from "./studies.ts";

export const MAX_ATTEMPTS = 3;

const Lease = z.object({ token: z.string().min(32).max(128).describe("The attempt's own secret") });

/**
 * The newest kind of job. A runner drops the fields that it does not know, so a job that has newer ones must wait for a
 * newer runner. Raise this when a release adds a field to the options or the scoring.
 */
export const JOB_VERSION = 3;

/** The fields of the options and the scoring that came with each earlier version. Any other needs the newest. */
const FIELDS_BY_VERSION = [
  ["age", "sex", "channels", "from", "to", "only", "version", "stages", "events", "lightsOff", "lightsOn", "doubts"],
  ["roles", "positionCodes", "positions", "complete", "findings"],
];

function versionOf(field: string): number {
  const index = FIELDS_BY_VERSION.findIndex((fields) => fields.includes(field));
  return index < 0 ? JOB_VERSION : index + 1;
}

/** The version that a runner must know to use all of these options and this scoring. */
export function jobVersionOf(options: AnalysisOptions, scoring?: Scoring): number {
  const given = Object.entries({ ...options, ...scoring }).filter(([, value]) => !isEmpty(value));
  return Math.max(1, ...given.map(([name]) => versionOf(name)));
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === "object" && Object.keys(value).length === 0);
}

/** The runner draws the token, so that a claim whose reply was lost can be sent again and gets the same job. */
export const Claim = Lease.extend({
  jobVersion: z.int().min(1).optional().describe("The newest kind of job that the runner knows. 1 if left out"),
});
export type Claim = z.infer<typeof Claim>;

/** Hands a job back, without using up one of its attempts. */
export const Release = Lease;

export const JobRecording = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("stored"), url: z.string(), size: z.int() }),
  z
    .object({ kind: z.literal("remote"), url: z.string(), allowedHosts: z.array(z.string()) })
    .describe("A user's URL: the address rule and the size limit apply"),
]);
export type JobRecording = z.infer<typeof JobRecording>;

export const Job = z.object({
  id: z.string(),
  attempt: z.int(),
  leaseSeconds: z.number().describe("From the claim, and from each heartbeat"),
  recording: JobRecording,
  options: AnalysisOptions,
  scoring: Scoring.nullable(),
});
export type Job = z.infer<typeof Job>;

export const Heartbeat = Lease.extend({ progress: Progress.optional() });
export type Heartbeat = z.infer<typeof Heartbeat>;

export const HeartbeatReply = z.discriminatedUnion("lease", [
  z.object({ lease: z.literal("held"), recording: JobRecording.describe("With a freshly signed URL") }),
  z.object({ lease: z.enum(["canceled", "lost"]) }),
]);
export type HeartbeatReply = z.infer<typeof HeartbeatReply>;

const Artifacts = z.array(Artifact).max(16);

export const ArtifactRequest = Lease.extend({ artifacts: Artifacts });
export type ArtifactRequest = z.infer<typeof ArtifactRequest>;

export const ArtifactUrls = z.object({ urls: z.record(ArtifactName, z.string()).describe("PUT each, at its size") });
export type ArtifactUrls = z.infer<typeof ArtifactUrls>;

export const JobResult = Lease.extend({ result: Result, artifacts: Artifacts });
export type JobResult = z.infer<typeof JobResult>;

/** A fault of the input ends the study at once. A fault of the service is tried again. */
export const JobFailure = Lease.extend({ error: StudyError });
export type JobFailure = z.infer<typeof JobFailure>;

export const Receipt = z.object({ accepted: z.boolean().describe("False when the attempt no longer counts") });
export type Receipt = z.infer<typeof Receipt>;

export const JobStats = z.object({
  queued: z.int(),
  running: z.int(),
  open: z.int().describe("Queued and running together: the figure to scale runners on"),
});
export type JobStats = z.infer<typeof JobStats>;
