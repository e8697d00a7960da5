export { type EdgeOptions, type LocalEdge, startEdge } from "./local-edge.ts";
export { type Service, type ServiceOptions, startService } from "./service.ts";
