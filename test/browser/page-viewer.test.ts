import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { encodeEdf, formatPatient, synthesizeStudy } from "@sleepgate/edf-core";
import { expect, test } from "vitest";
import { seriousViolations } from "./axe.ts";
import { expectDrawnAsStored, showOnly } from "./drawn.ts";
import { useStack } from "./stack.ts";
import { press, shownFigures, told, tracesShown } from "./viewer.ts";
import { button, drop, visit, writeFile } from "./visit.ts";

const stack = useStack({ runners: 1, model: "none" });

test("a click on the report's chart opens the viewer on the user's own file, which is checked after a reload", async () => {
  const patient = formatPatient({ name: "Ottoline Quillfeather" });
  const bytes = await encodeEdf({ ...synthesizeStudy({ minutes: 10, scored: true }), patient });
  const night = writeFile(stack.folder, "night.edf", bytes);
  const { url, apiKey } = stack.service;
  const { page, requests } = await visit(stack.browser, `${url}/#key=${apiKey}`);
  await drop(page, night);
  await button(page, "Analyse").click();

  const chart = page.locator(".report .strip").first();
  const { width } = await chart.boundingBox();
  const sentBefore = requests.length;
  await chart.click({ position: { x: (width * 315) / 600, y: 20 } });
  await tracesShown(page, 300);
  await press(page, "3");
  await told(page, "Epoch 11 set to N3");
  const corrected = await shownFigures(page);
  await page.getByRole("link", { name: "Report" }).click();
  await page.getByRole("link", { name: "View the signals" }).press("Enter");
  await tracesShown(page, 330);

  await page.reload();
  const chooser = page.getByLabel("Choose the recording");
  const altered = readFileSync(night);
  altered[100_000] ^= 1;
  await chooser.setInputFiles(writeFile(stack.folder, "night.edf", altered));
  await page
    .getByRole("alert")
    .getByText("night.edf is not the recording of this study: its contents differ.")
    .waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await chooser.setInputFiles(writeFile(stack.folder, "notes.txt", "Slept well."));
  await page.getByRole("alert").getByText(/EDF/).waitFor();
  await chooser.setInputFiles(writeFile(stack.folder, "renamed.edf.gz", gzipSync(bytes)));
  await tracesShown(page, 330);
  expect(await shownFigures(page)).toEqual(corrected);
  await showOnly(page, "C4-M1");
  await expectDrawnAsStored(page, night, "C4-M1");
  expect(requests.slice(sentBefore).filter((request) => request.method() !== "GET")).toEqual([]);

  await page.getByRole("link", { name: "Report" }).click();
  await button(page, "Delete").click();
  await button(page, "Delete for good").click();
  await page.getByText("None yet").waitFor();
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain("edits");
});
