import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { analyzeFile, viewFile } from "@sleepgate/library";
import { Command } from "commander";
import { type Browser, type KeyInput, launch, type Page } from "puppeteer-core";
import { installedChromium } from "../browser/chromium.ts";
import { median } from "./process.ts";
import { writeNights } from "./viewer-night.ts";

const OPENINGS = 3;
const TURNS = 100;
const LONG_TURNS = 40;
/** A browser that has just been launched is still busy with itself. */
const BROWSER_START_MS = 1500;
/** A scorer who skims turns ten pages a second. */
const PAUSE_MS = 100;

const { keep, times } = new Command("npm run bench:viewer --")
  .description("Times the viewer in Chromium on a night of 8 hours and 16 channels, and on one ten times as long.")
  .option("--keep <dir>", "keep the recordings (2 GB) and their results here, for the next run")
  .option("--times <n...>", "the recordings' lengths, in nights", ["1", "10"])
  .parse()
  .opts();

const folder = keep ? resolve(process.env.INIT_CWD ?? ".", keep) : mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
mkdirSync(folder, { recursive: true });
if (!keep) process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** Runs in the page. It reports the time from the navigation, or from a key, until new traces have been painted. */
function watchPaints(): void {
  let since = 0;
  addEventListener("keydown", (event) => (since = event.timeStamp), { capture: true });
  // A task that is queued from a frame's callback runs once that frame has been painted.
  const afterPaint = (report: () => void) => requestAnimationFrame(() => globalThis.setTimeout(report));
  new MutationObserver(() => afterPaint(() => globalThis.painted(performance.now() - since))).observe(document, {
    subtree: true,
    attributeFilter: ["data-onset", "data-duration"],
  });
}

/** The peak resident memory of the tab's process, which holds its worker too. Needs Linux's /proc. */
async function tabPeakMB(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.target().createCDPSession()).send("SystemInfo.getProcessInfo");
  const peakOf = (id: number) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1]);
  return (1024 / 1e6) * Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peakOf(id)));
}

type Timer = (act: () => Promise<unknown>) => Promise<number>;

async function timerOf(page: Page): Promise<Timer> {
  let paint = Promise.withResolvers<number>();
  await page.exposeFunction("painted", (ms: number) => paint.resolve(ms));
  await page.evaluateOnNewDocument(watchPaints);
  return async (act) => {
    await setTimeout(PAUSE_MS);
    paint = Promise.withResolvers();
    await act();
    return paint.promise;
  };
}

async function percentile95(page: Page, time: Timer, key: KeyInput, count: number): Promise<number> {
  const turns: number[] = [];
  for (let turn = 0; turn < count; turn++) turns.push(await time(() => page.keyboard.press(key)));
  return turns.sort((a, b) => a - b)[Math.ceil(0.95 * count) - 1];
}

/** A new browser, with nothing cached. Playwright would have the tab keep every response, and so swell its memory. */
async function openViewer(url: string): Promise<{ browser: Browser; page: Page; time: Timer; firstMs: number }> {
  const browser = await launch({
    executablePath: installedChromium(),
    args: ["--no-sandbox"],
    defaultViewport: { width: 1920, height: 1080 },
    networkEnabled: false,
  });
  const page = await browser.newPage();
  const time = await timerOf(page);
  await setTimeout(BROWSER_START_MS);
  return { browser, page, time, firstMs: await time(() => page.goto(url)) };
}

async function measure(url: string): Promise<Record<string, number>> {
  const firsts: number[] = [];
  for (let opening = 1; opening < OPENINGS; opening++) {
    const { browser, firstMs } = await openViewer(url);
    firsts.push(firstMs);
    await browser.close();
  }
  const { browser, page, time, firstMs } = await openViewer(url);
  const forward = await percentile95(page, time, "ArrowRight", TURNS);
  const back = await percentile95(page, time, "ArrowLeft", TURNS - 1);
  for (let longer = 0; longer < 4; longer++) await time(() => page.keyboard.press("-"));
  const long = await percentile95(page, time, "ArrowRight", LONG_TURNS);
  const tabMB = await tabPeakMB(browser);
  await browser.close();
  return {
    "first traces, ms": median([...firsts, firstMs]),
    "next page, ms": forward,
    "page back, ms": back,
    "next 10 min page, ms": long,
    "tab, MB": tabMB,
  };
}

const rows: Record<string, Record<string, number>> = {};
for (const nights of times.map(Number)) {
  const path = join(folder, `${8 * nights}h.edf`);
  if (!existsSync(join(folder, `${8 * nights}h/result.json`))) {
    await writeNights(path, nights);
    await analyzeFile(path, { model: "untrained", out: folder });
  }
  const start = performance.now();
  await using viewer = await viewFile(path, { result: folder, port: 0 });
  const figures = { "link, ms": performance.now() - start, ...(await measure(viewer.url)) };
  rows[`${8 * nights} h`] = Object.fromEntries(
    Object.entries(figures).map(([name, value]) => [name, Math.round(value)]),
  );
}
console.log(`${availableParallelism()} cores of ${cpus()[0].model}; 1920 × 1080; page turns at the 95th percentile`);
console.table(rows);
