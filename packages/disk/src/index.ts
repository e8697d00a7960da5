export { claim } from "./claim.ts";
export { type Lock, tryLock, waitForLock } from "./lock.ts";
export { isHeldOpen, renameWhenFree } from "./rename.ts";
