import { signal } from "@preact/signals";
import { InputError, type Study } from "@sleepgate/client";
import { labScoringOf } from "@sleepgate/review";
import { proxy } from "comlink";
import { sortIntoNights } from "../local/nights.ts";
import { startReader } from "../viewer/reader.ts";
import { openReview, type Review } from "../viewer/state/review.ts";
import { connectFor } from "./session.ts";
import { uploads } from "./uploads.ts";

/** The night that the viewer holds. It is kept while the report is read, so that its file is asked for only once. */
export const viewed = signal<Review | null>(null);

/** The share of the file that has been compared with the study's checksum. Null when none is being compared. */
export const checkedFraction = signal<number | null>(null);

let latestOpening = 0;

/** Opens a study on the user's own file, or the several of a joined night. Only the result is fetched, and no signal is sent. */
export async function viewStudy(study: Study, chosen: File[]): Promise<void> {
  const opening = ++latestOpening;
  viewed.value = null;
  checkedFraction.value = null;
  const isUploaded = chosen === uploadedFilesOf(study);
  const files = isUploaded ? chosen : await recordingsAmong(chosen);
  const name = files.map((file) => file.name).join(", ");
  const reader = startReader();
  const [result] = await Promise.all([connectFor(study.id).studies.result(study.id), reader.open(files)]);
  if (!isUploaded) {
    const showProgress = proxy((fraction: number) => {
      checkedFraction.value = fraction;
    });
    const reason = await reader.whyNotOf(result, showProgress).finally(() => {
      checkedFraction.value = null;
    });
    if (reason) throw new InputError("other-recording", `${name} is not the recording of this study: ${reason}.`);
  }
  const review = await openReview({ id: study.id, name: files[0].name, result, lab: labScoringOf(result) }, reader);
  if (opening === latestOpening) viewed.value = review;
}

/** A card's night may be chosen whole, with its flags and its empty sessions. */
async function recordingsAmong(files: File[]): Promise<File[]> {
  const { nights } = await sortIntoNights(files);
  return nights.length > 0 ? nights.flatMap(({ recordings }) => recordings) : files;
}

/** The files that this tab sent, which a reload takes away. */
export function uploadedFilesOf({ id }: Study): File[] | undefined {
  return uploads.value[id]?.submission.files;
}
