import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { analyze, verifyModel } from "../../packages/analysis/src/index.ts";
import { encodeEdf, openEdf, synthesizeStudy } from "../../packages/edf-core/src/index.ts";
import { blobId, PATHS, SOURCE_FILES } from "../../packages/sleepfm/src/bundle/release.ts";
import { sourceFiles, writeSourceFolder } from "../../packages/sleepfm/src/checkpoint/checkpoint.fixture.ts";
import { openModel, readBundle } from "../../packages/sleepfm/src/index.ts";
import { pullModel, type Release } from "../../packages/sleepfm/src/install.ts";
import { runCli } from "../support/cli.ts";
import { sendFile } from "../support/loopback.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const files = sourceFiles(undefined, undefined, { BAS: ["C4-M1"], EKG: ["ECG"] });
const demo = await encodeEdf(synthesizeStudy({ minutes: 5 }));
const served = new Map([
  ...SOURCE_FILES.map((file) => [`/mirror/sleepfm/${PATHS[file]}`, files[file]] as const),
  ["/mirror/demo.edf", demo],
]);

/** A release of our own, since the real one's files cannot be made up. */
const release = {
  url: "http://127.0.0.1:9",
  blobIds: Object.fromEntries(SOURCE_FILES.map((file) => [file, blobId(files[file])])),
  demo: { path: "demo.edf", blobId: blobId(demo), features: [3 / 98, 0], logHazards: [] },
} as Release;

let fault: "cut" | "changed" | "missing" | "limited" | "flaky" | undefined;
let ranges: (string | undefined)[] = [];
const mirror = createServer((request, response) => {
  const body = Buffer.from(served.get(request.url) ?? "");
  const isFaulty = request.url.endsWith(PATHS.diagnosis);
  if (isFaulty) ranges.push(request.headers.range);
  if (isFaulty && fault === "limited" && ranges.length === 1)
    return response.writeHead(429, { "retry-after": 1 }).end();
  if (isFaulty && fault === "flaky") return sendFile(request, response, body, ranges.length === 1 ? 1000 : undefined);
  if (body.length === 0 || (isFaulty && fault === "missing")) return response.writeHead(404).end();
  response.writeHead(200, { "content-length": body.length });
  if (isFaulty && fault === "cut") return response.write(body.subarray(0, 1000), () => response.socket.end());
  response.end(isFaulty && fault === "changed" ? body.reverse() : body);
});

beforeAll(async () => {
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  vi.stubEnv("SLEEPGATE_MODEL_URL", `http://127.0.0.1:${(mirror.address() as { port: number }).port}/mirror/`);
});
afterAll(() => mirror.close());
beforeEach(() => {
  fault = undefined;
  ranges = [];
});

describe("pulling a release", () => {
  const out = join(home, "pulled/model");

  test("installs it as released, with progress", async () => {
    const fractions: number[] = [];
    await pullModel(out, { release, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect((await readBundle(out)).manifest.weights).toBe("released");
    expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);
  });

  test.each([
    ["cut", "cut off"],
    ["changed", "its hash is"],
    ["missing", "answered 404"],
  ] as const)("with a file %s leaves what was installed", async (kind, cause) => {
    fault = kind;
    await expect(pullModel(out, { release })).rejects.toThrow(new RegExp(`model_diagnosis/best.pth .*${cause}`));
    expect([readdirSync(join(home, "pulled")), (await readBundle(out)).manifest.weights]).toEqual([
      ["model"],
      "released",
    ]);
  });

  test.each([
    ["limited", [undefined, undefined]],
    ["flaky", [undefined, "bytes=1000-"]],
  ] as const)("from a mirror that is %s asks for the ranges %j", async (kind, expected) => {
    fault = kind;
    expect([(await pullModel(out, { release })).weights, ranges]).toEqual(["released", expected]);
  });

  test.each([
    ["sound", files.diagnosis.subarray(0, 500), ["bytes=500-"]],
    ["spoiled", Buffer.alloc(500), ["bytes=500-", undefined]],
  ])("goes on from the %s bytes that an earlier pull left", async (_, kept, expected) => {
    const downloads = join(home, "downloads");
    fault = "missing";
    await expect(pullModel(out, { release, downloads })).rejects.toThrow("404");
    expect(readdirSync(downloads)).toContain(release.blobIds.encoder);
    writeFileSync(join(downloads, release.blobIds.diagnosis), kept);
    fault = "flaky";
    ranges = ["first"];
    await pullModel(out, { release, downloads });
    expect([ranges.slice(1), existsSync(downloads)]).toEqual([expected, false]);
  });

  test("verifying it uses the listed channels and the demo's age and sex, within 0.01", async () => {
    const model = await openModel(out);
    const { result } = await analyze(await openEdf(demo), { model, age: 5, sex: "female", channels: model.channels });
    const withError = (error: number) => {
      const logHazards = result.conditions.slice(0, 5).map(({ logHazard }, i) => logHazard + (i === 4 ? error : 0));
      return verifyModel(model, { ...release, demo: { ...release.demo, logHazards } });
    };
    expect([(await withError(0.009)).passed, (await withError(0.011)).passed]).toEqual([true, false]);
    await model.close();
  });
});

describe("the command", () => {
  const run = (...args: string[]) => runCli(args, { home });

  test("refuses a mirror whose files are not the released ones, and names the ways on", async () => {
    await run("edf", "synth", "study.edf", "--minutes", "5");
    expect(await run("model", "pull")).toMatchObject({ code: 2, stderr: expect.stringContaining("its hash is") });
    const { code, stderr } = await run("analyze", "study.edf");
    expect([code, stderr]).toEqual([2, expect.stringMatching(/model import.*--model none.*--model untrained/)]);
    expect(existsSync(join(home, "models/sleepfm"))).toBe(false);
  });

  test("refuses a corrupt checkpoint in one line", async () => {
    writeSourceFolder(join(home, "corrupt"), { ...files, staging: files.staging.subarray(0, 9000) });
    expect(await run("model", "import", "corrupt")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^error: .*staging\/best.pth .*\n$/),
    });
  });

  test("uses an imported model from then on", async () => {
    await run("model", "import", writeSourceFolder(join(home, "source"), files));
    const shown = JSON.parse((await run("model", "show", "--json")).stdout);
    expect(JSON.parse((await run("analyze", "study.edf", "--json")).stdout).model).toMatchObject({
      id: shown.id,
      weights: "custom",
    });
    expect(await run("model", "verify")).toMatchObject({ code: 2, stderr: expect.stringContaining("demo_psg.edf") });
  });

  test("verifies with the demo study of the imported checkout, and asks no server", async () => {
    writeSourceFolder(join(home, "checkout/sleepfm"), files);
    mkdirSync(join(home, "checkout/notebooks/demo_data"), { recursive: true });
    writeFileSync(join(home, "checkout/notebooks/demo_data/demo_psg.edf"), demo);
    await run("model", "import", "checkout/sleepfm");
    const asked = vi.fn();
    mirror.on("request", asked);
    const { code, stdout, stderr } = await run("model", "verify", "--json");
    expect([code, JSON.parse(stdout).computed.length, asked.mock.calls]).toEqual([2, 5, []]);
    expect(stderr).toContain("is not the published one");
  });

  test("says why ONNX Runtime does not load, and blames no recording", async () => {
    const breaking = "data:text/javascript,process.dlopen=()=>{throw(Error('GLIBC_2.28-not-found'))}";
    const { code, stderr } = await runCli(["analyze", "study.edf"], {
      home,
      env: { NODE_OPTIONS: `--import=${breaking}` },
    });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: ONNX Runtime did not load .*GLIBC_2.28.*--model none/),
    ]);
  });
});
