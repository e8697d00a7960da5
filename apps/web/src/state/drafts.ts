import { signal } from "@preact/signals";
import type { Draft } from "./draft.ts";
import { openStudyId, studyLink } from "./route.ts";

export const drafts = signal<Draft[]>([]);
export const scoringFiles = signal<File[]>([]);
export const refusedFiles = signal<{ name: string; problem: string }[]>([]);
/** What was guessed in putting the latest files together, and which of them were of no use. */
export const sortingNotes = signal<string[]>([]);

export const isAttached = (file: File): boolean =>
  drafts.value.some(({ scoring }) => scoring.files.value.includes(file));

/** Its scoring goes with it, so that the next recording cannot inherit it. */
function takeOut(draft: Draft): void {
  drafts.value = drafts.value.filter((other) => other !== draft);
  scoringFiles.value = scoringFiles.value.filter(
    (file) => !draft.scoring.files.value.includes(file) || isAttached(file),
  );
}

export function removeDraft(draft: Draft): void {
  draft.abandon();
  takeOut(draft);
}

export async function submitDraft(draft: Draft): Promise<void> {
  const isAlone = drafts.value.length === 1;
  const id = await draft.submit();
  if (!id) return;
  takeOut(draft);
  if (isAlone && drafts.value.length === 0 && !openStudyId.value) location.hash = studyLink(id);
}

export const openDrafts = (): Draft[] => drafts.value.filter((draft) => !draft.isWaiting.value);
