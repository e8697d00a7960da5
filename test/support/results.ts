import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** What two runs of the same nights must agree on: the names of all files, the tables, and each result but its timings. */
export function contentsOf(out: string): Record<string, unknown> {
  function comparable(file: string): unknown {
    if (!/\.(csv|json)$/.test(file)) return true;
    const text = readFileSync(join(out, file), "utf8");
    return file.endsWith(".json") ? { ...JSON.parse(text), timings: null } : text;
  }
  return Object.fromEntries(globSync("**", { cwd: out }).map((file) => [file, comparable(file)]));
}

/** What the ledger's folder holds besides its entries, which after a run in good order is nothing. */
export function leftovers(out: string): string[] {
  return globSync([".sleepgate-nights/{*,.*}", ".sleepgate-*.tmp"], { cwd: out }).filter(
    (file) => !file.endsWith(".json"),
  );
}
