import { readdirSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { sourceFiles } from "../checkpoint/checkpoint.fixture.ts";
import { importFiles } from "./import.ts";
import { checkBundle, readBundle } from "./read.ts";
import { RELEASE } from "./release.ts";

vi.mock("node:fs/promises", { spy: true });
const real = await vi.importActual<typeof import("node:fs/promises")>("node:fs/promises");

const home = scratchFolder();
const out = join(home, "model");
const install = (label: string) => importFiles(sourceFiles(undefined, undefined, { BAS: [label] }), out, RELEASE);

/** As Windows answers while a virus scanner has a file open. */
function refuseRenamesOnto(target: string, times: number): void {
  let refused = 0;
  vi.mocked(rename).mockImplementation((from, to) =>
    to === target && refused++ < times
      ? Promise.reject(Object.assign(new Error("Held"), { code: "EPERM" }))
      : real.rename(from, to),
  );
}

async function installed(): Promise<unknown> {
  const bundle = await readBundle(out);
  await checkBundle(bundle);
  return [readdirSync(home), bundle.channels.BAS];
}

test("a rename that is refused for a moment is tried again, and one that stays refused keeps the installed model", async () => {
  await install("first");
  refuseRenamesOnto(out, 2);
  await install("second");
  expect(await installed()).toEqual([["model"], ["second"]]);
  refuseRenamesOnto(out, Number.POSITIVE_INFINITY);
  await expect(install("third")).rejects.toThrow("Held");
  expect(await installed()).toEqual([["model"], ["second"]]);
});
