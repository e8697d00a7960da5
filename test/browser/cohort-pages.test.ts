import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { simulateCohort } from "@sleepgate/heads";
import { applyHeads } from "@sleepgate/heads/apply";
import { renderReport } from "@sleepgate/report";
import { renderIndex } from "@sleepgate/report/folder";
import { renderStudy } from "@sleepgate/report/study";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { INDEX_NIGHTS } from "../../packages/report/src/html/folder/folder.fixture.ts";
import { fittedStudy, ODD_NAME } from "../../packages/report/src/html/study/study.fixture.ts";
import { scratchFolder } from "../support/scratch.ts";
import { overflowsSideways, seriousViolations } from "./axe.ts";
import { launchChromium } from "./chromium.ts";

const folder = scratchFolder();
const { study, curves, heads } = await fittedStudy();
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function openOffline(html: string): Promise<Page> {
  const path = join(folder, "index.html");
  writeFileSync(path, html);
  const page = await browser.newPage({ offline: true, viewport: { width: 360, height: 900 } });
  onTestFinished(() => page.close());
  await page.goto(pathToFileURL(path).href);
  return page;
}

const [{ result }] = simulateCohort({ people: 1, seed: 2, width: 4 });

test.each([
  ["a study's page", () => renderStudy("fit", study, curves), ODD_NAME],
  ["a report with heads", () => renderReport(applyHeads(result, heads)), ODD_NAME],
  ["a folder's index", () => renderIndex(INDEX_NIGHTS), "<b>night.edf"],
])("%s is accessible, fits a phone, and keeps a user's text as text", async (_, render, text) => {
  const page = await openOffline(render());
  expect(await page.locator("main").innerText()).toContain(text);
  expect(await seriousViolations(page)).toEqual([]);
  expect(await overflowsSideways(page)).toBe(false);
});

test("the index gives the failures, and the agreement over all nights", async () => {
  const text = await (await openOffline(renderIndex(INDEX_NIGHTS))).locator("main").innerText();
  expect(text).toContain("It has <no> header.");
  expect(text).toContain("is 1.0 per hour on average. The 95% limits of agreement are −4.2 and 6.2.");
  // 75% agree where chance gives 20%.
  expect(text).toMatch(/0\.69.*Pooled over 4 nights/s);
});

test("the index sorts by number with missing values last, and links to each report", async () => {
  const page = await openOffline(renderIndex(INDEX_NIGHTS));
  async function sortByAhi(): Promise<string[]> {
    await page.getByRole("button", { name: /^AHI/ }).click();
    return page.locator(".nights tbody th").allInnerTexts();
  }
  expect(await sortByAhi()).toEqual(["night9.edf", "night10.edf", "night #2.edf", "<b>night.edf"]);
  expect(await sortByAhi()).toEqual(["night #2.edf", "night10.edf", "night9.edf", "<b>night.edf"]);

  mkdirSync(join(folder, "night #2"));
  writeFileSync(join(folder, "night #2/report.html"), "<h1>The report</h1>");
  await page.getByRole("link", { name: "night #2.edf" }).click();
  await page.waitForURL("**/report.html");
  expect(await page.locator("h1").innerText()).toBe("The report");
});
