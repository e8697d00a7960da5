import { readFileSync } from "node:fs";
import { join, parse } from "node:path";
import type { Browser } from "playwright-core";
import { expect } from "vitest";
import { runCli } from "../support/cli.ts";
import { seriousViolations } from "./axe.ts";
import { expectDrawnAsStored, showOnly } from "./drawn.ts";
import { figuresIn, press, save, shownFigures, startViewer, told, tracesShown } from "./viewer.ts";
import { visit } from "./visit.ts";

interface Night {
  recording: string;
  /** Left out where the recording holds its own. */
  scoring?: string;
  /** The channels whose drawing is checked. */
  labels: string[];
}

/** A scorer's whole errand by the keyboard alone, from the command to a report that is made from the corrections. */
export async function correctANight(
  browser: Browser,
  home: string,
  { recording, scoring, labels }: Night,
): Promise<void> {
  const nightIn = (out: string, file: string) => readFileSync(join(home, out, parse(recording).name, file), "utf8");
  const inputs = [recording, scoring].filter(Boolean);
  const inputsBefore = inputs.map((path) => readFileSync(path));
  const flags = ["--model", "none", "--result", join(home, "first"), ...(scoring ? ["--scoring", scoring] : [])];
  const { page, requests } = await visit(browser, await startViewer(home, recording, ...flags));
  await tracesShown(page);
  const firstText = nightIn("first", "result.json");
  const first = JSON.parse(firstText);
  expect(await shownFigures(page)).toEqual(figuresIn(first));

  // To the lab's first apnea, past any hypopnea before it.
  const apnea = first.scoredEvents.events.find(({ type }) => type.endsWith("apnea"));
  await press(page, "b");
  for (let stop = 1; !/apnea.*lab/.test(await page.getByRole("status").innerText()); stop++) {
    await press(page, "e");
    await told(page, `Event ${stop} of`);
  }
  const box = page.locator(".traces .event.chosen");
  expect(await box.getAttribute("title")).toContain(`, ${apnea.duration.toFixed(1)} s (lab`);
  const canvas = page.locator("canvas");
  const [drawn, whole] = await Promise.all([box.boundingBox(), canvas.boundingBox()]);
  const boxOnset = Number(await canvas.getAttribute("data-onset")) + (120 * (drawn.x - whole.x)) / whole.width;
  expect(boxOnset).toBeCloseTo(apnea.onset, 1);
  expect(await seriousViolations(page)).toEqual([]);

  for (const label of labels) {
    await showOnly(page, label);
    expect(await expectDrawnAsStored(page, recording, label)).toEqual({ blankColumns: 0 });
  }

  await press(page, "Delete");
  await told(page, /^Deleted: .*apnea/);
  await press(page, "w");
  await told(page, `Epoch ${Math.floor(apnea.onset / 30) + 1} set to W`);
  const corrected = await shownFigures(page);
  expect(corrected["Total sleep, min"]).toBe((first.sleep.totalSleepMinutes - 0.5).toFixed(1));
  expect(Number(corrected["AHI, per h"])).toBeLessThan(first.scoredEvents.eventsPerHour);

  // The edits, and the way back, outlast a reload.
  await page.reload();
  await told(page, "Your earlier corrections were restored.");
  expect(await shownFigures(page)).toEqual(corrected);
  await press(page, "Control+z", "Control+z");
  await told(page, /^Undone. Deleted/);
  expect(await shownFigures(page)).toEqual(figuresIn(first));
  await press(page, "Control+y", "Control+Shift+z");
  await told(page, /^Redone. Epoch/);

  const saved = await save(page, home);
  expect(await seriousViolations(page)).toEqual([]);
  expect(saved.map((path) => parse(path).ext)).toEqual([".edf", ".csv"]);
  for (const path of saved) {
    const out = `from${parse(path).ext}`;
    const run = await runCli(["analyze", recording, "--model", "none", "--scoring", path, "--out", out], { home });
    expect(run.code, run.stderr).toBe(0);
    const again = JSON.parse(nightIn(out, "result.json"));
    expect(figuresIn(again)).toEqual(corrected);
    expect(again.scoredEvents.events).toEqual(first.scoredEvents.events.filter((event) => event !== apnea));
    expect(again.sleep.source).toBe("scoring");
    expect(nightIn(out, "report.html")).toMatch(/by the lab’s scoring/);
  }

  expect(nightIn("first", "result.json")).toBe(firstText);
  expect(inputs.every((path, i) => readFileSync(path).equals(inputsBefore[i]))).toBe(true);
  expect(requests.filter((request) => request.method() !== "GET")).toEqual([]);
}
