import { InputError } from "@sleepgate/edf-core";
import { Problem, type Study } from "@sleepgate/schemas";

/** The service or its storage refused a request, or could not be reached. */
export class ApiError extends Error {
  override name = "ApiError";
  /** 0 when no answer came. */
  readonly status: number;
  readonly code: string;
  readonly retryAfterSeconds: number;

  constructor({ status, code, detail }: Pick<Problem, "status" | "code" | "detail">, retryAfterSeconds = 0) {
    super(detail);
    this.status = status;
    this.code = code;
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

export async function errorOf(response: Response, url: string): Promise<ApiError> {
  const { status, headers } = response;
  const problem = Problem.safeParse(await response.json().catch(() => null)).data;
  const detail = `${new URL(url).origin} answered with HTTP ${status}. Check the address, or try again later.`;
  return new ApiError(problem ?? { status, code: "http-error", detail }, Number(headers.get("retry-after")) || 0);
}

/** The cause, where it is known without the error's own words, which can quote a signed URL. Browsers tell none. */
function causeOf(error: unknown): string | undefined {
  const { name, message, code, cause } = (error ?? {}) as Error & { code?: unknown };
  if (name === "ConnectionError") return message;
  if (name === "TimeoutError") return "it went silent";
  if (typeof code === "string") return code;
  return cause ? causeOf(cause) : undefined;
}

export function unreachable(url: string, error: unknown): ApiError {
  const cause = causeOf(error);
  const detail = `${new URL(url).origin} cannot be reached${cause ? `: ${cause}` : ""}. Check the address and the connection.`;
  return new ApiError({ status: 0, code: "unreachable", detail });
}

/** Why a finished study has no result. */
export function failureOf({ id, error }: Study): Error {
  if (!error) return new ApiError({ status: 409, code: "canceled", detail: `Study ${id} was canceled.` });
  if (error.fault === "input") return new InputError(error.code, error.message);
  return new ApiError({ status: 500, code: error.code, detail: error.message });
}
