import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@sleepgate/edf-core";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { importModel } from "./bundle/import.ts";
import { writeSourceFolder } from "./checkpoint/checkpoint.fixture.ts";
import { overlappingWindows } from "./heads.ts";
import { openModel, stoppedBy } from "./model.ts";

const scratch = scratchFolder();
const bundle = join(scratch, "bundle");
beforeAll(() => importModel(writeSourceFolder(join(scratch, "source")), bundle));

test("the tokenizer's form for a GPU gives the same tokens as its form for a CPU", async () => {
  const model = await openModel(bundle, { device: "cpu", threads: 1 });
  const random = seededRandom(1);
  const input = { shape: [7, 640], data: new Float32Array(7 * 640).map(random.noise) };
  const cpu = await model.run("tokenizeConditioned", structuredClone(input));
  const cuda = await model.run("whole", { graph: "tokenizer-cuda", input });
  await model.close();
  expect(cpu.shape).toEqual([7, 16]);
  expect([...cpu.data]).toEqual(Array.from(cuda.data, (value) => expect.closeTo(value, 4)));
});

test("asking for CUDA gives CUDA or an error, where auto gives the CPU", async () => {
  const automatic = await openModel(bundle, { threads: 1 });
  await automatic.close();
  const demanded = await openModel(bundle, { device: "cuda", threads: 1 }).then(
    (model) => model.close().then(() => model.provider),
    (error) => error.code,
  );
  expect([
    ["cuda", "cuda"],
    ["cpu", "no-cuda"],
  ]).toContainEqual([automatic.provider, demanded]);
});

test("a signal drops a task that waits, and a model can be closed twice, after which tasks fail", async () => {
  const model = await openModel(bundle, { device: "cpu", threads: 1 });
  const stop = new AbortController();
  const waiting = stoppedBy(stop.signal, model).run("load", ["night"]);
  stop.abort();
  await expect(waiting).rejects.toMatchObject({ name: "AbortError" });

  const closing = [model.close(), model.close()];
  await expect(model.run("load", ["night"])).rejects.toThrow("The model is closed");
  await Promise.all(closing);
});

test("a graph that was changed on disk is refused by name", async () => {
  const path = join(bundle, "night.onnx");
  writeFileSync(path, readFileSync(path).fill(1, 5000, 5004));
  await expect(openModel(bundle)).rejects.toMatchObject({
    code: "bad-model",
    message: expect.stringContaining("night.onnx"),
  });
});

test.each([60, 8196, 8220, 14_400, 69_120])(
  "windows over %d tokens keep each token once, away from their edges",
  (tokens) => {
    const windows = overlappingWindows(tokens, 8196);
    expect([...windows.map(({ keep }) => keep[0]), tokens]).toEqual([0, ...windows.map(({ keep }) => keep[1])]);
    for (const { start, end, keep } of windows) {
      expect(end - start).toBe(Math.min(tokens, 8196));
      expect(keep[0] - start).toBeGreaterThanOrEqual(start === 0 ? 0 : 1024);
      expect(end - keep[1]).toBeGreaterThanOrEqual(end === tokens ? 0 : 1024);
    }
  },
);
