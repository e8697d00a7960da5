import { globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.ts";
import type { Entry } from "./ledger.ts";
import { writeScores } from "./scores-table.ts";

const root = scratchFolder();
const write = (nights: Entry[]) => writeScores(root, nights, (name, lines) => writeFile(join(root, name), lines));
const linesOf = (name: string) => readFileSync(join(root, name), "utf8").trimEnd().split("\n");

function analysed(folder: string, fingerprint: string, logHazard: number, modelId = "one") {
  const conditions = [
    { phecode: "428.2", name: "Heart failure", applies: true, logHazard },
    { phecode: "185", name: "Cancer of prostate", applies: false, logHazard: 9 },
    { phecode: null, name: "Death, any", applies: true, logHazard: -1 },
  ];
  mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, folder, "result.json"), JSON.stringify({ conditions }));
  const digest = { model: { id: modelId, weights: "released" }, embedding: [0] };
  return { folder, fingerprint, row: { status: "done" }, digest } as Entry;
}

test("each night has a row, which is made again only when the night is", async () => {
  const first = analysed("=a", "f1", 0.5);
  await write([first, analysed("b", "f2", 0.25)]);
  rmSync(join(root, "=a"), { recursive: true });
  await write([first, analysed("b", "f3", 2)]);
  expect(linesOf("scores.csv")).toEqual([
    'id,model_id,weights,fingerprint,phecode_428.2,phecode_185,"Death, any"',
    "'=a,one,released,f1,0.5,,-1",
    "b,one,released,f3,2,,-1",
  ]);
});

test("another model's nights get a table of their own, for as long as there are any", async () => {
  const own = analysed("c", "f4", 1);
  await write([own, analysed("d", "f5", 3, "two"), analysed("e", "f6", 4, "three")]);
  expect(linesOf("scores-2.csv").slice(1)).toEqual(["d,two,released,f5,3,,-1"]);
  await write([own]);
  expect(globSync("scores*", { cwd: root })).toEqual(["scores.csv"]);
});

test("a row that was cut short is made again", async () => {
  const night = analysed("f", "f7", 0.125);
  await write([night]);
  const whole = readFileSync(join(root, "scores.csv"), "utf8");
  writeFileSync(join(root, "scores.csv"), whole.slice(0, -7));
  await write([night]);
  expect(readFileSync(join(root, "scores.csv"), "utf8")).toBe(whole);
});
