import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@sleepgate/edf-core";
import { ConnectionError, describeConnectionFault } from "@sleepgate/network";

/** An answer other than the one asked for. It never quotes the URL, which may be signed or hold a token. */
export class HttpError extends Error {
  override name = "HttpError";
  readonly status: number;
  /** How long the server asked to be left alone. */
  readonly retryAfterSeconds: number;

  constructor(status: number, retryAfterSeconds = 0) {
    super(`the server answered ${status}`);
    this.status = status;
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** Whether the same request may fare better later. A full disk or bad input will not. */
export function isTransient(error: unknown): boolean {
  if (error instanceof HttpError) return error.status >= 500 || error.status === 408 || error.status === 429;
  if (error instanceof ConnectionError) return !error.isLasting;
  const { syscall = "" } = error as NodeJS.ErrnoException;
  return !(error instanceof InputError) && !["open", "write", "ftruncate"].includes(syscall);
}

/** A few words on a failed transfer that are safe to log: a network error's own message can quote the URL. */
export function describeFault(error: unknown): string {
  if (error instanceof HttpError || error instanceof InputError) return error.message;
  const { cause, name } = error as Error;
  if (name === "TimeoutError") return "the server went silent";
  return cause instanceof HttpError ? cause.message : describeConnectionFault(error);
}

export interface RetryOptions {
  attempts?: number;
  firstDelayMs?: number;
  signal?: AbortSignal;
  onRetry?(error: unknown): void;
}

const LONGEST_DELAY_MS = 10_000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** Repeats `action` after transient faults, with jittered backoff. Calling `madeProgress` restarts the count. */
export async function retry<T>(
  action: (madeProgress: () => void) => Promise<T>,
  { attempts = 5, firstDelayMs = 250, signal, onRetry }: RetryOptions = {},
): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await action(() => {
        failures = 0;
      });
    } catch (error) {
      signal?.throwIfAborted();
      if (!isTransient(error) || failures + 1 >= attempts) throw error;
      onRetry?.(error);
      const backoffMs = Math.min(firstDelayMs * 2 ** failures, LONGEST_DELAY_MS) * (0.5 + Math.random() / 2);
      const askedMs = error instanceof HttpError ? Math.min(1000 * error.retryAfterSeconds, LONGEST_RETRY_AFTER_MS) : 0;
      await sleep(Math.max(backoffMs, askedMs), null, { signal }).catch(() => signal?.throwIfAborted());
    }
  }
}
