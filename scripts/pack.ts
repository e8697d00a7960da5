// Lets a workspace be packed to stand alone: `pack.ts before` as its prepack, and `pack.ts after` as its postpack.
// In the checkout its package.json points to the source. In the tarball it must point to the build, and name no other
// workspace, since those are bundled in. npm has no field for that, so the file is swapped while npm packs.
import { copyFileSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import root from "../package.json" with { type: "json" };

const MANIFEST = "package.json";
const SET_ASIDE = "package.workspace.json";
const LICENCE = "LICENSE";

interface Workspace {
  name: string;
  description: string;
  dependencies?: Record<string, string>;
}

function packedManifest({ name, description, dependencies = {} }: Workspace): object {
  return {
    name,
    version: root.version,
    description,
    license: root.license,
    type: "module",
    sideEffects: false,
    engines: root.engines,
    files: ["dist"],
    types: "./dist/index.d.ts",
    exports: {
      ".": { types: "./dist/index.d.ts", default: "./dist/index.js" },
      "./package.json": "./package.json",
    },
    dependencies: Object.fromEntries(Object.entries(dependencies).filter(([name]) => !name.startsWith("@sleepgate/"))),
    // npm reads the file again before it looks for this script.
    scripts: { postpack: "node ../../scripts/pack.ts after" },
  };
}

function swapIn(): void {
  const workspace: Workspace = JSON.parse(readFileSync(MANIFEST, "utf8"));
  copyFileSync(MANIFEST, SET_ASIDE);
  copyFileSync(new URL(`../${LICENCE}`, import.meta.url), LICENCE);
  writeFileSync(MANIFEST, `${JSON.stringify(packedManifest(workspace), null, 2)}\n`);
}

function swapBack(): void {
  if (existsSync(SET_ASIDE)) renameSync(SET_ASIDE, MANIFEST);
  rmSync(LICENCE, { force: true });
}

if (process.argv[2] === "before") swapIn();
else swapBack();
