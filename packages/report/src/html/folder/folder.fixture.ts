import type { IndexNight } from "./night.ts";

function finished(file: string, own: number | null, scored: number): IndexNight {
  // Twenty epochs of each stage, of which the model takes five for the next stage.
  const confusion = [0, 1, 2, 3, 4].map((lab) => [0, 1, 2, 3, 4].map((model) => [15, 5][(model - lab + 5) % 5] ?? 0));
  return {
    row: { file, status: "done", ahi: own, scored_ahi: scored, recording_hours: 8, warnings: "" },
    report: [file.replace(".edf", ""), "report.html"],
    model: { id: "one", weights: "untrained" },
    confusion,
    indices: own === null ? null : { own, scored },
  };
}

/** Four finished nights, whose indices differ from the lab's by −1, 0 and 4, and one that failed. */
export const INDEX_NIGHTS: IndexNight[] = [
  finished("night10.edf", 30, 31),
  finished("night #2.edf", 100, 100),
  finished("<b>night.edf", null, 12),
  finished("night9.edf", 9, 5),
  {
    row: { file: "cut.edf", status: "failed", error: "It has <no> header." },
    report: null,
    model: null,
    confusion: null,
    indices: null,
  },
];
