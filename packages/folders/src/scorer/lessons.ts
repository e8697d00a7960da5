import { explainError } from "@sleepgate/analysis/files";
import { counted } from "@sleepgate/report/format";
import type { Warning } from "@sleepgate/schemas";
import { type Lesson, lessonOf, type Shelve } from "@sleepgate/scorer";
import { PARTS } from "@sleepgate/scorer/findings";
import type { Found } from "../found.ts";
import type { Job } from "../job.ts";
import { observeNight, type Reading } from "./observe.ts";
import { People } from "./people.ts";

/** These go on the page, and so name no night. */
function countWarnings(nights: Found[], used: Found[]): Warning[] {
  const warnings: Warning[] = [];
  if (used.length < nights.length) {
    const message = `${nights.length - used.length} of the ${nights.length} nights could not be read, or had nothing to learn from.`;
    warnings.push({ code: "nights-left-out", message });
  }
  const unnamed = used.filter(({ person }) => !person).length;
  if (unnamed > 0) {
    const message = `No person is named for ${counted(unnamed, "night")}, so each is taken as another person's. If anyone has several, the figures flatter: give a table of nights with a column "person".`;
    warnings.push({ code: "people-assumed", message });
  }
  return warnings;
}

/** Reads each night once, and one at a time. A night that fails is told of and left out. */
export async function readLessons(
  nights: Found[],
  reading: Reading,
  { shelve, onProgress, onWarning }: { shelve: Shelve } & Pick<Job, "onProgress" | "onWarning">,
): Promise<{ lessons: Lesson[]; warnings: Warning[] }> {
  const people = new People();
  const lessons = new Map<Found, Lesson>();
  const total = nights.length;
  for (const [index, found] of nights.entries()) {
    reading.job.signal?.throwIfAborted();
    const warn = (message: string): void => onWarning?.(`${found.name}: ${message}`);
    const place = { file: found.name, position: index + 1, total };
    const night = await observeNight(found, reading, {
      warn,
      onProgress: ({ step, fraction }) => onProgress?.({ ...place, step, fraction: (index + fraction) / total }),
    }).catch((error: unknown) => {
      reading.job.signal?.throwIfAborted();
      warn(`${explainError(error).message} It is left out.`);
    });
    if (!night) continue;
    if (people.hasRecording(night.sha256) && !found.isRepeated) {
      warn("It is a copy of an earlier night's recording, and counts as the same person's.");
    }
    const lesson = lessonOf(night.observed, people.numberOf(found, night.sha256), shelve);
    if (PARTS.some((part) => lesson[part])) lessons.set(found, lesson);
    else warn("Nothing that is scored in it can be learnt, for want of its signals or of a model. It is left out.");
  }
  return { lessons: [...lessons.values()], warnings: countWarnings(nights, [...lessons.keys()]) };
}
