import * as fc from "fast-check";
import { expect, it } from "vitest";
import { openEdf } from "../reader.ts";
import { synthesizeStudy } from "../synth/study.ts";
import { createDraft, createSignal, type Draft, draftOf } from "../write/draft.ts";
import { slice } from "../write/edit.ts";
import { encodeEdf } from "../write/writer.ts";
import { joinEdfs } from "./join.ts";

const TEN_PM = 79_200;
const open = async (draft: Draft) => openEdf(await encodeEdf(draft));
const join = async (...drafts: Draft[]) => joinEdfs(await Promise.all(drafts.map(open)));
const night = draftOf(await open(synthesizeStudy({ minutes: 3, scored: true })));

/** A file whose one signal counts up from `first`. */
function file({ at = 0, seconds = 10, label = "Flow", rateHz = 2, first = 1, range = 100 }, rest: Partial<Draft> = {}) {
  const samples = Array.from({ length: seconds * rateHz }, (_, i) => first + i);
  const signal = createSignal({ label, rateHz, samples, physicalRange: [-range, range] });
  return createDraft({ plus: false, start: { date: "2024-03-01", seconds: TEN_PM + at }, signals: [signal], ...rest });
}

it("gives back the samples of a night that was cut up, in whatever order its parts come", async () => {
  const whole = await night;
  const parts = [slice(whole, 0, 60), slice(whole, 60, 150), slice(whole, 150, 180)];
  const { edf, parts: spans } = await join(parts[2], parts[0], parts[1]);
  const original = await open(whole);
  expect(spans.map(({ onset }) => onset)).toEqual([150, 0, 60]);
  expect((await edf.readDigital()).map(({ samples }) => samples)).toEqual(
    (await original.readDigital()).map(({ samples }) => samples),
  );
  expect(await edf.timeline()).toMatchObject({ duration: 180, gaps: [], start: whole.start, warnings: [] });
  const inOrder = (await join(...parts)).edf.source;
  expect(Buffer.compare(await inOrder.read(0, inOrder.size), await edf.source.read(0, edf.source.size))).toBe(0);
});

it("gives the same bytes however they are asked for", async () => {
  const whole = await night;
  const { source } = (await join(slice(whole, 0, 7), slice(whole, 9, 20))).edf;
  const all = await source.read(0, source.size);
  const place = fc.nat(source.size);
  const property = fc.asyncProperty(place, place, async (a, b) => {
    const bytes = await source.read(Math.min(a, b), Math.abs(a - b));
    expect(Buffer.compare(bytes, all.subarray(Math.min(a, b), Math.max(a, b)))).toBe(0);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it("keeps a gap as a gap, and each annotation at its time", async () => {
  const annotations = [{ onset: 2, duration: 3, text: "Hypopnea" }];
  const { edf } = await join(file({}), file({ at: 70, first: 50 }, { annotations }));
  expect(await edf.timeline()).toMatchObject({ gaps: [{ onset: 10, duration: 60 }], annotations: [{ onset: 72 }] });
  expect((await edf.read({ from: 70, to: 71 }))[0].samples[0]).toBeCloseTo(50, 2);
});

it("goes past midnight by the clock alone where the dates are hidden", async () => {
  const at = (seconds: number) => file({}, { start: { date: null, seconds } });
  expect((await join(at(5), at(86_395))).parts.map(({ onset }) => onset)).toEqual([10, 0]);
});

it("lays a device's files side by side, each at its own start, and says where one is absent", async () => {
  const { edf } = await join(file({ seconds: 30 }), file({ at: 2, seconds: 4, label: "SpO2", rateHz: 0.5, first: 95 }));
  const [flow, oxygen] = await edf.read({ to: 8 });
  expect(flow.samples).toHaveLength(16);
  expect(Array.from(oxygen.samples, (value) => Math.round(value) + 0)).toEqual([95, 95, 96, 0]);
  expect(edf.header.warnings).toEqual([{ code: "signal-absent", message: expect.stringMatching(/"SpO2" for 26 s/) }]);
});

it("keeps the values of parts whose ranges differ", async () => {
  const { edf } = await join(file({ range: 25 }), file({ at: 10, first: 21, range: 5000 }));
  const [{ samples }] = await edf.read();
  expect(edf.header.format).toBe("BDF+C");
  for (const [i, value] of samples.entries()) expect(Math.abs(value - i - 1)).toBeLessThan(i < 20 ? 0.001 : 0.08);
});

it.each([
  [file({ at: 5 }), /overlap by 5 s/],
  [file({}), /overlap by 10 s/],
  [file({ at: 10, rateHz: 4 }), /"Flow" has 2 Hz .* file 1, and 4 Hz/],
  [file({ at: 10 }, { patient: "P-2 X X X" }), /different patients/],
  [createDraft({ annotations: [{ onset: 0, duration: 30, text: "W" }] }), /no samples in file 2/],
])("refuses what is not one recording (%#), and quotes no identity", async (second, message) => {
  const error = await join(file({}, { patient: "P-1 X X X" }), second).catch((caught) => caught);
  expect(error).toMatchObject({ code: "cannot-join", message: expect.stringMatching(message) });
  expect(error.message).not.toMatch(/P-\d|2024/);
});
