import { checkEarly, type Job, runNights } from "@sleepgate/folders";
import { describeJob } from "@sleepgate/library/job";
import type { AnalysisFlags } from "./flags.ts";
import type { FolderFlags } from "./folder-flags.ts";
import { showNights } from "./nights.ts";

/**
 * Reads the flags' files, so that a fault in them is found before a service is started or asked.
 * It gives a function that then runs the nights through that service, and shows them.
 */
export async function prepareRemoteNights(
  paths: string[],
  flags: AnalysisFlags & FolderFlags,
): Promise<(service: Pick<Job, "settings" | "process">) => Promise<void>> {
  await checkEarly(paths);
  const job = await describeJob(paths, flags);
  return (service) => showNights(paths, flags, (display) => runNights({ ...job, ...display, ...service }));
}
