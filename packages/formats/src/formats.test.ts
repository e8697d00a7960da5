import { InputError, scaleOf, seededRandom } from "@sleepgate/edf-core";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Files, openWritten, writeBrainVision, writeGdf, writeWfdb } from "./writers.fixture.ts";

const wave = (length: number, size = 100, phase = 0) =>
  Array.from({ length }, (_, i) => Math.round(size * Math.sin(i / 9 + phase)) + 0);
const codesOf = ({ header }) => header.warnings.map(({ code }) => code);
const edited = (files: Files, from: string | RegExp, to: string): Files => {
  const [[name, text]] = Object.entries(files);
  return { ...files, [name]: String(text).replace(from, to) };
};

/** Each signal's physical values, with the largest difference from what is expected. */
async function expectValues(files: Files, expected: number[][], tolerance: number, options = {}) {
  const { edf, converted } = await openWritten(files, options);
  expect(converted?.sampleCounts).toEqual(expected.map(({ length }) => length));
  for (const [at, { samples }] of (await edf.read({ bits: 64 })).entries()) {
    const worst = expected[at].reduce(
      (most, value, i) => (Number.isNaN(value) ? most : Math.max(most, Math.abs(value - samples[i]))),
      0,
    );
    expect(worst).toBeLessThanOrEqual(tolerance);
  }
  return edf;
}

describe("WFDB", () => {
  it.each([16, 24, 32, 80, 212, 8])(
    "reads format %i, with several rates in a frame, a baseline, and from anywhere",
    async (format) => {
      const slow = wave(30_001);
      const fast = wave(60_002, 90, 1);
      const signals = [
        { label: "ECG", samples: fast, perFrame: 2, gain: 0.005 },
        { label: "Resp (chest)", samples: slow, gain: 0.5, offset: 10 },
      ];
      const files = writeWfdb("r", signals, { format });
      const edf = await expectValues(
        files,
        [fast.map((value) => value / 200), slow.map((value) => value / 2 + 10)],
        0.001,
      );
      expect(edf.header).toMatchObject({
        format: "EDF+C",
        signals: [
          { rateHz: 200, unit: "mV" },
          { label: "Resp (chest)", rateHz: 100 },
        ],
      });
      const [{ samples }] = await (await openWritten(files)).edf.read({ signals: 1, from: 250.01, to: 250.02 });
      expect(samples[0]).toBeCloseTo(slow[25_001] / 2 + 10, 2);
    },
  );

  it("undoes skew, skips a .mat file's first bytes, and says what is missing", async () => {
    const files = writeWfdb("r", [
      { label: "A", samples: [9, 9, 1, -32768, 3] },
      { label: "B", samples: [1, 2, 3, 4, 5] },
    ]);
    const withPrefix = {
      ...edited(files, /16x1(.*\n.*)16x1/, "16:2+3$116+3"),
      "r.dat": Buffer.concat([Buffer.alloc(3), files["r.dat"]]),
    };
    const edf = await expectValues(
      withPrefix,
      [
        [1, 2, 3, 0, 0],
        [1, 2, 3, 4, 5],
      ],
      0,
    );
    expect(edf.header.warnings).toEqual([
      { code: "missing-samples", message: expect.stringContaining('"A" lacks 3 samples') },
    ]);
  });

  it("bridges a dropout of a second, wherever a read begins, and lets a longer one read 0", async () => {
    const ramp = Array.from({ length: 1000 }, (_, i) => 500 + i);
    const isShort = (i: number) => i >= 101 && i < 201;
    const isLong = (i: number) => i >= 599 && i < 700;
    const samples = ramp.map((value, i) => (isShort(i) || isLong(i) ? -32768 : value));
    const expected = ramp.map((value, i) => (isLong(i) ? 0 : value));
    const edf = await expectValues(writeWfdb("r", [{ label: "A", samples }]), [expected], 0);
    const bySeconds = await Array.fromAsync(edf.epochs(1), ({ traces }) => [...traces[0].samples]);
    expect(bySeconds.flat()).toEqual(expected);
  });

  it("takes the start and the sex, and no other word of the comments", async () => {
    const options = { start: "23:7:00 19/1/1989", comment: "<age>: 44 <sex>: F Ottoline Quillfeather" };
    const { edf } = await openWritten(writeWfdb("r", [{ label: "A", samples: wave(100) }], options));
    expect(edf.header).toMatchObject({ start: { date: "1989-01-19", seconds: 83_220 }, patient: { sex: "female" } });
    expect(Buffer.from(await edf.source.read(0, edf.source.size)).includes("Quill")).toBe(false);
  });

  it("keeps what there is of data that is cut short", async () => {
    const files = writeWfdb("r", [{ label: "A", samples: wave(100) }]);
    expect(codesOf(await expectValues({ ...files, "r.dat": files["r.dat"].slice(0, 101) }, [wave(50)], 0))).toEqual([
      "truncated",
    ]);
  });
});

describe("BrainVision", () => {
  const cases = ["INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32"].flatMap((type) => [
    [type, false],
    [type, true],
  ]);

  it.each(cases)("reads %s, channel by channel: %s", async (type, isVectorized) => {
    const stored = wave(1000).map((value) => value + (type === "UINT_16" ? 50_000 : 0));
    const signals = [
      { label: "C3,M2", samples: stored, gain: 0.1 },
      { label: "Belt", unit: "mV", samples: stored.toReversed(), gain: 2 },
    ];
    const expected = signals.map(({ samples, gain }) => samples.map((value) => value * gain));
    const edf = await expectValues(writeBrainVision("r", signals, { type, isVectorized, rateHz: 300 }), expected, 0.01);
    expect(edf.header.signals).toMatchObject([{ label: "C3,M2", unit: "uV", rateHz: 300 }, { unit: "mV" }]);
  });

  it("makes a gap of a new segment, and keeps the markers after it on the clock", async () => {
    const markers = [
      "New Segment,,1,1,0,20240301235958000000",
      "Stimulus,S  2,51,1,0",
      "New Segment,,204,1,0,20240302000100500000",
      "Comment,N2,304,3000,0",
    ];
    const { edf } = await openWritten(writeBrainVision("r", [{ label: "C3", samples: wave(500) }], { markers }));
    const { start, segments, annotations } = await edf.timeline();
    expect([start, segments[1].onset]).toEqual([{ date: "2024-03-01", seconds: 86_398 }, 62.5]);
    expect(annotations).toEqual([
      { onset: 0.5, duration: null, text: "Stimulus/S  2" },
      { onset: 63.5, duration: 30, text: "N2" },
    ]);
    expect([...(await edf.read({ from: 62.5 }))[0].samples].slice(0, 297)).toEqual(wave(500).slice(203));
    const untimed = await openWritten(
      writeBrainVision("r", [{ label: "C3", samples: wave(500) }], { markers: ["New Segment,,204,1,0"] }),
    );
    expect(codesOf(untimed.edf)).toEqual(["untimed-records"]);
    const retyped = markers.map((marker) => marker.replace("New Segment", '"New\u00a0Segment"'));
    const again = await openWritten(writeBrainVision("r", [{ label: "C3", samples: wave(500) }], { markers: retyped }));
    expect((await again.edf.timeline()).segments).toEqual(segments);
  });
});

describe("floats", () => {
  const { noise } = seededRandom(1);
  const eeg = Array.from({ length: 20_000 }, () => Math.fround(20 * noise()));
  const filesOf = (samples: number[], unit = "µV") =>
    writeBrainVision("r", [{ label: "C3", unit, samples }], { type: "IEEE_FLOAT_32" });

  it("keep an artefact that 24 bits have room for", async () => {
    const samples = eeg.with(700, 250_000);
    expect(codesOf(await expectValues(filesOf(samples), [samples], 0.01))).toEqual([]);
  });

  it.each([
    [3, 1e9, 0.01],
    [3, 3e38, 0.01],
    [2, 250_000, 0.25],
  ])("in %i bytes keep fine steps beside %d", async (sampleBytes, artefact, tolerance) => {
    const edf = await expectValues(filesOf(eeg.with(700, artefact)), [eeg.with(700, Number.NaN)], tolerance, {
      sampleBytes,
    });
    expect([edf.header.sampleBytes, codesOf(edf)]).toEqual([sampleBytes, ["artefact-clipped"]]);
  });

  const ripple = (i: number) => 1e-5 * Math.sin(i);
  const saturation = eeg.map((_, i) => Math.fround(i > 900 && i < 1000 ? 71 : 97 + ripple(i)));
  const lateFlow = eeg.map((value, i) => Math.fround(i > 0.8 * eeg.length ? value : ripple(i)));
  it.each([
    ["a steady SpO2's one fall", saturation, "%"],
    ["the same, though said to be in microvolts", saturation, "µV"],
    ["a sensor that is idle for most of the night", lateFlow, "L/min"],
  ])("do not take %s for an artefact", async (_, values, unit) => {
    for (const sampleBytes of [2, 3]) {
      expect(codesOf(await expectValues(filesOf(values, unit), [values], 0.01, { sampleBytes }))).toEqual([]);
    }
  });

  it("are not squeezed into 16 bits where the signal itself drifts too far", async () => {
    const drifting = eeg.map((value, i) => Math.fround(value + (i > 10_000 ? 400_000 : 0)));
    await expectValues(filesOf(drifting), [drifting], 0.02);
    await expect(openWritten(filesOf(drifting), { sampleBytes: 2 })).rejects.toThrow(/"C3" drifts .* .bdf/);
  });

  it("in volts become microvolts, and whole numbers stay exact", async () => {
    const edf = await expectValues(
      filesOf(
        eeg.map((value) => value / 1e6),
        "V",
      ),
      [eeg],
      0.001,
    );
    expect(edf.header.signals[0].unit).toBe("uV");
    const exact = await expectValues(filesOf([95, 96, Number.NaN, 94], "%"), [[95, 96, 95, 94]], 0);
    expect([scaleOf(exact.header.signals[0].calibration).gain, codesOf(exact)]).toEqual([1, ["missing-samples"]]);
  });
});

it.each([1, 2])("reads GDF %i, with channels of different types and its events", async (version) => {
  const signals = [1, 3, 4, 5, 16, 17].map((type) => ({
    label: `T${type}`,
    type,
    perFrame: 10 * type,
    samples: wave(100 * type, 50).map((value) => value + 60),
    gain: 0.25,
    offset: -3,
  }));
  const events = [
    [0, 0x410, 5],
    [2, 0x40a],
    [4.5, 0x840a],
    [6, 0x301],
  ];
  const expected = signals.map(({ samples }) => samples.map((value) => value / 4 - 3));
  const edf = await expectValues(writeGdf("r", signals, { version, events }), expected, 0);
  expect(await edf.timeline()).toMatchObject({
    start: { date: "2024-03-01", seconds: 79_200 },
    annotations: [
      { text: "Sleep stage W", duration: 5 },
      { text: "Hypopnea", onset: 2, duration: 2.5 },
      { text: "Event 0x0301" },
    ],
  });
});

const SIGNALS = [
  { label: "A", samples: wave(40) },
  { label: "B", samples: wave(40, 9) },
];
const WFDB = writeWfdb("r", SIGNALS, { format: 212, start: "22:00:00 01/03/2024" });
const BRAIN_VISION = writeBrainVision("r", SIGNALS, {
  type: "IEEE_FLOAT_32",
  markers: ["New Segment,,1,1,0,20240301220000000000", "Comment,W,3,9,0", "New Segment,,9,1,0,20240301220500000000"],
});
const GDF = writeGdf("r", SIGNALS, {
  events: [
    [1, 0x410, 5],
    [3, 0x7ffe],
  ],
});

it("counts GDF's events in the fastest channel's samples where the table gives no rate", async () => {
  const signals = [10, 200].map((perFrame) => ({ label: `S${perFrame}`, perFrame, samples: wave(5 * perFrame) }));
  const bytes = Buffer.from(writeGdf("r", signals, { version: 1, events: [[4, 0x40a, 2]] })["r.gdf"]);
  const { edf } = await openWritten({ "r.gdf": bytes.fill(0, bytes.length - 19, bytes.length - 16) });
  expect((await edf.timeline()).annotations).toMatchObject([{ onset: 2, duration: 1, text: "Hypopnea" }]);
});

it.each([
  [edited(WFDB, /r\.dat/g, "gone.dat"), /"gone.dat", which is missing/],
  [edited(WFDB, /r\.dat/g, "../r.dat"), /only files in its own folder/],
  [edited(WFDB, /212x/g, "516x"), /signal format 516/],
  [{ "r.hea": "r/2 2 125 100\nr_layout 0\nr_1 100\n" }, /multi-segment/],
  [edited(WFDB, "r 2", "r 3"), /3 signals, and has lines for 2/],
  [edited(BRAIN_VISION, "=r.vmrk", "=old.vmrk"), /"old.vmrk", which is missing/],
  [edited(BRAIN_VISION, "=r.eeg", "=C:\\data\\r.eeg"), /only files in its own folder/],
  [edited(BRAIN_VISION, "=r.eeg", "=/data/r.eeg"), /only files in its own folder/],
  [edited(BRAIN_VISION, "=BINARY", "=ASCII"), /DataFormat=ASCII/],
  [{ ...edited(BRAIN_VISION, "MULTIPLEXED", "VECTORIZED"), "r.eeg": new Uint8Array(317) }, /cannot be located/],
  [{ "r.gdf": Buffer.from(GDF["r.gdf"]).fill(18, 256 + 440, 256 + 441) }, /sample type 18/],
])("refuses what it cannot read, and names it (%#)", async (files, message) => {
  await expect(openWritten(files)).rejects.toThrow(message);
});

it("warns of a marker file that is empty", async () => {
  expect(codesOf((await openWritten({ ...BRAIN_VISION, "r.vmrk": "" })).edf)).toEqual(["bad-annotation"]);
});

it("holds to the limits on size", async () => {
  await expect(openWritten(WFDB, { maxSignals: 1 })).rejects.toMatchObject({ code: "too-many-signals" });
  await expect(openWritten(GDF, { maxBytes: 100 })).rejects.toMatchObject({ code: "too-large" });
});

it.each(Object.entries({ WFDB, BRAIN_VISION, GDF }))(
  "gives samples or an InputError for cut and spoiled files: %s",
  async (_, whole) => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("0123456789.-e \n")));
    const edits = fc.array(fc.tuple(fc.constantFrom(...Object.keys(whole)), fc.nat(), fc.option(byte, { freq: 8 })), {
      minLength: 1,
      maxLength: 4,
    });
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(edits, async (changes) => {
      const files = Object.fromEntries(Object.entries(whole).map(([name, content]) => [name, Buffer.from(content)]));
      for (const [name, place, value] of changes) {
        const at = place % (files[name].length || 1);
        if (value === null) files[name] = files[name].subarray(0, at);
        else files[name][at] = value;
      }
      try {
        const { edf } = await openWritten(files);
        await edf.timeline();
        for (const { samples } of await edf.read({ bits: 64 })) expect(samples.every(Number.isFinite)).toBe(true);
        outcomes.add("read");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add("refused");
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect(outcomes.size).toBe(2);
  },
);
