import { openEdf } from "@sleepgate/edf-core";
import { scoringFromAnnotations } from "@sleepgate/scoring";
import { meaningOf } from "@sleepgate/scoring/wording";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { file, notes, ramp, utf8 } from "../../edf-core/src/file.fixture.ts";
import { prepareRecording } from "./recording.ts";

const wide = (...records: string[]) => ({ ...notes(...records), width: "200" });
const withNotes = (...records: string[]) => file({ reserved: "EDF+C", signals: [ramp(), wide(...records)] });
const timeline = async (bytes: Uint8Array) => (await openEdf(bytes)).timeline();

async function sent(bytes: Uint8Array, keepIdentity = false): Promise<Buffer> {
  const recording = await prepareRecording(bytes, keepIdentity);
  return Buffer.from(await recording.read(0, recording.size));
}

test.each([
  ["Sleep stage W", "Sleep stage W"],
  ["SLEEP-S2", "SLEEP-S2"],
  ["Sleep stage ?", "Sleep stage ?"],
  ["Obstructive Hypopnea", "Obstructive Hypopnea"],
  ["Lights off", "Lights off"],
  ["Apn\xe9e centrale@@Quill", "Apn\xe9e centrale@@"],
  [utf8("Désaturation@@Quill"), "Désaturation@@"],
  ["Arousal - Mrs Quill woke", "Arousal"],
  ["Arousalquill", "Arousal"],
  [utf8("Arousal–田中 0171 555"), "Arousal"],
  [`Arousal ${"Quill ".repeat(50)}`, "Arousal"],
  ["Snore, says Quill", "Snore"],
  ["Mrs Quill woke", "X"],
  ["Q", "X"],
])("%j is sent as %j", async (text, kept) => {
  const original = withNotes(`+0||\0+0.5~30|${text}|\0`, "+1||\0");
  const { annotations } = await timeline(await sent(original));
  expect(annotations.map((note) => ({ ...note, text: note.text.trimEnd() }))).toEqual([
    { onset: 0.5, duration: 30, text: kept },
  ]);
});

test("no name survives beside a known word, and the meaning always does", async () => {
  const word = fc.constantFrom("Hypopnea", "Lights off", "Arousal", "Sleep stage 2", "Supine", "Snore", "Desat", "");
  const glue = fc.constantFrom("", " ", " - ", " (", ", ", "@@", "_", ": ", "/");
  const name = fc.constantFrom("Quill", "Mrs Quill woke", "QUILL)", "quill 1961", "S. Quill");
  const property = fc.asyncProperty(
    fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    word,
    glue,
    name,
    async (order, ...parts) => {
      const text = order.map((i) => parts[i]).join("");
      const bytes = await sent(withNotes(`+0||\0+0|${text}|\0`, "+1||\0"));
      expect(bytes.toString("latin1")).not.toMatch(/quill|1961/i);
      expect(meaningOf((await timeline(bytes)).annotations[0].text)).toBe(meaningOf(text));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

const untidy = Buffer.concat([
  file({
    reserved: "EDF+D",
    signals: [
      wide("+0||Quill|\0+0~30|Sleep stage W|Quill|\0\0\0stale Quill", "+5||+5.5|Quill|Lights off|\0"),
      ramp(),
      wide("Quill|Quill|\0+1~10|Hypopnea|\0", "+2|Quill, with no end mark"),
    ],
  }),
  Buffer.from("+9|Quill, in a record that was cut short"),
]);

test("names go from broken lists, further annotation signals and trailing bytes, and nothing else changes", async () => {
  const before = Buffer.from(untidy);
  const bytes = await sent(untidy);
  expect([bytes.length, bytes.includes("Quill"), untidy.equals(before)]).toEqual([untidy.length, false, true]);
  const original = await timeline(untidy);
  const blanked = await timeline(bytes);
  expect(scoringFromAnnotations(blanked.annotations)).toEqual(scoringFromAnnotations(original.annotations));
  expect([blanked.segments, blanked.warnings]).toEqual([original.segments, original.warnings]);
  expect(await (await openEdf(bytes)).readDigital()).toEqual(await (await openEdf(untidy)).readDigital());
  expect(await sent(untidy, true)).toEqual(untidy);
});

test("the bytes are the same wherever the parts begin, so that an upload can be resumed", async () => {
  const whole = await sent(untidy);
  const recording = await prepareRecording(new Blob([untidy]), false);
  for (let offset = 0; offset < whole.length; offset += 7) {
    expect(Buffer.from(await recording.read(offset, Math.min(23, whole.length - offset)))).toEqual(
      whole.subarray(offset, offset + 23),
    );
  }
});
