// Remakes docs/report.png and docs/viewer.png from a synthetic night: node test/browser/picture.ts [MODEL]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { viewFile } from "@sleepgate/library";
import { ROOT, runCli } from "../support/cli.ts";
import { launchChromium } from "./chromium.ts";

const WIDTH_PX = 1100;
const [model = "none"] = process.argv.slice(2);
const home = mkdtempSync(join(tmpdir(), "sleepgate-picture-"));

async function sleepgate(...args: string[]): Promise<void> {
  const { code, stderr } = await runCli(args, { home, cwd: process.cwd() });
  if (code !== 0) throw new Error(stderr);
}

const browser = await launchChromium();
try {
  const night = join(home, "synthetic-night.edf");
  await sleepgate("edf", "synth", night, "--scored");
  await sleepgate("analyze", night, "--model", model, "--out", home);
  const page = await browser.newPage({ viewport: { width: WIDTH_PX, height: 2000 }, deviceScaleFactor: 1.1 });
  await page.goto(pathToFileURL(join(home, "synthetic-night/report.html")).href);
  const bottom = await page.locator(".axis").evaluate((axis) => axis.getBoundingClientRect().bottom);
  await page.screenshot({
    path: join(ROOT, "docs/report.png"),
    clip: { x: 0, y: 0, width: WIDTH_PX, height: bottom + 10 },
  });

  await using viewer = await viewFile(night, { result: home, port: 0 });
  const viewerPage = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  await viewerPage.goto(viewer.url);
  await viewerPage.locator("canvas[data-onset]").waitFor();
  for (const key of ["-", "e", "e", "e", "e", "e"]) await viewerPage.keyboard.press(key);
  await viewerPage.locator(".event.chosen").waitFor();
  await viewerPage.screenshot({ path: join(ROOT, "docs/viewer.png") });
} finally {
  await browser.close();
  rmSync(home, { recursive: true });
}
