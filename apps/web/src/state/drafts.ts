import { signal } from "@preact/signals";
import { pairScoring } from "@sleepgate/nights";
import { isSidecarName } from "@sleepgate/scoring";
import { openRecording } from "../local/inspect.ts";
import { messageOf } from "../text.ts";
import { Draft } from "./draft.ts";
import { openStudyId, studyLink } from "./route.ts";
import { kindOfSettingsFile, type SettingsKind } from "./settings-files.ts";

export const drafts = signal<Draft[]>([]);
export const scoringFiles = signal<File[]>([]);
export const refusedFiles = signal<{ name: string; problem: string }[]>([]);
/** A lab's labels and roles, and a data set's sidecars, serve every recording until they are discarded. */
export const settingsFiles = signal<{ kind: SettingsKind; file: File }[]>([]);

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

async function addFile(file: File): Promise<Draft | File> {
  const kind = await kindOfSettingsFile(file);
  if (kind) {
    const isReplaced = (other: { kind: SettingsKind; file: File }): boolean =>
      other.kind === kind && (!isSidecarName(file.name) || other.file.name === file.name);
    settingsFiles.value = [...settingsFiles.value.filter((other) => !isReplaced(other)), { kind, file }];
    return file;
  }
  const edf = await openRecording(file);
  const draft = edf && new Draft(file, edf);
  if (draft) drafts.value = [...drafts.value, draft];
  else scoringFiles.value = [...scoringFiles.value, file];
  return draft ?? file;
}

export async function addFiles(files: File[]): Promise<void> {
  refusedFiles.value = [];
  const added = new Set<Draft | File>();
  for (const file of files) {
    try {
      added.add(await addFile(file));
    } catch (error) {
      refusedFiles.value = [...refusedFiles.value, { name: file.name, problem: messageOf(error) }];
    }
  }
  applySettings();
  attachNew(added);
}

export function discardSettings(file: File): void {
  settingsFiles.value = settingsFiles.value.filter((other) => other.file !== file);
  applySettings();
}

const openDrafts = (): Draft[] => drafts.value.filter((draft) => !draft.isWaiting.value);

function applySettings(): void {
  const filesOf = (wanted: SettingsKind): File[] =>
    settingsFiles.value.filter(({ kind }) => kind === wanted).map(({ file }) => file);
  for (const draft of openDrafts()) {
    void draft.scoring.change({ labels: filesOf("labels")[0] ?? null, sidecars: filesOf("sidecar") });
    void draft.useRoles(filesOf("roles")[0] ?? null);
  }
}

/** Some systems export their scoring as an EDF+ file that holds a few signals too, and so passes for a recording. */
export function treatAsScoring(draft: Draft): void {
  removeDraft(draft);
  scoringFiles.value = [...scoringFiles.value, draft.file];
  attachNew(new Set([draft.file]));
}

/** Pairs that were there before stay as the user left them. */
function attachNew(added: Set<Draft | File>): void {
  for (const draft of openDrafts()) {
    const attached = draft.scoring.files.value;
    const fresh = filesFor(draft).filter((file) => (added.has(draft) || added.has(file)) && !attached.includes(file));
    if (fresh.length > 0) void draft.scoring.change({ files: [...attached, ...fresh] });
  }
}

/** By name, and a name that two files share pairs with nothing. A lone recording also takes what no name rules out. */
function filesFor({ name }: Draft): File[] {
  const isAlone = drafts.value.length === 1;
  if (isAlone && scoringFiles.value.length === 1) return scoringFiles.value;
  const names = [...drafts.value, ...scoringFiles.value].map((other) => other.name);
  const pairings = pairScoring(names.filter((other) => names.indexOf(other) === names.lastIndexOf(other)));
  const { scorings = [], nearby = [] } = pairings.find(({ recording }) => recording === name) ?? {};
  return [...scorings, ...nearby].flatMap((scoring) => scoringFiles.value.filter((file) => file.name === scoring));
}
