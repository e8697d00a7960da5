import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { file, ramp } from "../../packages/edf-core/src/file.fixture.ts";
import { Result } from "../../packages/schemas/src/index.ts";
import { runCli } from "../support/cli.ts";
import { PINNED_PATH, PINNED_STUDY, sampleOf } from "../support/pinned.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const run = (...args: string[]) => runCli(args, { home });
beforeAll(() => run("edf", "synth", "study.edf", ...PINNED_STUDY));

test("the model's numbers are those that the Python reference gave for the same weights and study", async () => {
  const flags = ["--model", "untrained", "--age", "51", "--sex", "male", "--export", "inputs,embeddings,logits"];
  const { code, stdout, stderr } = await run("analyze", "study.edf", "--out", "out", ...flags);
  expect(code, stderr).toBe(0);
  const pinned = Object.entries<number[]>(JSON.parse(readFileSync(PINNED_PATH, "utf8")));
  expect(pinned).toHaveLength(15);
  for (const [name, values] of pinned) {
    const found = sampleOf(join(home, "out/study", name));
    expect(Math.max(...values.map((value, i) => Math.abs(value - found[i]))), name).toBeLessThan(0.003);
  }

  const result = Result.parse(JSON.parse(readFileSync(join(home, "out/study/result.json"), "utf8")));
  expect(stdout).toMatch(/^UNTRAINED/);
  expect(result).toMatchObject({ model: { weights: "untrained" }, sleep: null });
  expect(result.warnings[0].code).toBe("untrained-weights");
  expect(result.conditions.map(({ name }) => name)).toEqual(Array.from({ length: 1065 }, (_, i) => `Output ${i}`));
  expect(readdirSync(join(home, "out/study"))).toEqual(
    expect.arrayContaining(["report.html", "hypnogram.csv", "embeddings.hdf5"]),
  );
});

test("a compressed file gives the same result, whatever its name", async () => {
  writeFileSync(join(home, "packed.edf"), gzipSync(readFileSync(join(home, "study.edf"))));
  const results = [];
  for (const name of ["study.edf", "packed.edf"])
    results.push({ ...JSON.parse((await run("analyze", name, "--model", "none", "--json")).stdout), timings: 0 });
  expect(results[1]).toEqual(results[0]);
  expect(results[0].heart.meanRate).toBeGreaterThan(50);
});

test.each([
  ["plain", (bytes) => bytes],
  ["gzipped", gzipSync],
])("a %s file that was cut short is judged by its bytes, not by its header's 111 hours", async (_, pack) => {
  writeFileSync(join(home, "cut.edf"), pack(file({ records: "400000" })));
  const { code, stdout, stderr } = await run("analyze", "cut.edf", "--model", "none", "--json");
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout).warnings.map(({ code }) => code)).toContain("truncated");
});

test("a file that really has over 16 GiB is refused", async () => {
  const path = join(home, "huge.edf");
  writeFileSync(path, file({ records: "90000", signals: [ramp({ width: "100000" })] }));
  // A sparse file, which takes no room on the disk.
  truncateSync(path, 17 * 2 ** 30);
  const { code, stderr } = await run("analyze", "huge.edf", "--model", "none");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: huge.edf: .*limit is 16 GiB.*\n$/)]);
});

describe("bad input gets one line and exit 2", () => {
  const many = Array.from({ length: 513 }, () => ramp());
  test.each([
    ["", "is empty"],
    ["<!DOCTYPE html><title>Sign in</title>", "web page"],
    [file().subarray(0, 300), "cut short"],
    [gzipSync(file()).subarray(0, 60), "gzip data is damaged"],
    [file({ duration: "200000" }), "limit is 96 hours"],
    [gzipSync(file({ duration: "200000" })), "limit is 96 hours"],
    [file({ signals: many }), "limit is 512"],
  ])("file %#", async (content, cause) => {
    writeFileSync(join(home, "bad.edf"), content);
    const { code, stdout, stderr } = await run("analyze", "bad.edf", "--model", "none");
    expect([code, stdout, stderr]).toEqual([
      2,
      "",
      expect.stringMatching(new RegExp(`^error: bad.edf: .*${cause}.*\n$`)),
    ]);
  });

  test.each([
    [["--age", "old"], "a number from 0 to 120"],
    [["--from", "25:00"], "clock time"],
    [["--model", "missing"], "not a model bundle"],
    [["--model", "none", "--channels", "study.edf"], "not valid JSON"],
    [["--model", "none", "--cohort", "study.edf"], "not a cohort file"],
    [["--model", "none", "--from", "9000"], "Nothing lies between"],
  ])("flags %j", async (flags, cause) => {
    const { code, stderr } = await run("analyze", "study.edf", ...flags);
    expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`^error: .*${cause}.*\n$`))]);
  });
});
