// The page and the viewer in the system's own Firefox. Playwright needs a build of its own, so Puppeteer drives it.
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeEdf, keepSignals, synthesizeStudy } from "@sleepgate/edf-core";
import { viewFile } from "@sleepgate/library";
import { startService } from "@sleepgate/local-service";
import { type Browser, launch, type Page } from "puppeteer-core";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { expectDrawnAsStored } from "../browser/drawn.ts";
import { writeFile } from "../browser/visit.ts";
import { scratchFolder } from "../support/scratch.ts";

const TIMEOUT_MS = 120_000;
const STUDY = synthesizeStudy({ minutes: 5, scored: true });

const home = scratchFolder();
let browser: Browser;
beforeAll(async () => {
  vi.stubEnv("SLEEPGATE_HOME", home);
  browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX_PATH || "/usr/bin/firefox-esr",
    defaultViewport: { width: 1400, height: 850 },
    timeout: TIMEOUT_MS,
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": home },
  });
});
afterAll(() => browser?.close());

async function open(link: string): Promise<Page> {
  const page = await browser.newPage();
  page.setDefaultTimeout(TIMEOUT_MS);
  const faults: unknown[] = [];
  page.on("pageerror", (error) => faults.push(error));
  onTestFinished(() => expect(faults).toEqual([]));
  await page.goto(link);
  return page;
}

async function choose(page: Page, selector: string, path: string): Promise<void> {
  await (await page.waitForSelector(`${selector} input[type=file]`)).uploadFile(path);
}

test("the viewer draws the file's samples, and saves a correction", async () => {
  const night = writeFile(home, "one-channel.edf", await encodeEdf(keepSignals(STUDY, "C4-M1")));
  await using viewer = await viewFile(night, { model: "none", port: 0 });
  const page = await open(viewer.url);
  await page.waitForSelector("canvas[data-onset='0']");
  for (const key of ["f", "ArrowRight", "3"] as const) await page.keyboard.press(key);
  await page.waitForSelector("canvas[data-onset='60']");
  expect(await expectDrawnAsStored(page, night, "C4-M1")).toEqual({ blankColumns: 0 });

  await page.locator("button::-p-text(Save)").click();
  const saved = () => globSync(join(home, "*.csv")).map((path) => readFileSync(path, "utf8"));
  await expect.poll(() => saved().join(), { timeout: TIMEOUT_MS }).toContain("30,30,Sleep stage N3");
});

test("the page takes a night to its report, and opens the viewer on it, also after a reload", async () => {
  const night = writeFile(home, "night.edf", await encodeEdf(STUDY));
  const service = await startService({ port: 0, state: join(home, "state"), runners: 1, model: "none" });
  onTestFinished(() => service.stop());
  const page = await open(`${service.url}/#key=${service.apiKey}`);
  await choose(page, ".drop-zone", night);
  await page.waitForSelector(".signals path[d]");
  await page.locator("article button.primary").click();
  await page.waitForSelector(".report ::-p-text(Total sleep)");
  await page.locator("a::-p-text(View the signals)").click();
  await page.waitForSelector("canvas[data-onset='0']");
  await page.reload();
  await choose(page, ".gate", night);
  const canvas = await page.waitForSelector("canvas[data-onset='0']");
  expect(await canvas.evaluate(({ ariaLabel }) => ariaLabel)).toBe("12 traces from 22:30:00 to 22:30:30");
});
