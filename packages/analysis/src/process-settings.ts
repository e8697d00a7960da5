/**
 * For glibc, which reads it only as a process starts: use huge pages, and keep freed memory for the next array.
 * In a virtual machine, faulting in fresh pages can otherwise take a quarter of an analysis.
 */
export const MALLOC_SETTINGS = {
  GLIBC_TUNABLES: ["hugetlb=1", "arena_max=1", `mmap_threshold=${2 ** 25}`, `trim_threshold=${2 ** 28}`]
    .map((setting) => `glibc.malloc.${setting}`)
    .join(":"),
};

/**
 * V8's Maglev compiler leaves out an object that the code seems not to need, and builds it late if that proves wrong.
 * Every object built so at one place gets the same cell for a fractional number: writing to one changes them all.
 * This flag turns that optimisation off. The test beside this file shows the fault and the cure.
 */
export const V8_FLAG = "--no-maglev-escape-analysis";

/**
 * For a process that analyses. V8 would otherwise let its nursery grow to 128 MB as the nights go by, and would mark an
 * inference thread's small heap anew after almost every channel.
 */
export const NODE_FLAGS = [V8_FLAG, "--max-semi-space-size=4", "--initial-old-space-size=32"];

/** Node 24's. Older ones may not know the flag, and would print a complaint. */
const FIRST_V8_TO_GUARD = 13;

/**
 * Sets {@link V8_FLAG} for this process and all of its threads. Every entry point calls this before it computes
 * anything, and so must a child process, unless it is started with the flag. Outside Node it does nothing.
 */
export function guardNumbers(): void {
  const v8Major = Number.parseInt(globalThis.process?.versions?.v8 ?? "", 10);
  if (v8Major >= FIRST_V8_TO_GUARD && !process.execArgv.includes(V8_FLAG)) {
    process.getBuiltinModule("v8").setFlagsFromString(V8_FLAG);
  }
}
