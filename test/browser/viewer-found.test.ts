import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createDraft, createSignal, encodeEdf } from "@sleepgate/edf-core";
import { analyzeFile, viewFile } from "@sleepgate/library";
import { sourcesOf } from "@sleepgate/review";
import type { Result } from "@sleepgate/schemas";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { sine, within } from "../../packages/psg/src/measures/night.fixture.ts";
import { type Burst, eeg, every, faster, twitching } from "../../packages/psg/src/measures/signals.fixture.ts";
import { scratchFolder } from "../support/scratch.ts";
import { seriousViolations } from "./axe.ts";
import { launchChromium } from "./chromium.ts";
import { press, save, shownFigures, told, tracesShown } from "./viewer.ts";
import { button, visit, writeFile } from "./visit.ts";

const SECONDS = 1200;
const home = scratchFolder();
let browser: Browser;
let path: string;
let result: Result;

beforeAll(async () => {
  browser = await launchChromium();
  const arousals = faster([
    [100, 6],
    [400, 6],
    [700, 6],
  ]);
  const spindles = (t: number) => (within(t % 20, 12, 1) ? 25 * sine(13, t) : 0);
  const recipes = [
    eeg((t) => arousals(t) + spindles(t)),
    twitching(
      "Leg L",
      every(20, 5, 200).map((onset): Burst => [onset, 2]),
    ),
  ];
  const signals = recipes.map(({ label, unit, rateHz, wave }) =>
    createSignal({
      label,
      unit,
      rateHz,
      samples: Array.from({ length: SECONDS * rateHz }, (_, i) => wave(i / rateHz)),
    }),
  );
  const annotations = [{ onset: 0, duration: SECONDS, text: "Sleep stage N2" }];
  path = writeFile(home, "night.edf", await encodeEdf(createDraft({ signals, annotations })));
  result = await analyzeFile(path, { model: "none", out: home });
});
afterAll(() => browser?.close());

async function view(): Promise<Page> {
  const { url, close } = await viewFile(path, { result, port: 0 });
  onTestFinished(close);
  const { page } = await visit(browser, url);
  await tracesShown(page);
  return page;
}

async function visitKind(page: Page, kind: string): Promise<void> {
  await page.getByRole("combobox", { name: "Events to visit" }).selectOption(kind);
}

test("Sleepgate's arousals and leg movements are corrected, and the saved scoring gives the figures shown", async () => {
  const page = await view();
  await visitKind(page, "Arousals");
  await press(page, "e");
  await told(page, /Event 1 of 3: Arousal at .* \(Sleepgate\)/);
  await press(page, "Delete");
  await told(page, /Deleted: Arousal/);
  await button(page, "Take Sleepgate’s leg movements").click();
  await visitKind(page, "Limb movements");
  await press(page, "e", "Delete");
  await told(page, /Deleted: Limb movement/);

  await page.reload();
  await told(page, "Your earlier corrections were restored.");
  expect(await shownFigures(page)).toMatchObject({ "Arousals, per h": "6.0", "PLMs, per h": "12.0" });
  const [edf] = await save(page, home);
  const again = await analyzeFile(path, { model: "none", scoring: edf });
  expect(again.scoredEvents).toMatchObject({ arousalsPerHour: 6, periodicLegMovementsPerHour: 12 });
  expect(again.arousals.agreement).toMatchObject({ scoredCount: 2, foundCount: 3, matchedCount: 2 });
});

test("the keys visit the spindles of spindles.csv, and the cycles", async () => {
  const count = readFileSync(join(home, "night/spindles.csv"), "utf8").trim().split("\n").length - 1;
  const page = await view();
  await visitKind(page, "Spindles");
  for (const [key, place] of [
    ["e", 1],
    ["e", 2],
    ["e", 3],
    ["Shift+E", 2],
  ] as const) {
    await press(page, key);
    await told(page, new RegExp(`Spindle ${place} of ${count}: `));
  }
  await tracesShown(page, 30);
  expect(await page.locator(".event.landmark").count()).toBe(2);
  expect(await seriousViolations(page)).toEqual([]);
  await visitKind(page, "Sleep cycles");
  await press(page, "Shift+E");
  await told(page, /Sleep cycle 1 of 1: .*, 20 min/);
});

test("edits that were stored before there were arousals and leg movements keep their starting point", () => {
  const { arousals: _arousals, legMovements: _legMovements, ...older } = result;
  expect(sourcesOf({ result, lab: null })).toEqual(sourcesOf({ result: older, lab: null }));
});
