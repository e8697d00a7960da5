import { cpSync, globSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { browserBundle, checkTypes, copyOfWorkTree, packageFaults, userShell } from "../support/install.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const { sh } = userShell(join(scratch, "home"));
const checkout = join(scratch, "checkout");

// Packing swaps a package.json for a moment, which the tests that run beside these must not see.
beforeAll(() => {
  copyOfWorkTree(checkout);
  mkdirSync(join(checkout, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules"))) {
    const installed = join(ROOT, "node_modules", name);
    const target = join(checkout, "node_modules", name);
    if (name === "@sleepgate") cpSync(installed, target, { recursive: true, verbatimSymlinks: true });
    else symlinkSync(installed, target);
  }
});

const READER = `
  import { encodeEdf, openEdf, synthesizeStudy } from "@sleepgate/edf-core";
  const edf = await openEdf(await encodeEdf(synthesizeStudy({ minutes: 1 })));
  const [{ samples }] = await edf.read({ signals: "ECG", to: 10 });
  console.log(samples.length / edf.header.signals.filter(({ label }) => label === "ECG")[0].rateHz);
  // @ts-expect-error: this passes unnoticed if the types are missing.
  export const wrong = () => edf.header.nothing;`;

const CLIENT = `
  import { ApiError, createClient } from "@sleepgate/client";
  const client = createClient({ url: "http://127.0.0.1:9", retries: 0 });
  await client.studies.list().catch((error) => console.log(error instanceof ApiError && error.status));
  await client.studies.analyze(new Blob(["Dear colleague"])).catch((error) => console.log(error.name));
  // @ts-expect-error: this passes unnoticed if the types are missing.
  export const wrong = () => client.nothing;`;

describe.each([
  ["edf-core", READER, "10\n"],
  ["client", CLIENT, "0\nInputError\n"],
])("packages/%s, packed and installed alone", (name, program, printed) => {
  const project = join(scratch, name);
  let tarball: string;

  beforeAll(() => {
    const packed = sh(checkout, "npm", "pack", "-w", `packages/${name}`, "--json", "--pack-destination", scratch);
    tarball = join(scratch, JSON.parse(packed)[0].filename);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    sh(project, "npm", "install", "--prefer-offline", tarball);
    for (const file of ["app.js", "app.ts"]) writeFileSync(join(project, file), program);
  });

  test("takes under 10 MB with its dependencies", () => {
    const files = globSync("node_modules/**", { cwd: project }).map((file) => statSync(join(project, file)));
    expect(files.reduce((bytes, { blocks }) => bytes + 512 * blocks, 0)).toBeLessThan(10e6);
  });

  test("runs on the system's Node, and as a browser bundle", async () => {
    checkTypes(project, "app.ts");
    expect(sh(project, "node", "app.js")).toBe(printed);
    expect(await browserBundle(project, "app.ts")).not.toMatch(/["']node:|browser-external|\brequire\(/);
    expect(sh(project, "node", "dist/app.js")).toBe(printed);
  });

  test("has no fault for publint or arethetypeswrong, and leaves the workspace as it was", () => {
    expect(packageFaults(tarball)).toBe("");
    const manifestIn = (root: string) => readFileSync(join(root, "packages", name, "package.json"), "utf8");
    expect(manifestIn(checkout)).toBe(manifestIn(ROOT));
  });
});
