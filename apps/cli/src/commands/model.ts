import { existsSync } from "node:fs";
import { InputError } from "@sleepgate/edf-core";
import type { Manifest } from "@sleepgate/sleepfm";
import type { Command } from "commander";
import { deviceOption, type ModelFlags } from "../flags.ts";
import { clearProgress, NOTICES, print, printJson, table } from "../terminal.ts";

interface Flags extends ModelFlags {
  out?: string;
  json?: boolean;
}

export function registerModel(program: Command): void {
  const model = program
    .command("model")
    .description("download, import, check and describe the model")
    .addHelpText(
      "after",
      `
Examples:
  sleepgate model pull && sleepgate model verify
  sleepgate model import sleepfm-clinical/ --out my-model`,
    );
  const subcommand = (name: string, description: string): Command =>
    model.command(name).description(description).option("--json", "print JSON");

  subcommand("pull", "download the released weights, from SLEEPGATE_MODEL_URL if it is set").action(
    async (flags: Flags) => {
      const { defaultModelFolder, pullDefaultModel } = await import("@sleepgate/analysis");
      show(await pullDefaultModel(NOTICES), defaultModelFolder(), flags);
    },
  );

  subcommand("import", "make a bundle from a checkout of SleepFM")
    .argument("<dir>", "the checkout, or its sleepfm folder")
    .option("--out <bundle>", "a folder for the bundle; by default it becomes the installed model")
    .action(async (folder: string, flags: Flags) => {
      const { importModel } = await import("@sleepgate/sleepfm/install");
      const out = flags.out ?? (await import("@sleepgate/analysis")).defaultModelFolder();
      show(await importModel(folder, out), out, flags);
    });

  subcommand("verify", "run the authors' demo study, and compare with the numbers that they published")
    .option("--model <bundle>", "by default the installed model")
    .addOption(deviceOption())
    .action(verify);

  subcommand("show", "describe a model, and check its files")
    .option("--model <bundle|untrained>", "by default the installed model")
    .action(async (flags: Flags) => {
      const { checkBundle, readBundle } = await import("@sleepgate/sleepfm");
      const bundle = await readBundle(await installedFolder(flags));
      await checkBundle(bundle);
      show(bundle.manifest, bundle.folder, flags);
    });
}

/** Unlike an analysis, these commands never start a download of the model. */
async function installedFolder({ model }: Flags): Promise<string> {
  const { defaultModelFolder, resolveModel } = await import("@sleepgate/analysis");
  const folder = model !== undefined || existsSync(defaultModelFolder()) ? await resolveModel(model) : null;
  if (folder) return folder;
  throw new InputError("no-model", "No model is installed. Use sleepgate model pull, or sleepgate model import DIR.");
}

async function verify(flags: Flags): Promise<void> {
  const { openModel, VERIFY_TOLERANCE, verifyModel } = await import("@sleepgate/analysis");
  const model = await openModel(await installedFolder(flags), flags);
  const verification = await verifyModel(model).finally(() => model.close());
  const { passed, published, computed, isPublishedDemo } = verification;
  if (flags.json) printJson({ id: model.id, weights: model.weights, provider: model.provider, ...verification });
  else
    print(
      ...table([
        ["Published", "Computed"],
        ...published.map((value, i) => [value.toFixed(6), computed[i]?.toFixed(6) ?? "none"]),
      ]),
    );
  if (!passed && !isPublishedDemo) {
    const message = "The imported demo study is not the published one, so the numbers cannot be compared.";
    throw new InputError("bad-demo", `${message} Restore notebooks/demo_data in the checkout, and import it again.`);
  }
  if (!passed)
    throw new Error(`The ${model.weights} weights do not give the published log-hazards within ${VERIFY_TOLERANCE}.`);
  if (!flags.json) print(`All agree within ${VERIFY_TOLERANCE}, on ${model.provider}.`);
}

function show(manifest: Manifest, folder: string, { json }: Flags): void {
  clearProgress();
  const { id, weights, architecture, demographics } = manifest;
  const { encoder, diagnosis } = architecture;
  const rows = [
    ["Model", id],
    ["Weights", weights],
    ["Folder", folder],
    ["Encoder", `${encoder.num_layers} layers, ${encoder.embed_dim} wide, at ${encoder.sampling_freq} Hz`],
    ["Conditions", String(diagnosis.num_classes)],
    [
      "Age and sex",
      `(years - ${demographics.ageOffsetYears}) / ${demographics.ageRangeYears}, male = ${demographics.male} (${demographics.basis})`,
    ],
  ];
  if (json) printJson({ folder, ...manifest });
  else print(...table(rows));
}
