import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { analyzeFile } from "@sleepgate/library";
import { expect, it } from "vitest";
import { conformancePath } from "../support/conformance.ts";

const path = conformancePath("labs/scorings/expected.json");
const expected = JSON.parse(readFileSync(path, "utf8"));
const beside = (name: string): string => join(dirname(path), name);

/** What each layout leaves to be assumed. Any other warning about a scoring is a false alarm. */
const WARNINGS: Record<string, string[]> = {
  "ucddb099_stage.txt": ["scoring-stage-numbers"],
  "Hypnogram_excerpt.txt": ["scoring-epoch-length", "scoring-stage-numbers"],
  "every-15s.txt": ["scoring-epoch-length"],
  "every-second.txt": ["scoring-epoch-length"],
};

it.each<{ program: string; files: string[]; has: string[] }>(expected.cases)(
  "reads $program",
  async ({ files, has }) => {
    const result = await analyzeFile(beside("night.edf"), { model: "none", scoring: files.map(beside) });
    const events = expected.events.filter(
      ({ type }: { type: string }) => has.includes("events") || (has.includes("breathing") && type !== "arousal"),
    );
    expect(result.sleep?.hypnogram).toEqual(expected.hypnogram);
    expect(result.scoredEvents?.events ?? []).toMatchObject(events);
    const codes = result.warnings.map(({ code }) => code).filter((code) => code.startsWith("scoring-"));
    expect(codes).toEqual(WARNINGS[files[0]] ?? []);
  },
);
