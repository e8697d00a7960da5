import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { assignRoles } from "@sleepgate/psg";
import { Result } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { runCli } from "../support/cli.ts";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const lab = (name: string) => conformancePath(`labs/${name}`);

function rowsOf(path: string, separator = ",") {
  const lines = readFileSync(path, "utf8").trim().split(/\r?\n/);
  return lines.slice(1).map((line) => line.split(separator));
}

async function analysed(name: string, ...flags: string[]) {
  const { code, stderr } = await runCli(["analyze", lab(`${name}.edf`), "--model", "none", "--out", home, ...flags], {
    home,
  });
  expect(code, stderr).toBe(0);
  const out = join(home, basename(name));
  const result = Result.parse(JSON.parse(readFileSync(join(out, "result.json"), "utf8")));
  return { ...result, out, codes: result.warnings.map(({ code }) => code) };
}

type Analysed = Awaited<ReturnType<typeof analysed>>;

const apneaChannels = ({ breathing }: Analysed) =>
  breathing?.events.filter(({ type }) => type !== "hypopnea").map(({ channel }) => channel);
const times = (count: number, label: string) => new Array(count).fill(label);

function ignoresIdlePap(night: Analysed) {
  expect(apneaChannels(night)).toEqual(times(6, "Airflow"));
  expect(night.breathing).toMatchObject({ eventsPerHour: 24, severity: "moderate", onPapEventsPerHour: null });
}

function warnsOfScale({ codes, spectra }: Analysed) {
  expect(codes).toContain("implausible-scale");
  expect(spectra).toBeNull();
}

const CASES: Record<string, (night: Analysed) => void> = {
  "idle-pap-drift": ignoresIdlePap,
  "idle-pap-noise": ignoresIdlePap,
  "split-night"(night) {
    expect(apneaChannels(night)).toEqual([...times(3, "Airflow"), ...times(3, "CFLOW")]);
    expect(night.breathing).toMatchObject({ offPapEventsPerHour: 24, onPapEventsPerHour: 24 });
  },
  "mouth-breathing"(night) {
    expect(apneaChannels(night)).toEqual([]);
    expect(night.channels.slice(0, 2).map(({ role }) => role)).toEqual(["nasal-pressure", "thermal"]);
  },
  prefixed: (night) => expect(apneaChannels(night)).toEqual(times(6, "EEG Therm")),
  numbered(night) {
    expect(apneaChannels(night)).toEqual(times(6, "X6"));
    expect(night.heart?.beatCount).toBe(900);
  },
  unreferenced({ spectra }) {
    expect(spectra?.channels.map(({ label }) => label)).toEqual(["C3-M2", "C4-M1"]);
    for (const { night } of spectra?.channels ?? []) {
      expect(night.alpha).toBeCloseTo(200, 0);
      expect(night.delta).toBeLessThan(1);
    }
  },
  "eeg-too-small": warnsOfScale,
  "eeg-too-large": warnsOfScale,
  "oximeter-off"({ oximetry, codes }) {
    expect(oximetry).toBeNull();
    expect(codes).toContain("no-oximetry");
  },
};

describe("a recording whose sensors mislead", () => {
  const expected = JSON.parse(readFileSync(lab("recordings/expected.json"), "utf8"));

  it.each(Object.entries(expected))("%s: %s", async (name) => {
    const flags = name === "numbered" ? ["--roles", lab("recordings/numbered.roles.json")] : [];
    CASES[name](await analysed(`recordings/${name}`, ...flags));
  });
});

it("shows each role beside its kind in edf info, as a roles file settles it", async () => {
  const flags = ["--json", "--roles", lab("recordings/numbered.roles.json")];
  const { stdout } = await runCli(["edf", "info", lab("recordings/numbered.edf"), ...flags], { home });
  expect(JSON.parse(stdout).signals.slice(0, 2)).toMatchObject([
    { label: "X2", kind: "ecg", role: "ecg" },
    { label: "X6", kind: "airflow", role: "thermal" },
  ]);
});

it("gives 95% of the cohorts' channels their role, from the labels alone", async ({ annotate }) => {
  const rows = rowsOf(lab("montages.tsv"), "\t");
  const misses = [...Map.groupBy(rows, ([montage]) => montage)].flatMap(([montage, channels]) => {
    const roles = assignRoles(channels.map(([, label]) => ({ label })));
    return channels.flatMap(([, label, role], i) => (roles[i] === role ? [] : `${montage}: ${label} as ${roles[i]}`));
  });
  expect(misses.length / rows.length, misses.join("\n")).toBeLessThanOrEqual(0.05);
  await annotate(`${rows.length - misses.length} of ${rows.length}. Missed: ${misses.join("; ") || "none"}`);
});

/** The cardiologists' beats that have one of ours within 150 ms, paired one to one. */
function pairedBeats(record: string, out: string) {
  const labelled = rowsOf(lab(`hearts/${record}.csv`)).filter(([, , label]) => label.startsWith("beat"));
  const found = rowsOf(join(out, "beats.csv")).map(([time, normal]) => ({ time: Number(time), normal }));
  let next = 0;
  const pairs = labelled.flatMap(([onset, , label]) => {
    while (found[next]?.time < Number(onset) - 0.15) next++;
    return found[next]?.time <= Number(onset) + 0.15 ? { label, normal: found[next++].normal } : [];
  });
  return { pairs, sensitivity: pairs.length / labelled.length, precision: pairs.length / found.length };
}

describe("MIT-BIH", () => {
  it.for([
    { record: "102", least: 0.985, rhythm: "regular" },
    { record: "105", least: 0.985, rhythm: "regular" },
    { record: "106", least: 0.985, rhythm: "regular" },
    { record: "201", least: 0.97, rhythm: "partly irregular" },
    { record: "221", least: 0.985, rhythm: "irregular" },
    { record: "233", least: 0.985, rhythm: "regular" },
  ])("record $record has its beats found, and is $rhythm", async ({ record, least, rhythm }, { annotate }) => {
    const { heart, codes, out } = await analysed(`hearts/${record}`);
    const { pairs, sensitivity, precision } = pairedBeats(record, out);
    expect(Math.min(sensitivity, precision)).toBeGreaterThanOrEqual(least);
    const ventricular = pairs.filter(({ label }) => label === "beat V");
    expect(ventricular.filter(({ normal }) => normal === "1").length).toBeLessThanOrEqual(0.02 * ventricular.length);

    expect(codes.includes("wide-beats")).toBe(record === "102");
    expect(codes.includes("irregular-rhythm")).toBe(rhythm !== "regular");
    expect(heart?.rmssdMs === null).toBe(rhythm === "irregular");
    await annotate(
      `sensitivity ${sensitivity.toFixed(4)}, precision ${precision.toFixed(4)}, irregular ${heart?.irregularShare}`,
    );
  });
});
