// What the viewer's tests do as a scorer would, and how they read the screen.
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import type { Download, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { startCli } from "../support/cli.ts";

/** Runs `sleepgate view` until the test ends, and gives its link. */
export async function startViewer(home: string, ...args: string[]): Promise<string> {
  const child = startCli(["view", ...args, "--port", "0", "--json"], { home });
  const stderr = text(child.stderr);
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  for await (const line of createInterface(child.stdout)) return JSON.parse(line).url;
  throw new Error(await stderr);
}

export async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

export function tracesShown(page: Page, onset?: number): Promise<void> {
  return page.locator(onset === undefined ? "canvas[data-onset]" : `canvas[data-onset="${onset}"]`).waitFor();
}

/** Waits until the status line says this. */
export function told(page: Page, message: string | RegExp): Promise<void> {
  return page.getByRole("status").getByText(message).waitFor();
}

export async function goTo(page: Page, epochOrTime: string): Promise<void> {
  await press(page, "g");
  await page.keyboard.type(epochOrTime);
  await press(page, "Enter");
}

/** The column "Now", by the names of its rows. */
export async function shownFigures(page: Page): Promise<Record<string, string>> {
  const rows = await page.getByRole("table", { name: "Figures of your scoring" }).locator("tbody tr").allInnerTexts();
  return Object.fromEntries(rows.map((row) => row.split("\t")).map(([name, , now]) => [name, now]));
}

/** The same figures, from a result. */
export function figuresIn({ sleep, scoredEvents }): Record<string, string> {
  const figures = {
    "AHI, per h": scoredEvents?.eventsPerHour,
    "Arousals, per h": scoredEvents?.arousalsPerHour,
    "PLMs, per h": scoredEvents?.periodicLegMovementsPerHour,
    "Total sleep, min": sleep.totalSleepMinutes,
    "Efficiency, %": sleep.efficiencyPercent,
    "Sleep latency, min": sleep.onsetLatencyMinutes,
    "REM latency, min": sleep.remLatencyMinutes,
    "WASO, min": sleep.wakeAfterOnsetMinutes,
    ...Object.fromEntries(["N1", "N2", "N3", "REM"].map((stage) => [`${stage}, min`, sleep.stageMinutes[stage]])),
  };
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, value?.toFixed(1) ?? "–"]));
}

/** Presses Ctrl+S, and gives the paths of the EDF+ file and the CSV file. The dialog is left open. */
export async function save(page: Page, folder: string): Promise<string[]> {
  const downloads: Download[] = [];
  page.on("download", (download) => downloads.push(download));
  await press(page, "Control+s");
  await page.getByRole("dialog", { name: "The scoring is saved" }).waitFor();
  await expect.poll(() => downloads.length, { timeout: 60_000 }).toBe(2);
  const paths = downloads.map((download) => join(folder, download.suggestedFilename()));
  await Promise.all(downloads.map((download, i) => download.saveAs(paths[i])));
  return paths.sort().reverse();
}
