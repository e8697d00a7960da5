import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { convert, encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, type ViewOptions, viewFile } from "@sleepgate/library";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { overflowsSideways, seriousViolations } from "./axe.ts";
import { launchChromium } from "./chromium.ts";
import { correctANight } from "./correct-a-night.ts";
import { expectDrawnAsStored, showOnly } from "./drawn.ts";
import earlierResult from "./result-0.1.0.json" with { type: "json" };
import { figuresIn, goTo, press, save, shownFigures, told, tracesShown } from "./viewer.ts";
import { button, visit, writeFile } from "./visit.ts";

const home = scratchFolder();
let browser: Browser;
let scoredNight: string;
beforeAll(async () => {
  browser = await launchChromium();
  scoredNight = writeFile(home, "night.edf", await encodeEdf(synthesizeStudy({ minutes: 40, scored: true })));
});
afterAll(() => browser?.close());

async function view(path: string, options: ViewOptions = {}): Promise<{ page: Page; close(): Promise<void> }> {
  const { url, close } = await viewFile(path, { model: "none", port: 0, ...options });
  onTestFinished(close);
  const { page } = await visit(browser, url);
  await tracesShown(page);
  return { page, close };
}

/** Drags along a channel of a page that is 30 s long, between two times on it. */
async function drag(page: Page, label: string, fromSeconds: number, toSeconds: number): Promise<void> {
  const { x, width } = await page.locator("canvas").boundingBox();
  const lane = await button(page.locator(".lane"), label).boundingBox();
  await page.mouse.move(x + (width * fromSeconds) / 30, lane.y + lane.height / 2);
  await page.mouse.down();
  await page.mouse.move(x + (width * toSeconds) / 30, lane.y + lane.height / 2, { steps: 3 });
  await page.mouse.up();
}

test("a night is corrected, and analysed again to the figures that the viewer showed", () =>
  correctANight(browser, home, { recording: scoredNight, labels: ["Airflow", "C4-M1"] }));

test("events are drawn, resized, moved and retyped, and a click on the night goes there", async () => {
  const { page } = await view(scoredNight);
  const night = await page.getByRole("slider").boundingBox();
  await page.mouse.click(night.x + (night.width * 615) / 2400, night.y + 10);
  await tracesShown(page, 600);

  await drag(page, "Airflow", 20.2, 5.2);
  await told(page, "Added: Obstructive apnea at 22:40:05, 15.0 s");
  await drag(page, "Airflow", 20.2, 25.2);
  await told(page, "Changed to: Obstructive apnea at 22:40:05, 20.0 s");
  await drag(page, "Airflow", 15, 12);
  await told(page, "Changed to: Obstructive apnea at 22:40:02, 20.0 s");
  await page.getByRole("combobox", { name: "Type of the event" }).selectOption("Hypopnea");
  await press(page, "]", "]", "}");
  await told(page, "Changed to: Hypopnea at 22:40:02, 20.5 s");
  await drag(page, "C4-M1", 24.2, 28.2);
  await told(page, "Added: Arousal at 22:40:24, 4.0 s");
  await press(page, "Escape", "ArrowRight", "a", "t");
  await told(page, "Changed to: RERA at 22:40:40, 10.0 s");

  const [, csv] = await save(page, home);
  const rows = readFileSync(csv, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(","));
  const added = rows.filter(
    ([onset, , text]) => Number(onset) > 600 && Number(onset) < 660 && !text.startsWith("Sleep"),
  );
  expect(added.map(([onset, duration, text]) => [Number(onset).toFixed(1), Number(duration).toFixed(1), text])).toEqual(
    [
      ["602.7", "20.5", "Hypopnea"],
      ["624.2", "4.0", "Arousal"],
      ["640.0", "10.0", "RERA"],
    ],
  );
});

test("the keys go to disagreements and uncertain epochs, and every control is in reach of Tab", async () => {
  const analysed = await analyzeFile(scoredNight, { model: "untrained" });
  const byLab = (epoch: number) => analysed.sleep.hypnogram.findLast(({ onset }) => onset <= 30 * epoch).stage;
  const stages = analysed.staging.stages.map((_, epoch) => (epoch === 50 ? "REM" : byLab(epoch)));
  const probabilities = stages.map((_, epoch) => (epoch === 60 ? [0.1, 0.15, 0.45, 0.25, 0.05] : [0, 0, 1, 0, 0]));
  const { page } = await view(scoredNight, {
    result: { ...analysed, staging: { ...analysed.staging, stages, probabilities } },
  });

  await press(page, "d");
  await told(page, `Disagreement 1 of 1: the lab staged epoch 51 as ${byLab(50)}, and the model as REM.`);
  await tracesShown(page, 1500);
  await press(page, "u");
  await tracesShown(page, 1800);
  expect(await page.locator(".share").allInnerTexts()).toEqual(["10%", "15%", "45%", "25%", "5%"]);
  await page.getByText(`Untrained model: ${byLab(60)}`).waitFor();
  await press(page, "u");
  await told(page, "No epoch after this one is uncertain.");
  await press(page, "-", "-", "-", "-", "-");
  await told(page, "10 min to a page.");
  await press(page, "s", "Shift+ArrowDown", "ArrowUp");
  await told(page, "The scale bar of E1-M2 is 75 µV.");
  // The channels' buttons change only once the staging preset's traces have been read.
  await button(page.locator(".lane"), "Airflow").waitFor({ state: "detached" });

  const controls = await page
    .locator(".viewer :is(button, select, input, [role=slider]):not([tabindex='-1']):visible")
    .count();
  await button(page, "Staging").focus();
  const reached = new Set<string>();
  for (let i = 0; i < controls; i++) {
    reached.add(await page.evaluate(() => document.activeElement.outerHTML));
    await press(page, "Tab");
  }
  expect(reached.size).toBe(controls);

  await button(page, "Channels").press("Enter");
  await page.getByRole("combobox", { name: "Subtract from F4-M1" }).selectOption("C4-M1");
  await button(page, "F4-C4").waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await press(page, "Escape", "?");
  await page.getByRole("dialog", { name: "Keys" }).getByText("Next, previous uncertain epoch").waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await press(page, "Escape");
  await page.setViewportSize({ width: 360, height: 800 });
  expect(await overflowsSideways(page)).toBe(false);
});

test("a gzipped BDF file with a gap, no scoring and markup for names is shown as it is", async () => {
  const label = "<img src=x>";
  const draft = await convert(synthesizeStudy({ minutes: 4 }), "BDF");
  const bytes = await encodeEdf({
    ...draft,
    signals: draft.signals.map((signal) => (signal.label === "C4-M1" ? { ...signal, label } : signal)),
    segments: [
      { onset: 0, duration: 70 },
      { onset: 130, duration: 170 },
    ],
  });
  const plain = writeFile(home, "plain.bdf", bytes);
  const { page, close } = await view(writeFile(home, "<b>Né & co.bdf.gz", gzipSync(bytes)));
  expect(await page.getByRole("heading", { level: 1 }).innerText()).toBe("<b>Né & co.bdf.gz");
  await showOnly(page, label);
  expect(await page.locator("img, h1 b").count()).toBe(0);

  await goTo(page, "22:32:05");
  await tracesShown(page, 120);
  await page.getByText("Gap in the recording").waitFor();
  const { blankColumns } = await expectDrawnAsStored(page, plain, label);
  expect(blankColumns / Number(await page.locator("canvas").getAttribute("width"))).toBeCloseTo(1 / 3, 2);
  await press(page, "ArrowLeft", "2");
  await told(page, "Epoch 4 lies in a gap in the recording, so it cannot be staged.");
  await press(page, "Home", "w", "2", "2");
  await told(page, "Epoch 3 set to N2");
  expect(await shownFigures(page)).toMatchObject({ "Sleep latency, min": "0.5", "N2, min": "1.0" });

  // The corrections can be saved after the command has gone.
  await close();
  await press(page, "End");
  await page.getByRole("alert").getByText("The recording can no longer be read").waitFor();
  const [, csv] = await save(page, home);
  expect(readFileSync(csv, "utf8")).toContain("30,60,Sleep stage N2");
});

test("a result that release 0.1.0 wrote opens whole", async () => {
  const bytes = await encodeEdf(synthesizeStudy({ minutes: 30, scored: true }));
  // The night is made afresh, and need not keep every byte that it had then.
  const recording = { ...earlierResult.recording, sha256: createHash("sha256").update(bytes).digest("hex") };
  const result = writeFile(home, "result.json", JSON.stringify({ ...earlierResult, recording }));
  const { page } = await view(writeFile(home, "night.edf", bytes), { result });
  expect(await shownFigures(page)).toEqual(figuresIn(earlierResult));
  expect(await page.locator(".night .name").allInnerTexts()).toContain("Spectrogram");
  await press(page, "b", "e");
  await told(page, `Event 1 of ${earlierResult.scoredEvents.events.length}`);
  await page.locator(".traces .by-sleepgate").first().waitFor();
});
