import { onTestFinished, test } from "vitest";
import { launchChromium } from "../browser/chromium.ts";
import { correctANight } from "../browser/correct-a-night.ts";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();

test("the Somnoscreen study is corrected in the viewer, and analysed again to the figures that it showed", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  await correctANight(browser, home, {
    recording: conformancePath("corpus/StagPoint*/Female57yrs*APSG.edf"),
    scoring: conformancePath("corpus/StagPoint*/annotations_and_signals2.edf"),
    labels: ["Resp nasal", "EEG C4-Cz"],
  });
});
