import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { build } from "vite";
import { ROOT } from "./cli.ts";

const tool = (name: string): string => join(ROOT, "node_modules/.bin", name);

/** A user's shell: the system's own Node, whichever that is, and nothing of this checkout. */
export function userShell(home: string) {
  // Node's other variables stay: without its certificates, npm cannot reach a private mirror.
  const isOfCheckout = (name: string) =>
    /^(npm_(package|lifecycle|config_(local_)?prefix)|(INIT_CWD|NODE(_ENV|_PATH|_OPTIONS|_COMPILE_CACHE)?)$)/.test(
      name,
    );
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOfCheckout(name))),
    PATH: process.env.PATH.split(delimiter)
      .filter((folder) => !folder.includes("node_modules"))
      .join(delimiter),
    SLEEPGATE_HOME: home,
    ONNXRUNTIME_NODE_INSTALL: "skip",
  };
  const sh = (cwd: string, command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  return { env, sh };
}

/** What a clone would hold, and what is not yet committed too. */
export function copyOfWorkTree(copy: string): string {
  const files = execFileSync("git", ["ls-files", "-coz", "--exclude-standard"], { cwd: ROOT, encoding: "utf8" });
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }
  return copy;
}

/** Throws unless the file, and the declarations that it imports, pass a strict check with no types of Node's. */
export function checkTypes(project: string, file: string): void {
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  execFileSync(tool("tsc"), [...flags, file], { cwd: project, stdio: "inherit" });
}

export async function browserBundle(project: string, entry: string): Promise<string> {
  const lib = { entry, formats: ["es" as const], fileName: "app" };
  await build({ root: project, configFile: false, logLevel: "silent", build: { lib, minify: false } });
  return readFileSync(join(project, "dist/app.js"), "utf8");
}

/** What publint and arethetypeswrong say against a tarball, or nothing. */
export function packageFaults(tarball: string): string {
  const checks = [
    spawnSync(tool("publint"), ["run", tarball, "--strict"], { encoding: "utf8" }),
    spawnSync(tool("attw"), [tarball, "--profile", "esm-only", "--no-definitely-typed"], { encoding: "utf8" }),
  ];
  return checks
    .flatMap(({ status, stdout, stderr, error }) => (status === 0 ? [] : [stdout, stderr, error]))
    .join("\n");
}
