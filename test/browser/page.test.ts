import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createClient } from "@sleepgate/client";
import type { Draft } from "@sleepgate/edf-core";
import type { Request } from "playwright-core";
import { describe, expect, test } from "vitest";
import { sheetDataOf, workbookOf } from "../../packages/tables/src/workbook.fixture.ts";
import { ROOT } from "../support/cli.ts";
import { seriousViolations } from "./axe.ts";
import { useStack } from "./stack.ts";
import { button, drop, status, studyBytes, type Visit, visit, writeFile } from "./visit.ts";

const stack = useStack({ runners: 1, model: "none", vars: { PUBLIC_TIER: "true" } });

const isPart = (request: Request): boolean => request.method() === "PUT";
const file = (name: string, content: string | Uint8Array): string => writeFile(stack.folder, name, content);

async function newKey(): Promise<string> {
  const { url, adminKey } = stack.service;
  return (await createClient({ url, key: adminKey }).keys.create(crypto.randomUUID())).key;
}

const signedIn = async (): Promise<Visit> => visit(stack.browser, `${stack.service.url}/#key=${await newKey()}`);

describe("before upload", () => {
  test("bad files are refused with their reasons, and nothing is sent", async () => {
    const { page, requests } = await signedIn();
    const header = (await studyBytes(1)).subarray(0, 13 * 256);
    await drop(
      page,
      file("notes.edf", "Not a recording. ".repeat(40)),
      file("empty.edf", ""),
      file("header.edf", header),
    );
    await page.getByText("header.edf was not added").waitFor();
    expect(await page.getByRole("alert").allInnerTexts()).toEqual([
      expect.stringContaining("not an EDF or BDF file"),
      expect.stringContaining("The file is empty"),
      expect.stringContaining("not one whole record"),
    ]);
    expect(await button(page, "Analyse").count()).toBe(0);
    expect(await seriousViolations(page)).toEqual([]);
    expect(requests.filter((request) => request.method() !== "GET")).toEqual([]);
  });

  test("an impossible age or an unreadable scoring holds the study back", async () => {
    const { page } = await signedIn();
    await drop(page, file("night.edf", await studyBytes(1)), file("night.txt", "a shopping list"));
    await page.getByRole("alert").getByText("No sleep stages or events").waitFor();
    expect(await button(page, "Analyse").isDisabled()).toBe(true);
    await page.getByRole("combobox", { name: "Scoring" }).selectOption("None");
    await page.getByLabel("Age in years").fill("570");
    await page.getByRole("alert").getByText("from 0 to 120").waitFor();
    expect(await button(page, "Analyse").isDisabled()).toBe(true);
  });

  test("a name that blanking would miss is pointed out", async () => {
    const { page } = await signedIn();
    const named = ({ signals: [first, ...others], ...draft }: Draft): Draft => ({
      ...draft,
      patient: "X F X Ottoline_Quillfeather",
      signals: [{ ...first, transducer: "Quillfeather's own cap" }, ...others],
    });
    await drop(page, file("night.edf", await studyBytes(1, named)));
    expect(await page.getByRole("alert").innerText()).toContain("also appears in a channel’s text");
  });

  test("a file with both signals and stages can serve as another's scoring", async () => {
    const { page } = await signedIn();
    const annotations = [{ onset: 0, duration: 60, text: "Sleep stage N2" }];
    await drop(
      page,
      file("night.edf", await studyBytes(2)),
      file("export.edf", await studyBytes(1, (draft) => ({ ...draft, annotations }))),
    );
    await button(page, "Use only as another’s scoring").click();
    await page.getByRole("article", { name: "night.edf" }).getByText("1 min staged").waitFor();
    expect(await page.getByRole("article").count()).toBe(1);
  });

  test("several recordings, one gzipped, each go with their own scoring", async () => {
    const { page } = await signedIn();
    const bytes = await studyBytes(10);
    const scoring = (sleepEpochs: number): string => "W\n".repeat(20 - sleepEpochs) + "N2\n".repeat(sleepEpochs);
    await drop(
      page,
      file("b.txt", scoring(16)),
      file("a.edf", bytes),
      file("b.edf.gz", gzipSync(bytes)),
      file("a.txt", scoring(6)),
    );
    await page.getByText("10 min staged").nth(1).waitFor();
    await button(page, "Analyse all").click();
    for (const [name, sleep] of [
      ["a.edf", "3 min"],
      ["b.edf.gz", "8 min"],
    ]) {
      await page.getByRole("link", { name }).click();
      expect(await page.locator(".figures b").first().innerText()).toBe(sleep);
      await page.goBack();
    }
  });
});

describe("a lab's scoring", () => {
  const SAMPLES = join(ROOT, "packages/scoring/src/samples");
  const sample = (name: string): string[] => readdirSync(join(SAMPLES, name)).map((each) => join(SAMPLES, name, each));
  const night = async (): Promise<string> =>
    file("night.edf", await studyBytes(5, (draft) => ({ ...draft, start: { date: "2024-02-03", seconds: 86_280 } })));

  /** Presses Analyse, and gives the study that is asked for. */
  async function sent({ page }: Visit) {
    const isCreation = (request: Request): boolean => request.method() === "POST" && /studies$/.test(request.url());
    const [request] = await Promise.all([page.waitForRequest(isCreation), button(page, "Analyse").click()]);
    return request.postDataJSON();
  }

  test("of every kind is read in the browser", async () => {
    const { page } = await signedIn();
    const recording = await night();
    const sheet = `Epoch\tUser-Defined Stage\n${[..."0012242550"].map((stage, i) => `${i + 1}\t${stage}`).join("\n")}`;
    const workbook = file("twin.xls", workbookOf(sheetDataOf("Report"), sheetDataOf(sheet)));
    for (const files of [[workbook], ...["noxturnal", "alice", "bids", "dreams", "ucddb"].map(sample)]) {
      await drop(page, recording, ...files);
      await page.getByText(/^5 min staged/).waitFor();
      expect(await page.getByRole("alert").count()).toBe(0);
      await button(page, "Remove").click();
    }
  });

  test("in several files goes as one, with a lab's labels and roles, and none of its text", async () => {
    const tab = await signedIn();
    const { page } = tab;
    const extra = file("extra.csv", "onset,duration,event\n200,5,Uppvaknande\n220,0,Ms Quillfeather coughs\n");
    await drop(page, await night(), ...sample("domino"), extra);
    await page.getByText("5 min staged, 2 events").waitFor();
    await page.getByRole("checkbox", { name: "extra.csv" }).check();
    await page.getByText(/Not understood.*Uppvaknande/).waitFor();
    await drop(page, file("labels.json", '{"Uppvaknande": "arousal"}'), file("lab.json", '{"ECG": "emg"}'));
    await page.getByText("5 min staged, 3 events").waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    const study = await sent(tab);
    expect(JSON.stringify(study)).not.toMatch(/Quillfeather|Uppvaknande/);
    expect(JSON.stringify(study)).toContain('"roles":{"ECG":"emg"}');
    expect(study.scoring.events.map(({ onset }: { onset: number }) => onset)).toEqual([95, 112, 200]);
    await page.locator(".report").getByText("1 row with a label that was not understood").waitFor();
    expect(await page.locator(".figures b").first().innerText()).toBe("3 min 30 s");
  });
});

describe("an upload", () => {
  test("can be canceled, and then retried", async () => {
    const { page } = await signedIn();
    await page.route(/partNumber=/, () => {}, { times: 1 });
    await drop(page, file("night.edf", await studyBytes(5)));
    await Promise.all([page.waitForRequest(isPart), button(page, "Analyse").click()]);
    await button(page, "Cancel").click();
    await status(page, "Canceled");
    await button(page, "Retry").click();
    await page.locator(".report").waitFor();
  });

  test("that stopped goes on from its missing part, by Retry or after a reload", async () => {
    const { page, requests } = await signedIn();
    const path = file("night.edf", await studyBytes(45));
    await page.route(/partNumber=2\b/, async (route) => {
      await page.getByText(/^[1-9]\d%$/).waitFor();
      await route.fulfill({ status: 200 }); // With no ETag, which sending again would not mend.
    });
    await drop(page, path);
    await button(page, "Analyse").click();
    await status(page, "Upload stopped");
    await Promise.all([page.waitForRequest(isPart), button(page, "Retry").click()]);
    await status(page, "Upload stopped");

    await page.unrouteAll();
    await page.reload();
    await status(page, "Upload unfinished");
    const link = page.url();
    await page.getByRole("link", { name: "All studies" }).click();
    await drop(page, path);
    await button(page, "Analyse").click();
    await page.locator(".report").waitFor();
    expect(page.url()).toBe(link);
    expect(requests.filter((request) => request.url().match(/partNumber=1\b/))).toHaveLength(1);
  });
});

describe("access", () => {
  test("the public tier takes the sample by keyboard, and finds it after a reload", async () => {
    const { page } = await visit(stack.browser, stack.service.url);
    await button(page, "Choose files").waitFor();
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    // Unlike a click, a key does not wait for the button, which is disabled until the scoring has been read.
    await page.getByRole("button", { name: "Analyse", exact: true, disabled: false }).press("Enter");
    await page.getByText("Hypnogram from the lab’s scoring").waitFor();
    await page.goto(stack.service.url);
    await status(page.getByRole("listitem").filter({ hasText: "synthetic-sample.edf" }), "Ready");
    await button(page, "Delete").press("Enter");
    await button(page, "Delete for good").press("Enter");
    await page.getByText("None yet").waitFor();
  });

  test("a study token uploads its one study, and is offered no deletion", async () => {
    const { url } = stack.service;
    const { token, studyId } = await createClient({ url, key: await newKey() }).tokens.create();
    const { page } = await visit(stack.browser, `${url}/#token=${token}`);
    await drop(page, file("night.edf", await studyBytes(5)));
    await button(page, "Analyse").click();
    await page.locator(".report").waitFor();
    expect(page.url()).toContain(studyId);
    expect(await button(page, "Delete").count()).toBe(0);
  });

  test("a wrong key is refused, a right one signs in, and signing out forgets it", async () => {
    const { page } = await visit(stack.browser, `${stack.service.url}/#key=sg_key_wrong`);
    await page.getByRole("alert").waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByLabel("API key or study token").fill(await newKey());
    await page.getByLabel("Stay signed in").check();
    await button(page, "Sign in").click();
    await Promise.all([page.waitForEvent("load"), button(page, "Sign out").click()]);
    expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain("sg_key_");
  });
});
