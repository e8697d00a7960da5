import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";

/** YASA's own tables, a row for each event, and the seconds that it took. */
export interface YasaWaves {
  seconds: number;
  spindles: Record<string, number>[];
  slowWaves: Record<string, number>[];
}

/** Runs YASA at its defaults on the N2 and N3 of a `hypnogram.csv`. */
export async function yasaWaves(recording: string, hypnogram: string, labels: string[]): Promise<YasaWaves> {
  const python = process.env.SLEEPGATE_TOOLS_PYTHON;
  if (!python) throw new Error("Set SLEEPGATE_TOOLS_PYTHON to a Python that has yasa.");
  const script = join(import.meta.dirname, "yasa_waves.py");
  const { stdout } = await promisify(execFile)(python, [script, recording, hypnogram, ...labels], {
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(stdout);
}
