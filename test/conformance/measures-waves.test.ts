import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createDraft, createSignal, encodeEdf, seededRandom } from "@sleepgate/edf-core";
import { analyzeFile } from "@sleepgate/library";
import type { Span } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";
import { yasaWaves } from "./yasa.ts";

const home = scratchFolder();

function spansIn(path: string, channel?: string): Span[] {
  const rows = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split(","));
  return rows
    .filter((row) => channel === undefined || row[2] === channel)
    .map(([onset, duration]) => ({ onset: Number(onset), duration: Number(duration) }));
}

/** Analyses a recording as N2 throughout, and gives the result with the folder of its files. */
async function analysedAsN2(path: string, minutes: number) {
  const scoring = join(home, "stages.csv");
  writeFileSync(scoring, `onset,duration,stage\n0,${60 * minutes},N2\n`);
  const result = await analyzeFile(path, { model: "none", scoring, out: home });
  return { result, folder: join(home, basename(path, ".edf")) };
}

function sharedPart(a: Span, b: Span): number {
  const ends = [a.onset + a.duration, b.onset + b.duration];
  return (Math.min(...ends) - Math.max(a.onset, b.onset)) / (Math.max(...ends) - Math.min(a.onset, b.onset));
}

/** Pairs events one to one where they overlap by a fifth of their union. */
function countsOf(found: Span[], marked: Span[]) {
  const free = new Set(found);
  const matched = marked.filter((mark) => free.delete([...free].find((span) => sharedPart(span, mark) >= 0.2)));
  return { matched: matched.length, all: found.length + marked.length };
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const f1Of = (counts: ReturnType<typeof countsOf>[]) =>
  (2 * sum(counts.map(({ matched }) => matched))) / sum(counts.map(({ all }) => all));

it("finds the scorers' spindles in three real recordings, with an F1 of 0.62 or more", async ({ annotate }) => {
  const counts = [];
  for (const [name, minutes] of Object.entries({ "spinky-20min": 20, "spinky-5min": 5, dosed: 6 })) {
    const { folder } = await analysedAsN2(conformancePath(`spindles/${name}.edf`), minutes);
    const marked = spansIn(conformancePath(`spindles/${name}.marks.csv`));
    counts.push(countsOf(spansIn(join(folder, "spindles.csv"), "C3-M2"), marked));
  }
  expect(f1Of(counts)).toBeGreaterThanOrEqual(0.62);
  await annotate(`F1 ${f1Of(counts).toFixed(2)}; each: ${counts.map((one) => f1Of([one]).toFixed(2)).join(", ")}`);
});

it("gives about the same F1 itself, from a scorer's marks in a scoring", async () => {
  const marked = spansIn(conformancePath("spindles/spinky-20min.marks.csv"));
  const scoring = join(home, "marks.csv");
  const rows = marked.map(({ onset, duration }) => `${onset},${duration},Spindle\n`);
  writeFileSync(scoring, `onset,duration,event\n0,1200,Sleep stage N2\n${rows.join("")}`);
  const out = join(home, "marked");
  const { spindles } = await analyzeFile(conformancePath("spindles/spinky-20min.edf"), { model: "none", scoring, out });
  const f1 = f1Of([countsOf(spansIn(join(out, "spinky-20min/spindles.csv")), marked)]);
  expect(Math.abs(spindles.channels[0].agreement.f1 - f1)).toBeLessThan(0.03);
});

describe("beside YASA", () => {
  it.for([
    { pattern: "spindles/spinky-20min.edf", label: "C3-M2", minutes: 20 },
    { pattern: "corpus/*/*APSG.edf", label: "EEG Fpz-Cz", minutes: 15 },
  ])("the slow waves of real EEG in $label are the same", async ({ pattern, label, minutes }, { annotate }) => {
    const path = conformancePath(pattern);
    const { result, folder } = await analysedAsN2(path, minutes);
    const theirs = (await yasaWaves(path, join(folder, "hypnogram.csv"), [label])).slowWaves;
    const spans = theirs.map(({ Start, Duration }) => ({ onset: Start, duration: Duration }));
    const f1 = f1Of([countsOf(spansIn(join(folder, "slow-waves.csv"), label), spans)]);
    const ours = result.slowWaves.channels.find((channel) => channel.label === label);
    const size = ours.amplitudeMicrovolts / (sum(theirs.map(({ PTP }) => PTP)) / theirs.length);
    const slope = ours.slopeMicrovoltsPerSecond / (sum(theirs.map(({ Slope }) => Slope)) / theirs.length);
    await annotate(
      `${ours.count} and ${theirs.length}: F1 ${f1.toFixed(2)}, size ×${size.toFixed(3)}, slope ×${slope.toFixed(3)}`,
    );
    expect(f1).toBeGreaterThan(0.9);
    expect(Math.max(Math.abs(size - 1), Math.abs(slope - 1))).toBeLessThan(0.05);
  });

  it("spindles that ride on slow waves have the same phase and strength", async ({ annotate }) => {
    const random = seededRandom(1);
    // Every 8 s, one slow wave of 1.25 s, with a spindle that peaks some 45° before its crest.
    const lags = Array.from({ length: 75 }, () => 0.78 + 0.1 * random.noise());
    const samples = Array.from({ length: 600 * 100 }, (_, i) => {
      const since = ((i / 100) % 8) - 3;
      const slow = since >= 0 && since < 1.25 ? -80 * Math.sin((2 * Math.PI * since) / 1.25) : 0;
      const envelope = 20 * Math.exp(-(((since - lags[Math.floor(i / 800)]) / 0.3) ** 2));
      return slow + envelope * Math.sin(2 * Math.PI * 13.5 * since) + 4 * random.noise();
    });
    const path = join(home, "coupled.edf");
    const signals = [createSignal({ label: "C4-M1", unit: "uV", rateHz: 100, samples })];
    writeFileSync(path, await encodeEdf(createDraft({ signals })));

    const { result, folder } = await analysedAsN2(path, 10);
    const phases = (await yasaWaves(path, join(folder, "hypnogram.csv"), ["C4-M1"])).slowWaves.map(
      ({ PhaseAtSigmaPeak }) => PhaseAtSigmaPeak,
    );
    const along = sum(phases.map(Math.cos)) / phases.length;
    const across = sum(phases.map(Math.sin)) / phases.length;
    const degrees = (180 / Math.PI) * Math.atan2(across, along);
    const { phaseDegrees, strength } = result.slowWaves.channels[0].coupling;
    await annotate(
      `${phaseDegrees}° and ${degrees.toFixed(1)}°; strength ${strength} and ${Math.hypot(along, across).toFixed(3)}`,
    );
    expect(Math.abs(phaseDegrees - degrees)).toBeLessThan(10);
    expect(Math.abs(strength - Math.hypot(along, across))).toBeLessThan(0.1);
  });
});
