// The releases, taken from the repository's history so that they can be run beside today's code.
import { execFileSync } from "node:child_process";
import { existsSync, globSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../support/cli.ts";

export const RELEASES = [
  { version: "0.1.0", commit: "418225b" },
  { version: "0.2.0", commit: "21171cd" },
];

const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

/**
 * Unpacks a release's source below `folder`, and gives its root. It has its own workspaces, today's copies of other
 * people's packages, and its own versions of those that today's code has dropped.
 */
export function unpackRelease(commit: string, folder: string): string {
  const root = join(folder, "release");
  const modules = join(root, "node_modules");
  mkdirSync(join(modules, "@sleepgate"), { recursive: true });
  // A shallow clone lacks the commit: `git fetch --unshallow` brings it.
  const archive = execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: root, input: archive });
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => name !== "@sleepgate")) {
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  }
  const manifests = globSync(join(root, "{apps,packages}/*/package.json"));
  for (const manifest of manifests) symlinkSync(dirname(manifest), join(modules, readJson(manifest).name));

  const { packages } = readJson(join(root, "package-lock.json"));
  const dropped = manifests
    .flatMap((manifest) => Object.keys(readJson(manifest).dependencies ?? {}))
    .filter((name) => !existsSync(join(modules, name)))
    .map((name) => `${name}@${packages[`node_modules/${name}`].version}`);
  if (dropped.length > 0) {
    execFileSync("npm", ["install", "--prefix", folder, "--prefer-offline", "--ignore-scripts", ...dropped]);
  }
  return root;
}
