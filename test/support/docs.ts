// Runs the examples of the docs as a reader would: in a project of their own that has the built package installed.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.ts";

export interface Block {
  language: string;
  code: string;
}

/** The fenced blocks of `docs/PAGE.md` that are in these languages, in the page's order. */
export function blocksOf(page: string, ...languages: string[]): Block[] {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), "utf8");
  return [...text.matchAll(/```(\w+)\n(.*?)```/gs)]
    .map(([, language, code]) => ({ language, code }))
    .filter(({ language }) => languages.includes(language));
}

const DEFINE_COMMAND = 'sleepgate() { "$0" node_modules/sleepgate/bin/sleepgate.js "$@"; }';

/** Makes `cwd` such a project. The function that it returns runs a `sh` or `ts` block there, and gives what it printed. */
export function readersProject(cwd: string, home: string): (block: Block) => string {
  mkdirSync(join(cwd, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/sleepgate"));
  const options = { cwd, env: { ...process.env, SLEEPGATE_HOME: home }, stdio: "pipe", encoding: "utf8" } as const;
  return ({ language, code }) =>
    language === "ts"
      ? execFileSync(process.execPath, ["--input-type=module-typescript", "-e", code], options)
      : execFileSync("sh", ["-ec", `${DEFINE_COMMAND}\n${code}`, process.execPath], options);
}
