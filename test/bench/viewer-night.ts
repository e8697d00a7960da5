import { writeFile } from "node:fs/promises";
import { type DraftSignal, synthesizeStudy, writeEdf } from "@sleepgate/edf-core";

const NIGHT_SECONDS = 8 * 3600;

/** The benchmarks' montage, 12 channels at 256 Hz, 3 at 32 Hz and SpO2, by the synthetic channel that stands in for each. */
const STAND_INS: Record<string, string[]> = {
  "F4-M1": ["E1-M2", "E2-M2", "F3-M2", "F4-M1"],
  "C4-M1": ["C3-M2", "C4-M1"],
  "O2-M1": ["O1-M2", "O2-M1"],
  Chin: ["Chin", "Leg L", "Leg R"],
  ECG: ["ECG"],
  Airflow: ["Airflow"],
  Thorax: ["Thorax"],
  Abdomen: ["Abdomen"],
  SpO2: ["SpO2"],
};

async function repeated(signal: DraftSignal, times: number): Promise<DraftSignal> {
  const samples = await signal.digital(0, signal.sampleCount);
  return {
    ...signal,
    sampleCount: times * samples.length,
    digital: (start, end) => new Int16Array(end - start).map((_, i) => samples[(start + i) % samples.length]),
  };
}

/** Writes a scored night of 8 hours and 16 channels, `times` over. */
export async function writeNights(path: string, times: number): Promise<void> {
  const night = synthesizeStudy({ minutes: NIGHT_SECONDS / 60, scored: true });
  const sources = night.signals.filter(({ label }) => label in STAND_INS);
  const long = await Promise.all(sources.map((signal) => repeated(signal, times)));
  const signals = long.flatMap((signal) => STAND_INS[signal.label].map((label) => ({ ...signal, label })));
  const annotations = Array.from({ length: times }).flatMap((_, i) =>
    night.annotations.map((annotation) => ({ ...annotation, onset: annotation.onset + i * NIGHT_SECONDS })),
  );
  await writeFile(path, writeEdf({ ...night, signals, annotations }));
}
