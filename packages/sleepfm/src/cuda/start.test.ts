import { join } from "node:path";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { importModel } from "../bundle/import.ts";
import { writeSourceFolder } from "../checkpoint/checkpoint.fixture.ts";
import { openModel } from "../model.ts";
import { ThreadPool } from "../runtime/pool.ts";

vi.mock("./start.ts", async (original) => ({ ...(await original()), hasGpuDriver: () => true }));

const scratch = scratchFolder();
const bundle = join(scratch, "bundle");
beforeAll(() => importModel(writeSourceFolder(join(scratch, "source")), bundle));
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Sends what is meant for CUDA to a real CPU session, and lets `spoil` change each graph's answer. */
function pretendGpu(spoil = (_graph, _values) => {}) {
  const seen = { graphs: new Set(), pools: new Set(), tf32: new Set() };
  const { run } = ThreadPool.prototype;
  vi.spyOn(ThreadPool.prototype, "run").mockImplementation(async function (name, target, input) {
    const output = await run.call(this, name, { ...target, provider: "cpu" }, input);
    if (target.provider === "cpu") return output;
    seen.pools.add(this);
    seen.tf32.add(process.env.NVIDIA_TF32_OVERRIDE);
    if (name === "whole") {
      seen.graphs.add(`${input.graph}.onnx`);
      spoil(input.graph, output.data);
    }
    return output;
  });
  return seen;
}

function roundLikeTf32(values) {
  const bits = new Uint32Array(values.buffer);
  bits.set(bits.map((word) => (word + 2 ** 12) & -(2 ** 13)));
}

test("a GPU that agrees on every graph is used, by one thread and with TF32 off", async () => {
  vi.stubEnv("NVIDIA_TF32_OVERRIDE", "1");
  const seen = pretendGpu();
  const model = await openModel(bundle, { threads: 16 });
  await model.run("load", ["context"]);
  await model.close();
  expect(model).toMatchObject({ provider: "cuda", warnings: [] });
  const graphs = Object.keys(model.manifest.files).filter((name) => name.endsWith(".onnx"));
  expect(new Set([...seen.graphs, "tokenizer-cpu.onnx"])).toEqual(new Set(graphs));
  expect([...seen.pools].map(({ size }) => size)).toEqual([1]);
  expect([...seen.tf32]).toEqual(["0"]);
});

test.each([
  ["context", roundLikeTf32, /"context" differs from the CPU by 0\.000[3-5]/],
  ["hazards", (values) => values.fill(Number.NaN, -1), /"hazards" differs from the CPU by NaN/],
  ["staging", () => expect.unreachable("out of memory"), /"staging" failed with .*out of memory/],
])("with a faulty %s graph, cuda fails with the cause, and auto warns and takes the CPU", async (bad, spoil, cause) => {
  pretendGpu((graph, values) => graph === bad && spoil(values));
  const fault = { code: "cuda-mismatch", message: expect.stringMatching(cause) };
  await expect(openModel(bundle, { device: "cuda" })).rejects.toMatchObject(fault);

  const model = await openModel(bundle, { threads: 1 });
  await model.close();
  expect(model).toMatchObject({ provider: "cpu", warnings: [fault] });
});
