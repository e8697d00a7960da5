import { counted } from "@sleepgate/report";
import type { VNode } from "preact";
import { drafts, isAttached, refusedFiles, scoringFiles, sortingNotes, submitDraft } from "../state/drafts.ts";
import { discardSettings, settingsFiles } from "../state/settings-files.ts";
import { joinDrafts } from "../state/sorting.ts";
import { DraftCard } from "./draft-card.tsx";

const USES = {
  labels: "says what the scorings’ labels mean",
  roles: "gives the channels their roles",
  sidecar: "explains the codes of BIDS tables",
  channels: "says what a BIDS recording’s channels are",
};

export function DraftList(): VNode {
  const ready = drafts.value.filter((draft) => draft.canSubmit);
  const unpaired = scoringFiles.value.filter((file) => !isAttached(file));
  function discardUnpaired(): void {
    scoringFiles.value = scoringFiles.value.filter(isAttached);
  }
  return (
    <>
      {refusedFiles.value.map(({ name, problem }) => (
        <p key={name} class="problem" role="alert">
          <strong>
            <bdi>{name}</bdi> was not added.
          </strong>{" "}
          {problem}
        </p>
      ))}
      {drafts.value.length > 0 &&
        sortingNotes.value.map((text) => (
          <p key={text} class="note">
            <bdi>{text}</bdi>
          </p>
        ))}
      {unpaired.length > 0 && (
        <div class="toolbar">
          <p class="warnings" role="status">
            Taken for scoring, and not yet paired: <bdi>{unpaired.map(({ name }) => name).join(", ")}</bdi>. Add the
            recording, or choose the file under its Scoring.
          </p>
          <button type="button" onClick={discardUnpaired}>
            Discard
          </button>
        </div>
      )}
      {settingsFiles.value.map(({ kind, file }) => (
        <div key={file} class="toolbar">
          <p class="note">
            <bdi>{file.name}</bdi> {USES[kind]}.
          </p>
          <button type="button" aria-label={`Discard ${file.name}`} onClick={() => discardSettings(file)}>
            Discard
          </button>
        </div>
      ))}
      {drafts.value.length > 1 && (
        <div class="toolbar">
          <p>{counted(ready.length, "recording")} ready</p>
          <button type="button" disabled={drafts.value.some(({ isWaiting }) => isWaiting.value)} onClick={joinDrafts}>
            Join as one night
          </button>
          <button type="button" class="primary" disabled={ready.length === 0} onClick={() => ready.map(submitDraft)}>
            Analyse all
          </button>
        </div>
      )}
      {drafts.value.map((draft) => (
        <DraftCard key={draft} draft={draft} isAlone={drafts.value.length === 1} />
      ))}
    </>
  );
}
