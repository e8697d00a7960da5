import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import Papa from "papaparse";
import { beforeAll, describe, expect, test } from "vitest";
import { embed, logHazards, openModel, poolChunks, readBundle, runHeads } from "../../packages/sleepfm/src/index.ts";
import { runCli } from "../support/cli.ts";
import { conformancePath } from "../support/conformance.ts";
import { readNpy } from "../support/npy.ts";
import { differences, failures, largest } from "../support/parity.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const bundle = join(home, "bundle");

beforeAll(async () => {
  expect(await runCli(["model", "import", conformancePath("sleepfm"), "--out", bundle], { home })).toMatchObject({
    code: 0,
  });
});

describe.each(["aasm", "shhs", "four", "mixed", "eeg-only", "somnoscreen"])("%s", (name) => {
  const folder = conformancePath(`parity/${name}`);
  const index = JSON.parse(readFileSync(join(folder, "index.json"), "utf8"));

  test("the command chooses the reference's channels, and meets every tolerance", async () => {
    const study = conformancePath(
      name === "somnoscreen" ? "corpus/StagPoint*/Female57yrs*APSG.edf" : `parity/${name}/study.edf`,
    );
    const flags = ["--model", bundle, "--age", "51", "--sex", "male", "--export", "inputs,embeddings,logits"];
    const { code, stdout, stderr } = await runCli(["analyze", study, "--json", "--out", name, ...flags], { home });
    expect(code, stderr).toBe(0);
    const used = Object.groupBy(
      JSON.parse(stdout).channels.filter(({ modality }) => modality),
      ({ modality }) => modality,
    );
    expect(
      Object.fromEntries(Object.entries(used).map(([key, list]) => [key, list.map(({ label }) => label)])),
    ).toEqual(index.channels);

    const found = differences(folder, join(home, name, basename(study, ".edf")));
    expect(found).toHaveLength(3 * Object.keys(index.channels).length + 3);
    expect(failures(found)).toEqual([]);
  });

  test("the graphs alone agree within 2e-4", async () => {
    const model = await openModel(bundle);
    const array = (file: string) => readNpy(join(folder, `${file}.npy`));
    const expectClose = (file: string, data: Float32Array) =>
      expect(largest(array(file).data, data), file).toBeLessThan(2e-4);
    const modalities = [];
    for (const modality of Object.keys(index.channels)) {
      const { shape, data } = array(`input_${modality}`);
      const count = 60 * Math.floor(shape[1] / 38_400);
      const channels = Array.from({ length: shape[0] }, (_, i) => {
        const input = { shape: [count, 640], data: data.slice(i * shape[1], i * shape[1] + count * 640) };
        return model.run("tokenizeConditioned", input);
      });
      modalities.push(await embed(model, await Promise.all(channels)));
      expectClose(`embedding_5s_${modality}`, modalities.at(-1).data);
      expectClose(`embedding_5min_${modality}`, (await poolChunks(model, modalities.at(-1))).data);
    }
    const { stageLogits, night } = await runHeads(model, [modalities[0].shape[0]], modalities);
    expectClose("stage_logits", stageLogits.data);
    expectClose("log_hazards", (await logHazards(model, [night], index.demographics)).data);
    await model.close();
  });
});

test("every label has its phecode's category and sex", async () => {
  const rows = Papa.parse(readFileSync(conformancePath("sleepfm/label_facts.csv"), "utf8"), {
    header: true,
    skipEmptyLines: true,
  }).data;
  const expected = rows.map(({ phecode, phenotype, category, sex }) => ({
    phecode: phecode || null,
    name: phenotype.trim(),
    category: category && category !== "NULL" ? category : null,
    sex: { Female: "female", Male: "male" }[sex] ?? null,
  }));
  expect((await readBundle(bundle)).labels).toEqual(expected);
});
