import { scoringCsv, scoringEdf } from "@sleepgate/review";
import { saveFile, withoutExtension } from "../../local/save-file.ts";
import type { Review } from "../state/review.ts";

export type SavedFormat = "edf" | "csv";

/** Such as 20260314-091205, on the scorer's own clock. */
function stampOf(moment: Date): string {
  const local = new Date(moment.getTime() - 60_000 * moment.getTimezoneOffset());
  return local.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
}

export async function downloadScoring({ corrections, start, savedName }: Review, format: SavedFormat): Promise<void> {
  const scoring = corrections.scoring.value;
  saveFile(`${savedName.value}.${format}`, format === "edf" ? await scoringEdf(scoring, start) : scoringCsv(scoring));
}

/** Each save has a name of its own, so it replaces no file, and is not mistaken for an earlier save. */
export async function saveScoring(review: Review): Promise<void> {
  const { night, corrections, savedName, status, dialog } = review;
  const { stages, events } = corrections.scoring.value;
  if (stages.length + events.length === 0) {
    status.value = "There is nothing to save: the scoring has no stages and no events.";
    return;
  }
  savedName.value = `${withoutExtension(night.name)}-corrected-${stampOf(new Date())}`;
  await downloadScoring(review, "edf");
  await downloadScoring(review, "csv");
  corrections.markSaved();
  status.value = `Saved as ${savedName.value}.edf and .csv, in your browser’s downloads.`;
  dialog.value = "saved";
}
