import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { STAGES } from "@sleepgate/schemas";
import Papa from "papaparse";
import * as z from "zod";
import { type Architecture, EncoderConfig, HeadConfig, type Part } from "../architecture.ts";
import { checkLayout, layoutOf } from "../checkpoint/layout.ts";
import { readCheckpoint, type StateDict } from "../checkpoint/read.ts";
import { KnownChannels, type Manifest } from "./manifest.ts";
import { labelOf } from "./phecodes.ts";
import { blobId, PATHS, RELEASE, type Release, SOURCE_FILES, type SourceFile } from "./release.ts";
import { writeBundle } from "./write.ts";

export type SourceFiles = Record<SourceFile, Uint8Array>;

export async function gatherFiles(fetchOne: (file: SourceFile) => Promise<Uint8Array>): Promise<SourceFiles> {
  const files: Partial<SourceFiles> = {};
  for (const file of SOURCE_FILES) files[file] = await fetchOne(file);
  return files as SourceFiles;
}

/** Makes a bundle from a checkout of upstream, or from its `sleepfm/` folder. */
export async function importModel(folder: string, out: string): Promise<Manifest> {
  const root = existsSync(join(folder, "sleepfm", PATHS.encoderConfig)) ? join(folder, "sleepfm") : folder;
  const files = await gatherFiles((file) => {
    const path = join(root, PATHS[file]);
    if (existsSync(path)) return readFile(path);
    throw new InputError(
      "bad-model",
      `${folder} has no ${PATHS[file]}. Give a checkout of SleepFM, or its sleepfm folder.`,
    );
  });
  const demoPath = [join(root, "..", RELEASE.demo.path), join(root, RELEASE.demo.path)].find(existsSync);
  return importFiles(files, out, RELEASE, demoPath ? await readFile(demoPath) : undefined);
}

const HeadFile = z.object({ model_params: HeadConfig }).transform(({ model_params }) => model_params);
const LabelRows = z.array(
  z.object({ label_idx: z.coerce.number(), phecode: z.string(), phenotype: z.string().min(1) }),
);

export async function importFiles(
  files: SourceFiles,
  out: string,
  release: Release,
  demo?: Uint8Array,
): Promise<Manifest> {
  const architecture: Architecture = {
    encoder: parseFile(files, "encoderConfig", EncoderConfig, JSON.parse),
    staging: parseFile(files, "stagingConfig", HeadFile, JSON.parse),
    diagnosis: parseFile(files, "diagnosisConfig", HeadFile, JSON.parse),
  };
  const channels = parseFile(files, "channels", KnownChannels, JSON.parse);
  const rows = parseFile(files, "labels", LabelRows, parseCsv);
  rows.sort((a, b) => a.label_idx - b.label_idx);

  async function read(part: Part): Promise<StateDict> {
    const state = await readCheckpoint(files[part], PATHS[part]);
    checkLayout(state, layoutOf(part, architecture), PATHS[part]);
    return state;
  }
  const states = { encoder: await read("encoder"), staging: await read("staging"), diagnosis: await read("diagnosis") };

  const { encoder, staging, diagnosis } = architecture;
  if (rows.length !== diagnosis.num_classes || rows.some((row, i) => row.label_idx !== i)) {
    throw mismatch("labels", `it must number the ${diagnosis.num_classes} outputs from 0, once each`);
  }
  if (staging.num_classes !== STAGES.length) throw mismatch("stagingConfig", `num_classes must be ${STAGES.length}`);
  if (staging.embed_dim !== encoder.embed_dim || diagnosis.embed_dim !== encoder.embed_dim) {
    throw mismatch("encoderConfig", "embed_dim differs from the heads'");
  }
  const labels = rows.map(({ phecode, phenotype }) => labelOf(phecode, phenotype));
  const weights = SOURCE_FILES.every((file) => isPinned(file, files[file], release)) ? "released" : "custom";
  return writeBundle({ weights, architecture, states, labels, channels, demo }, out);
}

/** Git on Windows checks text out with other line ends. */
function isPinned(file: SourceFile, bytes: Uint8Array, { blobIds }: Release): boolean {
  if (blobId(bytes) === blobIds[file]) return true;
  return (
    /\.(json|csv)$/.test(PATHS[file]) &&
    blobId(Buffer.from(new TextDecoder().decode(bytes).replaceAll("\r\n", "\n"))) === blobIds[file]
  );
}

function mismatch(file: SourceFile, fault: string): InputError {
  return new InputError("bad-model", `${PATHS[file]} cannot be used: ${fault}. Restore it from the model's source.`);
}

function parseCsv(text: string): unknown {
  const trim = (cell: string): string => cell.trim();
  const { data, errors } = Papa.parse(text, {
    header: true,
    skipEmptyLines: true,
    transform: trim,
    transformHeader: trim,
  });
  if (errors.length > 0) throw new SyntaxError(errors[0].message);
  return data;
}

function parseFile<Value>(
  files: SourceFiles,
  file: SourceFile,
  schema: z.ZodType<Value>,
  parse: (text: string) => unknown,
): Value {
  try {
    return schema.parse(parse(new TextDecoder().decode(files[file])));
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    throw mismatch(file, issue ? `${issue.path.join(".")}: ${issue.message}` : "it cannot be parsed");
  }
}
