import { signal } from "@preact/signals";
import type { StudyOptions } from "@sleepgate/client";
import type { ByteSource } from "@sleepgate/edf-core";
import { messageOf } from "../text.ts";
import { deviceStore, remember } from "./memory.ts";
import { connect, connectFor, credential } from "./session.ts";
import { showStudy } from "./studies.ts";

/** The client's pauses double from 250 ms, so a part is given up after about 8 s of them. */
const UPLOAD_RETRIES = 5;

export interface Submission {
  /** For this browser alone. */
  name: string;
  files: File[];
  source: ByteSource;
  options: StudyOptions;
}

export interface Upload {
  submission: Submission;
  fraction: number;
  /** Null once the upload has ended, for whatever reason. */
  sending: AbortController | null;
  problem: string | null;
}

/** The studies whose file this tab holds, by id, so that they can be sent again. */
export const uploads = signal<Record<string, Upload | undefined>>({});

let line: Promise<void> = Promise.resolve();

/**
 * Files go one at a time, so the first is analysed while the next is sent. Resolves with the id as soon as there
 * is a study: what goes wrong later is that study's problem, and what goes wrong before is the caller's.
 */
export function startUpload(submission: Submission, signal?: AbortSignal): Promise<string> {
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  const key = credential.value;
  line = line.then(() => send(submission, key, resolve, signal)).catch(reject);
  return promise;
}

async function send(
  submission: Submission,
  key: string | null,
  onCreated: (id: string) => void,
  signal?: AbortSignal,
): Promise<void> {
  const sending = new AbortController();
  let id: string | undefined;
  function update(change: Partial<Upload>): void {
    if (!id) return;
    const upload = { submission, fraction: 0, sending, problem: null, ...uploads.value[id], ...change };
    uploads.value = { ...uploads.value, [id]: upload };
  }
  try {
    const queued = await connect(key, UPLOAD_RETRIES).studies.upload(submission.source, {
      ...submission.options,
      resume: deviceStore,
      signal: AbortSignal.any([sending.signal, ...(signal ? [signal] : [])]),
      onCreated(study) {
        id = study.id;
        remember(id, { name: submission.name, token: study.token });
        update({ sending, problem: null });
        showStudy(study);
        onCreated(id);
      },
      onProgress: ({ fraction }) => update({ fraction }),
    });
    if (key === credential.value) showStudy(queued);
    update({ sending: null });
  } catch (error) {
    if (!id) throw error;
    update({ sending: null, problem: sending.signal.aborted ? null : messageOf(error) });
  }
}

export function stopUpload(id: string): void {
  uploads.value[id]?.sending?.abort();
}

export async function cancelStudy(id: string): Promise<void> {
  stopUpload(id);
  showStudy(await connectFor(id).studies.cancel(id));
}

export function warnBeforeLeaving(): void {
  addEventListener("beforeunload", (event) => {
    if (Object.values(uploads.value).some((upload) => upload?.sending)) event.preventDefault();
  });
}
