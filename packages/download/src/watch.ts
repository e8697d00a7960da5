import { HttpError } from "./retry.ts";

/** Called for every attempt, so it may renew a signed URL, or refuse an answer by throwing `InputError`. */
export type Requester = (init: { headers: Record<string, string>; signal: AbortSignal }) => Promise<Response>;

/** A successful response. Disposing of it ends the request, however much has been read. */
interface Watched extends Disposable {
  response: Response;
  chunks: AsyncIterable<Uint8Array>;
}

/** Asks for a file's plain bytes, and gives up when none has come for `stallMs`. */
export async function watchedRequest(
  request: Requester,
  headers: Record<string, string>,
  { stallMs = 60_000, signal }: { stallMs?: number; signal?: AbortSignal },
): Promise<Watched> {
  const attempt = new AbortController();
  const stall = setTimeout(() => attempt.abort(new DOMException("Stalled", "TimeoutError")), stallMs);

  function end(): void {
    clearTimeout(stall);
    attempt.abort();
  }

  async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
    for await (const chunk of body ?? []) {
      yield chunk;
      stall.refresh();
    }
  }

  try {
    const response = await request({
      headers: { "accept-encoding": "identity", ...headers },
      signal: AbortSignal.any([attempt.signal, signal ?? attempt.signal]),
    });
    if (!response.ok) throw new HttpError(response.status, Number(response.headers.get("retry-after")) || 0);
    return { response, chunks: chunksOf(response), [Symbol.dispose]: end };
  } catch (error) {
    end();
    throw error;
  }
}

/** Where in the file a response's body begins. */
export function firstByte(response: Response): number {
  return response.status === 206 ? Number(response.headers.get("content-range")?.match(/^bytes (\d+)-/)?.[1]) : 0;
}
