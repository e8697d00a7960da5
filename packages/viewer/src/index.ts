export { findResult, whyNotOf } from "./find-result.ts";
export { serveViewer, type Viewer } from "./server.ts";
