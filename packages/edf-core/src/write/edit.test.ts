import { describe, expect, test } from "vitest";
import { file, notes, ramp } from "../file.fixture.ts";
import * as edf from "../index.ts";

const sine = (hertz: number, rateHz: number, seconds = 20) =>
  Array.from({ length: rateHz * seconds }, (_, i) => Math.sin((2 * Math.PI * hertz * i) / rateHz));
const signal = (label: string, samples: number[], rateHz = 200, unit = "uV") =>
  edf.createSignal({ label, samples, rateHz, unit });

async function written(draft: edf.Draft | Promise<edf.Draft>) {
  const opened = await edf.openEdf(await edf.encodeEdf(await draft));
  const values = (await opened.read({ bits: 64 })).map(({ samples }) => [...samples]);
  return {
    ...opened.header,
    ...(await opened.timeline()),
    values,
    labels: opened.header.signals.map(({ label }) => label),
  };
}

/** Away from the ends, where filters settle. */
const worstError = (a: number[], b: number[]) =>
  Math.max(...a.map((value, i) => Math.abs(value - b[i])).slice(a.length / 4, -a.length / 4));

const named = file({
  patient: "P1 F 10-MAR-1970 Name",
  recording: "Startdate 09-MAR-2024 Ward Tech Device",
  reserved: "EDF+D",
  duration: "1.000",
  signals: [
    notes("+0||\0+0.5~10|Lights off|\0", "+10||\0+10.5|Lights on|Name|\0"),
    ramp({ pMin: "-100.00" }),
    ramp({ label: "ECG" }),
  ],
});
const draftOfNamed = async () => edf.draftOf(await edf.openEdf(named));

describe("writing", () => {
  test("an untouched file keeps its bytes, spellings and signal order included", async () => {
    expect(await edf.encodeEdf(await draftOfNamed())).toEqual(named);
  });

  test("a change made in place is not missed", async () => {
    const draft = await draftOfNamed();
    draft.annotations[0].text = "Changed";
    draft.signals[1].label = "EKG";
    expect(await written(draft)).toMatchObject({ labels: ["EEG", "EKG"], annotations: [{ text: "Changed" }, {}, {}] });
  });

  test("a repaired file is written compliant", async () => {
    const odd = file({
      records: "-1",
      time: "22:30:05",
      signals: [ramp({ label: "Imp\xe9dance", unit: "\xb5V", pMax: "100,0" })],
    });
    const opened = await edf.openEdf(await edf.encodeEdf(await edf.draftOf(await edf.openEdf(odd))));
    expect(opened.header).toMatchObject({ warnings: [], signals: [{ label: "Impedance", unit: "uV" }] });
  });

  test.each([
    [[12.8, 100], 1.25],
    [[1 / 3, 2], 3],
    [[256], 1],
  ])("rates %j stay exact in records of %d s", async (rates, recordDuration) => {
    const signals = rates.map((rateHz) => signal("S", Array(Math.round(30 * rateHz)).fill(0), rateHz));
    expect(await written(edf.createDraft({ signals }))).toMatchObject({ recordDuration, duration: 30 });
  });

  test("annotations alone make a file", async () => {
    const annotations = [{ onset: 30, duration: 30, text: "Éveil" }];
    expect(await written(edf.createDraft({ annotations }))).toMatchObject({
      format: "EDF+C",
      recordDuration: 0,
      annotations,
    });
  });

  test.each([
    [{ signals: [signal("A label that is too long", [0], 1)] }, "unwritable-field"],
    [{ signals: [signal("Électrode", [0], 1)] }, "unwritable-field"],
    [{ signals: [signal("A", [0], 1), signal("B", [0, 1], 1)] }, "length-mismatch"],
    [{ signals: [signal("A", [0], 3)] }, "no-record-duration"],
    [{ annotations: [{ onset: 0, duration: -1, text: "A" }] }, "bad-annotation"],
    [{ annotations: [{ onset: 0, duration: null, text: "A\x14B" }] }, "bad-annotation"],
    [{ start: { date: "1970-01-01", seconds: 0 } }, "unwritable-field"],
  ])("is strict (%#)", async (parts, code) => {
    await expect(edf.encodeEdf(edf.createDraft(parts))).rejects.toMatchObject({ code });
  });

  test("values that do not fit their range are refused", () => {
    expect(() => edf.createSignal({ label: "A", rateHz: 1, samples: [5], physicalRange: [0, 1] })).toThrow(
      "not within",
    );
    expect(() => signal("A", [Number.NaN])).toThrow(edf.InputError);
  });
});

describe("editing", () => {
  test("anonymising removes identity and date, and annotation text on request", async () => {
    const draft = edf.anonymize(await draftOfNamed(), { annotations: (text) => !text.startsWith("Lights") });
    expect(new TextDecoder().decode(await edf.encodeEdf(draft))).not.toMatch(
      /P1|Name|1970|2024|09\.03|Ward|Tech|Device/,
    );
    expect(await written(draft)).toMatchObject({
      start: { date: "1985-01-01", seconds: 81_005 },
      gaps: [{ onset: 1, duration: 9 }],
    });
  });

  test("a slice keeps its gap, moves its start and cuts its annotations", async () => {
    const part = await written(edf.sliceBetween(await draftOfNamed(), "lights off", "Lights on"));
    expect(part.values[0].map(Math.round)).toEqual([2, 3]);
    expect(part).toMatchObject({
      start: { date: "2024-03-09", seconds: 81_005.5 },
      segments: [
        { onset: 0, duration: 0.5 },
        { onset: 9.5, duration: 0.5 },
      ],
      annotations: [{ onset: 0, duration: 10, text: "Lights off" }],
    });
  });

  test("a slice past midnight moves the date in both fields", async () => {
    const late = await edf.draftOf(
      await edf.openEdf(file({ time: "23.59.59", recording: "Startdate 09-MAR-2024 X X X" })),
    );
    expect(await written(edf.slice(late, 1, 2))).toMatchObject({
      start: { date: "2024-03-10", seconds: 0 },
      recording: { startDate: "2024-03-10" },
    });
    expect(() => edf.slice(late, 5, 6)).toThrow("holds nothing");
  });

  test("signals are added, dropped and replaced", async () => {
    const added = edf.addSignals(edf.dropSignals(await draftOfNamed(), "EEG"), signal("New", [5, 6], 1));
    const { labels, values } = await written(edf.replaceSignals(added, "ECG", () => signal("Other", [7, 8], 1)));
    expect([labels, values]).toEqual([
      ["Other", "New"],
      [
        [7, 8],
        [5, 6],
      ],
    ]);
  });

  test("BDF becomes EDF with each signal's own range, and its triggers whole", async () => {
    const wide = { dMin: "-8388608", dMax: "8388607", pMin: "-8388608", pMax: "8388607" };
    const signals = [
      ramp(wide),
      ramp({
        ...wide,
        label: "Status",
        records: [
          [0x100000, 0x100005],
          [0, 7],
        ],
      }),
    ];
    const converted = await written(
      edf.convert(await edf.draftOf(await edf.openEdf(file({ bdf: true, signals }))), "EDF"),
    );
    expect([converted.format, converted.values[1]]).toEqual(["EDF", [0, 5, 0, 7]]);
    expect(converted.values[0]).toEqual([10, 20, 30, 40].map((value) => expect.closeTo(value, 3)));
  });

  test("EDF becomes BDF with the same values", async () => {
    const before = await written(draftOfNamed());
    const after = await written(edf.convert(await draftOfNamed(), "BDF"));
    expect(after).toMatchObject({ format: "BDF+D", values: before.values, annotations: before.annotations });
  });
});

describe("processing", () => {
  const wanted = sine(10, 200);
  const withNoise = (hertz: number) =>
    edf.createDraft({
      signals: [
        signal(
          "C3",
          sine(hertz, 200).map((value, i) => value + wanted[i]),
        ),
      ],
    });

  test.each([
    [0.25, { highPassHz: 2 }, "HP:2Hz"],
    [80, { lowPassHz: 30 }, "LP:30Hz"],
    [50, { notchHz: 50 }, "N:50Hz"],
  ])("%d Hz is removed by %j", async (hertz, options, prefiltering) => {
    const { values, signals } = await written(edf.filterSignals(withNoise(hertz), options));
    expect(worstError(values[0], wanted)).toBeLessThan(0.001);
    expect(signals[0].prefiltering).toBe(prefiltering);
  });

  test("resampling drops what the new rate cannot hold", async () => {
    expect(worstError((await written(edf.resampleSignals(withNoise(80), 64))).values[0], sine(10, 64))).toBeLessThan(
      0.001,
    );
  });

  test("a reference is converted to the signal's unit", async () => {
    const draft = edf.addSignals(
      withNoise(50),
      signal(
        "M2",
        sine(50, 200).map((value) => value / 1000),
        200,
        "mV",
      ),
    );
    const { values, labels } = await written(edf.rereference(draft, "C3", "M2"));
    expect(labels).toEqual(["C3-M2", "M2"]);
    expect(worstError(values[0], wanted)).toBeLessThan(0.001);
  });
});

test("a synthetic study depends on its seed alone", async () => {
  const draft = edf.synthesizeStudy({ minutes: 1, seed: 3 });
  const first = await edf.encodeEdf(draft);
  const again = await edf.encodeEdf(draft);
  const other = await edf.encodeEdf(edf.synthesizeStudy({ minutes: 1 }));
  expect([Buffer.compare(first, again), Math.abs(Buffer.compare(first, other))]).toEqual([0, 1]);
});
