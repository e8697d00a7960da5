// Apart from the index, so that analysing a night does not wait for the code that builds a bundle.
export { importModel } from "./bundle/import.ts";
export { type PullOptions, pullDemo, pullModel } from "./bundle/pull.ts";
export { blobId, LICENCE_FACTS, RELEASE, type Release } from "./bundle/release.ts";
export { DEMO_FILE, untrainedSource, writeBundle } from "./bundle/write.ts";
