import { join } from "node:path";
import { seededRandom } from "@sleepgate/edf-core";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { importModel } from "../bundle/import.ts";
import { SMALL_ARCHITECTURE, sourceFiles, writeSourceFolder } from "../checkpoint/checkpoint.fixture.ts";
import { untrainedWeights } from "../checkpoint/untrained.ts";
import { openModel } from "../model.ts";
import { elementCount } from "../tensor.ts";
import { openTokenizer } from "./tokenizer.ts";

const scratch = scratchFolder();
const PUBLISHED = [4, 8, 16, 32, 64, 128];
/** More than two batches, and not a whole number of them. */
const TOKENS = 171;

/** A model whose tokenizer has other widths and another rate. Each tensor keeps as many of its values as fit. */
async function bundleWith(widths: number[], rateHz: number) {
  const encoder = { ...SMALL_ARCHITECTURE.encoder, sampling_freq: rateHz, patch_size: 5 * rateHz };
  const architecture = { ...SMALL_ARCHITECTURE, encoder };
  const states = untrainedWeights(architecture);
  for (const [name, { shape, data }] of states.encoder) {
    const step = Number(/tokenizer\.(\d+)/.exec(name)?.[1]);
    const layer = step >> 2;
    if (Number.isNaN(step) || shape.length === 0) continue;
    if (layer < widths.length) shape[0] = widths[layer];
    if (layer > 0 && step % 2 === 0 && shape.length > 1) shape[1] = widths[layer - 1];
    states.encoder.set(name, { shape, data: data.slice(0, elementCount(shape)) });
  }
  const folder = join(scratch, `${widths.join("-")}-${rateHz}`);
  await importModel(writeSourceFolder(`${folder}-source`, sourceFiles(architecture, states)), folder);
  return folder;
}

/** Noise, with a silent token, a faint one and a huge one among it. */
function samplesOf(size: number) {
  const { noise } = seededRandom(1);
  const gains = [1, 0, 1e-3, 300, 1];
  const data = new Float32Array(TOKENS * size).map((_, i) => noise() * (gains[Math.floor(i / size)] ?? 1));
  return { shape: [TOKENS, size], data };
}

test.each([
  { widths: PUBLISHED, rateHz: 128, isFused: true },
  { widths: PUBLISHED, rateHz: 64, isFused: true },
  { widths: [3, 5, 7, 6, 12, 8], rateHz: 128, isFused: true },
  { widths: [3, 5, 7, 9, 11, 13], rateHz: 128, isFused: false },
])("layers of $widths at $rateHz Hz give the published graph's tokens", async ({ widths, rateHz, isFused }) => {
  const folder = await bundleWith(widths, rateHz);
  expect((await openTokenizer(folder)) !== null).toBe(isFused);

  const model = await openModel(folder, { device: "cpu", threads: 1 });
  const expected = await model.run("whole", { graph: "tokenizer-cuda", input: samplesOf(5 * rateHz) });
  const found = await model.run("tokenizeConditioned", samplesOf(5 * rateHz));
  await model.close();
  expect(found.shape).toEqual([TOKENS, 16]);
  expect(Math.max(...found.data.map((value, i) => Math.abs(value - expected.data[i])))).toBeLessThan(2e-5);
});

test("a sample that is no number spoils its own token, and no other", async () => {
  const tokenize = await openTokenizer(await bundleWith(PUBLISHED, 128));
  const samples = samplesOf(640);
  samples.data[2 * 640 - 1] = Number.NaN;
  const { data } = await tokenize(samples);
  const spoiled = [...data.keys()].filter((at) => Number.isNaN(data[at])).map((at) => Math.floor(at / 16));
  expect(spoiled).toEqual(Array(16).fill(1));
});
