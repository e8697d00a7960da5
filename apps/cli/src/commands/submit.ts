import type { Command } from "commander";
import { addConnectionFlags, type ConnectionFlags, withClient } from "../connection.ts";
import { type AnalysisFlags, addAnalysisFlags } from "../flags.ts";
import { addFolderFlags, type FolderFlags } from "../folder-flags.ts";

type SubmitFlags = ConnectionFlags & AnalysisFlags & FolderFlags & { keepIdentity?: boolean };

const HELP = `
Age and sex are read from the header. Then the patient, the recording's details, its date and all text in annotations
that the analysis does not use are blanked in what is sent. After an interruption, the same command goes on where it
stopped.

Examples:
  sleepgate submit night.edf --url http://127.0.0.1:8787 --key "$API_KEY"
  sleepgate submit cohort/ --out results       (with SLEEPGATE_URL and SLEEPGATE_KEY set)`;

export function registerSubmit(program: Command): void {
  const submit = program
    .command("submit")
    .description("have a service analyse recordings")
    .argument("<paths...>", "recordings (EDF, BDF, WFDB, BrainVision, GDF), folders of them, or a table of nights");
  addConnectionFlags(submit, { variable: "SLEEPGATE_KEY", description: "an API key; the public tier needs none" });
  addAnalysisFlags(addFolderFlags(submit))
    .option("--keep-identity", "send the file as it is")
    .addHelpText("after", HELP)
    .action(run);
}

async function run(paths: string[], flags: SubmitFlags): Promise<void> {
  const [{ prepareRemoteNights }, { analyzeRemotely }] = await Promise.all([
    import("../remote-nights.ts"),
    import("../remote.ts"),
  ]);
  const runThrough = await prepareRemoteNights(paths, flags);
  // A wrong address or key is said once and soon, not for each of a thousand nights.
  await withClient({ ...flags, retries: 2 }, async ({ service, studies }) => {
    if (flags.key || !(await service()).publicTier) await studies.list({ limit: 1 });
  });
  await runThrough({
    settings: { url: flags.url },
    process: (night) => withClient(flags, (client) => analyzeRemotely(client, night, flags)),
  });
}
