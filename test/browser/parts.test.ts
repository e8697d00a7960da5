import { createClient } from "@sleepgate/client";
import { draftOf, encodeEdf, openEdf, slice, synthesizeStudy } from "@sleepgate/edf-core";
import { beforeAll, expect, test } from "vitest";
import { writeBrainVision } from "../../packages/formats/src/writers.fixture.ts";
import { runCli } from "../support/cli.ts";
import { seriousViolations } from "./axe.ts";
import { useStack } from "./stack.ts";
import { button, drop, visit, writeFile } from "./visit.ts";

const stack = useStack({ runners: 1, model: "none" });
const STAGES = `${"W\n".repeat(4)}${"N2\n".repeat(20)}`;
const figuresOf = ({ sleep, breathing, oximetry, heart, spectra }) => ({ sleep, breathing, oximetry, heart, spectra });

let key: string;
let parts: string[];
let scoring: string;
let inOneFile: ReturnType<typeof figuresOf>;

beforeAll(async () => {
  const { url, adminKey } = stack.service;
  ({ key } = await createClient({ url, key: adminKey }).keys.create("parts"));
  const bytes = await encodeEdf({
    ...synthesizeStudy({ minutes: 12, seed: 7 }),
    start: { date: "2024-03-01", seconds: 86_100 },
  });
  const whole = await draftOf(await openEdf(bytes));
  const cut = await Promise.all([0, 240, 480].map((from) => encodeEdf(slice(whole, from, from + 240))));
  parts = cut.map((part, index) => writeFile(stack.folder, `study[00${index + 1}].edf`, part));
  scoring = writeFile(stack.folder, "study.txt", STAGES);
  const args = [
    "analyze",
    writeFile(stack.folder, "whole.edf", bytes),
    "--scoring",
    scoring,
    "--model",
    "none",
    "--json",
  ];
  inOneFile = figuresOf(JSON.parse((await runCli(args, { home: stack.folder })).stdout));
  expect(inOneFile.breathing.events.length).toBeGreaterThan(0);
});

test("a night in parts goes through the page with the figures that it has in one file, and opens in the viewer", async () => {
  const { page } = await visit(stack.browser, `${stack.service.url}/#key=${key}`);
  await drop(page, parts[2], scoring);
  await page.getByRole("heading", { name: "study[003].edf" }).waitFor();
  await drop(page, parts[0], parts[1]);
  await page.getByText("Joined from 3 files").waitFor();
  await button(page, "Separate").click();
  await page.getByText("3 recordings ready").waitFor();
  await button(page, "Join as one night").click();
  await page.getByText("Joined from 3 files").waitFor();
  await page.getByText(/^12 min staged/).waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await button(page, "Analyse").click();
  await page.locator(".report").waitFor();

  const { studies } = createClient({ url: stack.service.url, key });
  const [{ id }] = (await studies.list()).studies;
  expect(figuresOf(await studies.result(id))).toEqual(inOneFile);

  await page.reload();
  await page.getByRole("link", { name: /View/ }).first().click();
  await page.getByLabel("Choose the recording").setInputFiles(parts.slice(1));
  await page.getByRole("alert").getByText("its length differs").waitFor();
  await page.getByLabel("Choose the recording").setInputFiles(parts.toReversed());
  await page.locator("canvas").first().waitFor();
});

test("and through submit, from a table of nights", async () => {
  const table = writeFile(stack.folder, "nights.csv", `recording,scoring\n${parts.join(";")},${scoring}\n`);
  const { stdout, stderr } = await runCli(["submit", table, "--url", stack.service.url, "--key", key, "--json"], {
    home: stack.folder,
  });
  expect(figuresOf(JSON.parse(stdout)), stderr).toEqual(inOneFile);
});

test("a BrainVision recording is sent as EDF, with no word of its markers that is not needed", async () => {
  const { page, requests } = await visit(stack.browser, `${stack.service.url}/#key=${key}`);
  const markers = [
    "New Segment,,1,1,0,20240301220000000000",
    "Comment,Sleep stage N2,1,6000,0",
    "Comment,Ms Quillfeather coughs,90,1,0",
  ];
  const samples = Array.from({ length: 6000 }, (_, i) => Math.round(300 * Math.sin(i / 3)));
  const files = writeBrainVision("night", [{ label: "C3-M2", samples, gain: 0.1 }], { markers });
  const paths = Object.entries(files).map(([name, content]) => writeFile(stack.folder, name, content));
  await drop(page, paths[0]);
  await page.getByRole("alert").getByText('"night.eeg", which is missing').waitFor();
  await drop(page, ...paths);
  await page.getByText(/^1 min staged/).waitFor();
  await button(page, "Analyse").click();
  await page.locator(".report").waitFor();
  const sent = requests
    .filter((request) => request.method() === "PUT")
    .map((request) => request.postDataBuffer()?.toString("latin1"));
  expect(sent).toEqual([expect.stringMatching(/^0 {7}X X X X.*01\.01\.8522\.00\.00.*stage N2/s)]);
  expect(sent.join()).not.toMatch(/Quillfeather|2024/);
  await page.getByRole("link", { name: /View/ }).first().click();
  await page.locator("canvas").first().waitFor();
});
