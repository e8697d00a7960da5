import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const MACOS_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function installedChromium(): string | undefined {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  const found = [chromium.executablePath(), ...onPath, MACOS_CHROME].find((path) => existsSync(path));
  return process.env.CHROMIUM_PATH || found;
}

function install(): void {
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  // A bare container lacks the libraries that Playwright's build needs, and Debian's package brings them along.
  if (process.getuid?.() === 0 && existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release")) {
    run("apt-get", "update", "-qq");
    run("apt-get", "install", "-y", "-qq", "chromium", "fonts-liberation");
  } else {
    const playwright = dirname(createRequire(import.meta.url).resolve("playwright-core"));
    run(process.execPath, join(playwright, "cli.js"), "install", "--no-shell", "chromium");
  }
}

/** Vitest calls this once, before the browser tests. */
export function setup(): void {
  try {
    if (!installedChromium()) install();
  } catch (cause) {
    throw new Error("No Chromium was found, and none could be installed. Install one, or set CHROMIUM_PATH.", {
      cause,
    });
  }
}

/** Pages of Chromium's own, which it would load for every window, headless or not. They cost a second in each test. */
const UNSEEN_PAGES = [
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "SpareRendererForSitePerProcess",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  "WebUIOmniboxPopup",
  "WebUIReloadButton",
];

/** Ours replaces Playwright's list of what to turn off. These of its entries call out, or disturb a navigation. */
const OFF_IN_PLAYWRIGHT = [
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
];

export function launchChromium(...args: string[]): Promise<Browser> {
  const features = `--disable-features=${[...UNSEEN_PAGES, ...OFF_IN_PLAYWRIGHT]}`;
  return chromium.launch({ executablePath: installedChromium(), args: ["--disable-gpu", features, ...args] });
}
