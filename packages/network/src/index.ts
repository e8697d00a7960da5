export { ConnectionError, describeConnectionFault, isUntrustedCertificate, RefusedUrlError } from "./errors.ts";
export { fetchForClient, fetchOutward, fetchService } from "./fetch.ts";
export { fetchGuarded } from "./guard.ts";
export { type Environment, isProxyVariable } from "./proxy.ts";
export type { Outgoing } from "./send.ts";
