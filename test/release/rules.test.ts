// A choice of rules that is lost on its way would give an adult's figures with no sign of it.
import { createClient } from "@sleepgate/client";
import { analyzeFile } from "@sleepgate/library";
import { PredictionOutput, type Result } from "@sleepgate/schemas";
import Replicate from "replicate";
import { beforeAll, expect, test } from "vitest";
import { useStack } from "../browser/stack.ts";
import { button, drop, studyBytes, visit, writeFile } from "../browser/visit.ts";
import { runCli } from "../support/cli.ts";
import { until } from "../support/runner.ts";

const stack = useStack({ runners: 1, model: "untrained" });
const bytes = (await studyBytes(6)) as Uint8Array<ArrayBuffer>;
let path: string;
beforeAll(() => {
  path = writeFile(stack.folder, "night.edf", bytes);
});

type Choice = { age: number; rules?: "adult" | "child" };

const client = () => createClient({ url: stack.service.url, key: stack.service.apiKey });

async function byCommand(name: string, { age, rules }: Choice): Promise<Result> {
  const env = { SLEEPGATE_URL: stack.service.url, SLEEPGATE_KEY: stack.service.apiKey };
  const flags = ["--only", "measures", "--json", "--age", String(age), ...(rules ? ["--rules", rules] : [])];
  const { code, stdout, stderr } = await runCli([name, path, ...flags], { home: stack.folder, env });
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

async function byReplicate(choice: Choice): Promise<Result> {
  const { url, apiKey } = stack.service;
  const input = { edf_file: new File([bytes], "night.edf"), ...choice };
  const output = await new Replicate({ baseUrl: `${url}/v1`, auth: apiKey, useFileOutput: false }).run("a/b", {
    input,
  });
  const headers = { authorization: `Bearer ${apiKey}` };
  return (await fetch(PredictionOutput.parse(output).result_url, { headers })).json();
}

async function byPage({ age, rules }: Choice): Promise<Result> {
  const { studies } = client();
  const newest = async () => (await studies.list()).studies[0]?.id;
  const before = await newest();
  const { page } = await visit(stack.browser, `${stack.service.url}/#key=${stack.service.apiKey}`);
  await drop(page, path);
  await page.getByLabel("Age").fill(String(age));
  await page.getByLabel("Breathing rules").selectOption(rules ?? "");
  await button(page, "Analyse").click();
  await until("the page's study", async () => (await newest()) !== before);
  await studies.wait(await newest());
  return studies.result(await newest());
}

test.each<[string, (choice: Choice) => Promise<Result>]>([
  ["analyze", (choice) => byCommand("analyze", choice)],
  ["submit", (choice) => byCommand("submit", choice)],
  ["the library", (choice) => analyzeFile(path, { model: "none", ...choice })],
  ["the API", (choice) => client().studies.analyze(new Blob([bytes]), choice)],
  ["Replicate's route", byReplicate],
  ["the page", byPage],
])("%s scores by the age, unless the rules are given", async (_, analyse) => {
  const used = [];
  for (const choice of [{ age: 9 }, { age: 9, rules: "adult" }, { age: 40, rules: "child" }] as const) {
    used.push((await analyse(choice)).breathing?.rules);
  }
  expect(used).toEqual(["child", "adult", "child"]);
});
