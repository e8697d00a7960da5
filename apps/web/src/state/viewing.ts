import { signal } from "@preact/signals";
import { InputError, type Study } from "@sleepgate/client";
import { labScoringOf } from "@sleepgate/review";
import { proxy } from "comlink";
import { startReader } from "../viewer/reader.ts";
import { openReview, type Review } from "../viewer/state/review.ts";
import { connectFor } from "./session.ts";
import { uploads } from "./uploads.ts";

/** The night that the viewer holds. It is kept while the report is read, so that its file is asked for only once. */
export const viewed = signal<Review | null>(null);

/** The share of the file that has been compared with the study's checksum. Null when none is being compared. */
export const checkedFraction = signal<number | null>(null);

let latestOpening = 0;

/** Opens a study on the user's own file. Only the result is fetched, and no signal is sent. */
export async function viewStudy(study: Study, file: File): Promise<void> {
  const opening = ++latestOpening;
  viewed.value = null;
  checkedFraction.value = null;
  const reader = startReader();
  const [result] = await Promise.all([connectFor(study.id).studies.result(study.id), reader.open(file)]);
  if (file !== uploadedFileOf(study)) {
    const showProgress = proxy((fraction: number) => {
      checkedFraction.value = fraction;
    });
    const reason = await reader.whyNotOf(result, showProgress).finally(() => {
      checkedFraction.value = null;
    });
    if (reason) throw new InputError("other-recording", `${file.name} is not the recording of this study: ${reason}.`);
  }
  const review = await openReview({ id: study.id, name: file.name, result, lab: labScoringOf(result) }, reader);
  if (opening === latestOpening) viewed.value = review;
}

/** The file that this tab sent, which a reload takes away. */
export function uploadedFileOf({ id }: Study): File | undefined {
  return uploads.value[id]?.submission.file;
}
