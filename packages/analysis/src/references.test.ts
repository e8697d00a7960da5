import { join } from "node:path";
import { createDraft, createSignal, encodeEdf, openEdf } from "@sleepgate/edf-core";
import { importModel } from "@sleepgate/sleepfm/install";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { sourceFiles, writeSourceFolder } from "../../sleepfm/src/checkpoint/checkpoint.fixture.ts";
import { analyze, openModel } from "./index.ts";

const scratch = scratchFolder();
const sine = (hertz: number, t: number) => Math.sin(2 * Math.PI * hertz * t);

/** Every electrode carries the slow waves of the amplifier's own reference. */
function electrode(label: string, alphaMicrovolts: number) {
  const wave = (t: number) => 80 * sine(1.5, t) + alphaMicrovolts * sine(10, t);
  const samples = Float32Array.from({ length: 300 * 128 }, (_, i) => wave(i / 128));
  return createSignal({ label, unit: "uV", rateHz: 128, samples });
}

test("unreferenced electrodes are referenced for the spectra, and stay bare for the model", async () => {
  await importModel(writeSourceFolder(join(scratch, "source"), sourceFiles()), join(scratch, "model"));
  const model = await openModel(join(scratch, "model"), { threads: 1 });
  const signals = [electrode("M2", 0), electrode("C3", 20)];
  const edf = await openEdf(await encodeEdf(createDraft({ signals })));
  const whole = await analyze(edf, { model, keepInputs: true });
  const modelAlone = await analyze(edf, { model, keepInputs: true, only: "sleepfm" });
  await model.close();

  expect(whole.result.spectra?.channels).toMatchObject([
    { label: "C3-M2", night: { alpha: expect.closeTo(200, 0), delta: expect.closeTo(0, 1) } },
  ]);
  expect(whole.inputs.BAS).toHaveLength(2);
  expect(whole.inputs).toEqual(modelAlone.inputs);
});
