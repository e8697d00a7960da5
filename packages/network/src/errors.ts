/** A request that got no answer. Its message is the cause in a few words, and never quotes a path, query or password. */
export class ConnectionError extends Error {
  override name = "ConnectionError";
  /** Another try would meet the same fault, as with a certificate that is not trusted. */
  readonly isLasting: boolean;

  constructor(reason: string, { isLasting = false, cause }: { isLasting?: boolean; cause?: unknown } = {}) {
    super(reason, { cause });
    this.isLasting = isLasting;
  }
}

/** The URL itself is at fault: it leads where it may not, or round in circles. */
export class RefusedUrlError extends ConnectionError {
  constructor(reason: string, { isRedirect }: { isRedirect: boolean }) {
    super(isRedirect ? `after a redirect, ${reason}` : reason, { isLasting: true });
  }
}

const UNTRUSTED_CODE = /SELF_SIGNED_CERT|^UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|^CERT_UNTRUSTED/;

const UNTRUSTED =
  "its certificate is not trusted. Add its issuer to the system's certificates, or name that file in NODE_EXTRA_CA_CERTS";

const REASONS: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut off",
  EPIPE: "the connection was cut off",
  ETIMEDOUT: "the connection timed out",
  EHOSTUNREACH: "there is no route to it",
  ENETUNREACH: "there is no route to it",
  ENOTFOUND: "its name is not known",
  EAI_AGAIN: "its name could not be looked up",
  EPROTO: "it does not speak TLS",
  CERT_HAS_EXPIRED: "its certificate has expired",
  CERT_NOT_YET_VALID: "its certificate is not valid yet",
  ERR_TLS_CERT_ALTNAME_INVALID: "its certificate is for another name",
};

function codeOf(error: unknown): string | undefined {
  const { code, cause } = (error ?? {}) as NodeJS.ErrnoException;
  if (typeof code === "string") return code;
  return cause ? codeOf(cause) : undefined;
}

export function isUntrustedCertificate(error: unknown): boolean {
  return UNTRUSTED_CODE.test(codeOf(error) ?? "");
}

/** Words for a system's or TLS's error. They come from its code alone, since its own message can quote the URL. */
export function describeConnectionFault(error: unknown): string {
  if (error instanceof ConnectionError) return error.message;
  if (isUntrustedCertificate(error)) return UNTRUSTED;
  const code = codeOf(error);
  if (!code) return "the connection broke";
  return code in REASONS ? `${REASONS[code]} (${code})` : code;
}

/** `hop` says where the fault was met, if not at the server itself. */
export function connectionError(cause: unknown, hop?: string): ConnectionError {
  if (cause instanceof ConnectionError) return cause;
  const reason = describeConnectionFault(cause);
  const isLasting = isUntrustedCertificate(cause) || /CERT/.test(codeOf(cause) ?? "");
  return new ConnectionError(hop ? `${hop}: ${reason}` : reason, { isLasting, cause });
}
