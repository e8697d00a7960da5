export { InputError } from "@sleepgate/edf-core";
export type { CreatedStudy, Result, Study, StudyEvent, StudyOptions, StudyPage } from "@sleepgate/schemas";
export { type Client, createClient } from "./client.ts";
export { ApiError } from "./errors.ts";
export { plainBytes, prepareRecording, type Recording } from "./recording.ts";
export type { ResumeStore } from "./resume.ts";
export type { Studies, WaitOptions } from "./studies.ts";
export type { CreateOptions, StudyProgress, UploadOptions } from "./submission.ts";
export type { CallOptions, ClientOptions } from "./transport.ts";
