// The user's files become drafts and scorings, as Sleepgate guesses or as the user says.
import { type Labels, parseLabels } from "@sleepgate/scoring";
import { openRecording } from "../local/inspect.ts";
import { bytesOf, type NightOfFiles, type SortedFiles, sortIntoNights } from "../local/nights.ts";
import { messageOf } from "../text.ts";
import { Draft } from "./draft.ts";
import { drafts, openDrafts, refusedFiles, removeDraft, scoringFiles, sortingNotes } from "./drafts.ts";
import { applySettings, settingsOf, withoutSettings } from "./settings-files.ts";

function refuse(files: File[], problem: string): void {
  refusedFiles.value = [...refusedFiles.value, { name: files.map(({ name }) => name).join(", "), problem }];
}

/** Makes a draft of a night's files, in place of the drafts that held any of them. */
async function addDraft(files: File[], id: string, isPinned = false): Promise<Draft | null> {
  try {
    const draft = new Draft(await openRecording(files), id, isPinned);
    drafts.value = [...drafts.value.filter((other) => !other.files.some((file) => files.includes(file))), draft];
    return draft;
  } catch (error) {
    refuse(files, messageOf(error));
    return null;
  }
}

/** A fault in the labels is shown on each draft, and need not stop the sorting. */
async function currentLabels(): Promise<Labels | undefined> {
  const [file] = settingsOf("labels");
  return (
    file &&
    bytesOf(file)
      .then(parseLabels)
      .catch(() => undefined)
  );
}

/** Pairs that were there before stay as the user left them. */
function attach(draft: Draft, files: File[]): void {
  const attached = draft.scoring.files.value;
  const fresh = files.filter((file) => !attached.includes(file));
  if (fresh.length > 0) void draft.scoring.change({ files: [...attached, ...fresh] });
}

async function takeNight({ id, recordings, scorings, fault }: NightOfFiles, added: File[]): Promise<void> {
  const isAdded = (file: File): boolean => added.includes(file);
  if (fault) return refuse(recordings.slice(0, 1), fault);
  const holders = openDrafts().filter(({ files }) => files.some((file) => recordings.includes(file)));
  if (!recordings.some(isAdded)) {
    for (const draft of holders.length === 1 ? holders : []) attach(draft, scorings.filter(isAdded));
    return;
  }
  const pinned = holders.filter(({ isPinned }) => isPinned).flatMap(({ files }) => files);
  const draft = await addDraft(
    recordings.filter((file) => !pinned.includes(file)),
    id,
  );
  if (draft) attach(draft, scorings);
}

function takeUnused({ nights, unused }: SortedFiles, added: File[]): void {
  const isBesideNights = nights.some(
    ({ recordings, fault }) => !fault && recordings.some((file) => added.includes(file)),
  );
  for (const { file, reason, mayBeScoring } of unused) {
    if (mayBeScoring || !added.includes(file)) continue;
    if (isBesideNights) sortingNotes.value = [...sortingNotes.value, `${file.name} was not used. ${reason}`];
    else refuse([file], reason);
  }
}

/** Sorts new files together with those that are there, since a night's files may come one at a time. */
async function sortIn(added: File[]): Promise<void> {
  const files = [...openDrafts().flatMap((draft) => draft.files), ...scoringFiles.value, ...added];
  const sorted = await sortIntoNights(files, { labels: await currentLabels() }, settingsOf("sidecar"));
  const spare = sorted.unused.filter(({ mayBeScoring }) => mayBeScoring).map(({ file }) => file);
  const scorings = new Set([...sorted.nights.flatMap((night) => night.scorings), ...spare]);
  scoringFiles.value = [...scoringFiles.value, ...added.filter((file) => scorings.has(file))];
  sortingNotes.value = sorted.warnings;
  for (const night of sorted.nights) await takeNight(night, added);
  takeUnused(sorted, added);
  // A lone recording takes a lone scoring, whatever the two are called.
  const [lone] = openDrafts();
  const isNew = added.some((file) => scoringFiles.value.includes(file) || lone?.files.includes(file));
  if (lone && isNew && drafts.value.length === 1 && scoringFiles.value.length === 1) attach(lone, scoringFiles.value);
}

let sorting: Promise<void> = Promise.resolve();

/** Each drop waits for the one before it, whose files it may belong with. */
export function addFiles(files: File[]): Promise<void> {
  sorting = sorting.then(async () => {
    refusedFiles.value = [];
    const added = await withoutSettings(files);
    if (added.length > 0) await sortIn(added).catch((error: unknown) => refuse(added, messageOf(error)));
    applySettings();
  });
  return sorting;
}

/** Takes the user's word that a joined night's files are nights of their own. */
export async function separateDraft(draft: Draft): Promise<void> {
  for (const files of draft.recordings) await addDraft(files, files[0].name, true);
  applySettings();
}

/** Takes the user's word that the recordings which are not yet sent are one night. */
export async function joinDrafts(): Promise<void> {
  refusedFiles.value = [];
  const parts = openDrafts();
  const files = parts.flatMap((draft) => draft.files);
  // A scoring of the whole night has no part to be attached to.
  const { nights } = await sortIntoNights(
    [...files, ...scoringFiles.value],
    { labels: await currentLabels() },
    settingsOf("sidecar"),
  );
  const scorings = [
    ...parts.flatMap(({ scoring }) => scoring.files.value),
    ...(nights.length === 1 ? nights[0].scorings : []),
  ];
  const joined = await addDraft(files, nights[0]?.id ?? files[0].name, true);
  if (joined) attach(joined, [...new Set(scorings)]);
  applySettings();
}

/** Some systems export their scoring as an EDF+ file that holds a few signals too, and so passes for a recording. */
export function treatAsScoring(draft: Draft): void {
  removeDraft(draft);
  scoringFiles.value = [...scoringFiles.value, ...draft.files];
  if (drafts.value.length === 1) attach(drafts.value[0], draft.files);
}
