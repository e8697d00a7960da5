import { InputError } from "@sleepgate/edf-core";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { writeWfdbAnnotations } from "../../../formats/src/writers.fixture.ts";
import { readScorings } from "../night.ts";

const RECORDING = { start: { date: null, seconds: 0 }, duration: 300, frameRateHz: 200 };

async function read(bytes: Uint8Array, recording?: typeof RECORDING): Promise<string[]> {
  const { stages, events } = (await readScorings([{ name: "night.x", bytes }], {}, recording)).scoring;
  return [...stages, ...events].map((each) => `${each.stage ?? each.type}@${each.onset}+${each.duration}`);
}

const NOTES: [number, string][] = [
  [6000, "W"],
  [18_000, "N2"],
  [20_000, "(resp_hypopnea"],
  [21_000, "(arousal_spontaneous"],
  [23_000, "resp_hypopnea)"],
  [23_400, "arousal_spontaneous)"],
  [30_000, "R"],
];
const AROUSALS = writeWfdbAnnotations([[0, "## time resolution: 200"], ...NOTES]);

it("reads stages where they change and events in pairs, at the file's rate or else the recording's", async () => {
  const expected = ["W@30+60", "N2@90+60", "REM@150+150", "hypopnea@100+15", "arousal@105+12"];
  expect(await read(AROUSALS, { ...RECORDING, frameRateHz: 1 })).toEqual(expected);
  expect(await read(writeWfdbAnnotations(NOTES), RECORDING)).toEqual(expected);
  await expect(read(writeWfdbAnnotations(NOTES))).rejects.toThrow("--recording");
});

it("reads an epoch's stage and the events in it", async () => {
  const epochs = writeWfdbAnnotations([
    [1, "W"],
    [7500, "2 OA X"],
    [15_000, "4 LA"],
    [22_500, "MT"],
    [30_000, "R"],
  ]);
  expect(await read(epochs)).toEqual([
    ...["W@0+30", "N2@30+30", "N3@60+30", "REM@120+30"],
    ...["obstructive-apnea@30+15", "arousal@30+30", "obstructive-apnea@45+15", "limb-movement@60+30", "arousal@60+30"],
  ]);
});

it("makes no events of labels for whole minutes", async () => {
  const minutes = writeWfdbAnnotations([0, 1, 2, 3].map((minute) => [6000 * minute, "", minute < 2 ? 1 : 8]));
  await expect(read(minutes, RECORDING)).rejects.toThrow("whole minutes, which are no events and give no index");
});

it("gives a scoring or an InputError for a cut or spoiled file", async () => {
  const edits = fc.array(fc.tuple(fc.nat(AROUSALS.length - 1), fc.nat(255)), { maxLength: 3 });
  const property = fc.asyncProperty(
    edits,
    fc.option(fc.nat(AROUSALS.length), { nil: undefined, freq: 2 }),
    async (changes, end) => {
      const bytes = AROUSALS.slice();
      for (const [at, byte] of changes) bytes[at] = byte;
      const outcome = await read(bytes.subarray(0, end), RECORDING).catch((error) => error);
      if (!(outcome instanceof InputError)) expect(outcome.join()).not.toMatch(/NaN|Infinity|\+-/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
