import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "./cli.ts";

const INTERPRETERS = {
  ts: [process.execPath, "--input-type=module-typescript", "-e"],
  js: [process.execPath, "--input-type=module", "-e"],
  sh: ["sh", "-c"],
};

/** The code blocks of docs/api.md in one language. */
export function apiExamples(language: string): string[] {
  const blocks = [...readFileSync(join(ROOT, "docs/api.md"), "utf8").matchAll(/```(\w+)\n(.*?)```/gs)];
  return blocks.filter(([, name]) => name === language).map(([, , code]) => code);
}

/** Runs an example of docs/api.md in a folder that has night.edf, and gives the JSON that it prints. */
export async function runApiExample(
  language: keyof typeof INTERPRETERS,
  cwd: string,
  { url, apiKey }: { url: string; apiKey: string },
): Promise<unknown> {
  const code = apiExamples(language)[0]
    .replace('"sleepgate/client"', JSON.stringify(join(ROOT, "packages/client/src/index.ts")))
    .replace('"replicate"', JSON.stringify(join(ROOT, "node_modules/replicate/index.js")));
  const [program, ...args] = INTERPRETERS[language];
  const env = { ...process.env, SLEEPGATE_URL: url, SLEEPGATE_KEY: apiKey };
  return JSON.parse((await promisify(execFile)(program, [...args, code], { cwd, env })).stdout);
}
