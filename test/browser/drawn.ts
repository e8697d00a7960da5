// Reads a trace back off the screen, by its scale bar, and holds it against the file.
import { readFileSync } from "node:fs";
import { openEdf } from "@sleepgate/edf-core";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { press } from "./viewer.ts";
import { button } from "./visit.ts";

/** The pen is one pixel thick, and its ends are rounded outwards to whole pixels. */
const SLACK_PX = 1.5;

/** With the keyboard, and with the filters off. */
export async function showOnly(page: Page, label: string): Promise<void> {
  const filters = page.getByRole("checkbox", { name: "AASM filters" });
  if (await filters.isChecked()) await filters.press("Space");
  await button(page, "Channels").press("Enter");
  const menu = page.getByRole("group", { name: "Channels" });
  await menu.getByRole("table").waitFor();
  const shown = menu.getByRole("checkbox", { checked: true });
  for (let left = await shown.count(); left > 0; left--) await shown.first().press("Space");
  await menu.getByRole("checkbox", { name: label, exact: true }).press("Space");
  await press(page, "Escape");
  await page.getByRole("img", { name: /^1 trace / }).waitFor();
  await button(page.locator(".lane"), label).waitFor();
}

/** For each column of pixels, the first and the last row with ink, or null. */
function readScreen(page: Pick<Page, "evaluate">) {
  return page.evaluate(() => {
    const canvas = document.querySelector("canvas");
    const { width, height, dataset } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    const columns = Array.from({ length: width }, (_, x) => {
      const rows = Array.from({ length: height }, (_, y) => y).filter((y) => data[4 * (y * width + x) + 3] > 0);
      return rows.length > 0 ? { top: rows[0], bottom: rows.at(-1) + 1 } : null;
    });
    return {
      columns,
      height,
      onset: Number(dataset.onset),
      duration: Number(dataset.duration),
      centre: Number(document.querySelector<HTMLElement>(".lane").dataset.centre),
      bar: Number.parseFloat(document.querySelector(".scale-bar").textContent),
    };
  });
}

/**
 * Every sample is inked in its column, no ink lies beyond the line between samples, and a gap has none.
 * `path` is a plain file, and the one channel on show must be stored in the unit that it is shown in.
 */
export async function expectDrawnAsStored(page: Page, path: string, label: string): Promise<{ blankColumns: number }> {
  const { columns, height, onset, duration, centre, bar } = await readScreen(page);
  const edf = await openEdf(readFileSync(path));
  const rowOf = (value: number) => Math.max(0, Math.min(height, height * (0.5 - (value - centre) / (2 * bar))));
  const points: { x: number; y: number }[] = [];
  for (const segment of (await edf.timeline()).segments) {
    const [{ signal, samples }] = await edf.read({
      signals: label,
      from: segment.onset,
      to: segment.onset + segment.duration,
    });
    for (const [i, value] of samples.entries()) {
      const x = ((segment.onset + i / signal.rateHz - onset) * columns.length) / duration;
      if (x > -10 && x < columns.length + 10) points.push({ x, y: rowOf(value) });
    }
  }
  const stepX = points[1].x - points[0].x;
  const faults = columns.flatMap((ink, column) => {
    const inside = points.filter(({ x }) => x > column + 1e-6 && x < column + 1 - 1e-6).map(({ y }) => y);
    const near = points.filter(({ x }) => x > column - stepX - 1e-6 && x < column + 1 + stepX + 1e-6).map(({ y }) => y);
    if (!ink) return inside.some((y) => y > 0 && y < height) ? [`column ${column} is blank`] : [];
    const isLost = inside.some((y) => y < ink.top || y > ink.bottom);
    const isInvented = ink.top < Math.min(...near) - SLACK_PX || ink.bottom > Math.max(...near) + SLACK_PX;
    return isLost || isInvented ? [`column ${column} has ink from ${ink.top} to ${ink.bottom} for ${near}`] : [];
  });
  expect(faults).toEqual([]);
  // A flat line would agree with almost any scale.
  const rows = points.map(({ y }) => y);
  expect(Math.max(...rows) - Math.min(...rows)).toBeGreaterThan(height / 5);
  return { blankColumns: columns.filter((ink) => !ink).length };
}
