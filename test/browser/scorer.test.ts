import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { analyzeFile, fitScorer, viewFile } from "@sleepgate/library";
import { sourcesOf } from "@sleepgate/review";
import { type Result, STAGES } from "@sleepgate/schemas";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { liberal, simulateNight } from "../support/lab.ts";
import { scratchFolder } from "../support/scratch.ts";
import { overflowsSideways, seriousViolations } from "./axe.ts";
import { launchChromium } from "./chromium.ts";
import { figuresIn, press, save, shownFigures, told, tracesShown } from "./viewer.ts";
import { button, visit } from "./visit.ts";

const home = scratchFolder();
const at = (path: string) => join(home, path);
let browser: Browser;
let analysed: Result;

beforeAll(async () => {
  browser = await launchChromium();
  for (const seed of [1, 2, 3, 4]) {
    const write = await simulateNight({ seed, minutes: 30, others: [] });
    await (seed < 4 ? write(at(`nights/n${seed}.edf`), liberal) : write(at("new.edf")));
  }
  await fitScorer(at("nights"), { model: "none", out: at("lab.json") });
  analysed = await analyzeFile(at("new.edf"), { model: "none", scorer: at("lab.json"), out: home });
});
afterAll(() => browser?.close());

test.each([
  ["lab.html", /3 people are very few.*no model was run.*95% limits of agreement.*Nights learnt from/s],
  ["new/report.html", /As the lab would score it.*Learned index.*The rule’s index/is],
])("%s opens offline, is accessible and fits a phone", async (path, text) => {
  const page = await browser.newPage({ offline: true, viewport: { width: 360, height: 900 } });
  onTestFinished(() => page.close());
  await page.goto(pathToFileURL(at(path)).href);
  expect(await page.locator("main").innerText()).toMatch(text);
  expect(await seriousViolations(page)).toEqual([]);
  expect(await overflowsSideways(page)).toBe(false);
});

test("the viewer begins from the learned scoring, and saves it as it was corrected", async () => {
  // Stages take a model to learn, which the release suite does. Here they are N2, with the fifth epoch in doubt.
  const stages = Array(60).fill("N2");
  const probabilities = stages.map((_, epoch) =>
    epoch === 4 ? [0, 0.45, 0.55, 0, 0] : STAGES.map((s) => +(s === "N2")),
  );
  const staging = { epochSeconds: 30, stages, probabilities };
  const result = {
    ...analysed,
    sleep: { source: "model", learned: true },
    learned: { ...analysed.learned, staging },
  } as Result;
  const count = result.learned.breathing.events.length;
  const { url, close } = await viewFile(at("new.edf"), { result, scorer: at("lab.json"), port: 0 });
  onTestFinished(close);
  const { page } = await visit(browser, url);
  await tracesShown(page);
  expect(await page.locator("aside").innerText()).toMatch(
    /Begun from the learned stages.*Begun from the learned events/s,
  );

  await press(page, "u");
  await told(page, /Uncertain epoch 1 of 1: in epoch 5/);
  await press(page, "0", "e");
  await told(page, /\(learned/);
  await press(page, "Delete");
  await told(page, /Deleted/);
  await button(page, "Take Sleepgate’s events").click();
  await button(page, "Take the learned events").waitFor();
  await press(page, "Control+z");
  await page.reload();
  await told(page, "Your earlier corrections were restored.");
  expect(await seriousViolations(page)).toEqual([]);

  const shown = await shownFigures(page);
  const [scoring] = await save(page, home);
  const again = await analyzeFile(at("new.edf"), { model: "none", scoring });
  expect(again.scoredEvents.events).toHaveLength(count - 1);
  expect(again.sleep.totalSleepMinutes).toBe(29.5);
  expect(figuresIn(again)).toEqual(shown);
});

test("edits that were stored for a result without a scorer keep their starting point", () => {
  const { learned: _, ...result } = analysed;
  expect(Object.keys(sourcesOf({ result, lab: null }))).toEqual(["lab", "sleepgate"]);
});
