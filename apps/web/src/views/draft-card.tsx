import { formatClock } from "@sleepgate/edf-core";
import { missingModalities } from "@sleepgate/psg";
import { counted, formatDuration } from "@sleepgate/report";
import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { Draft } from "../state/draft.ts";
import { removeDraft, submitDraft } from "../state/drafts.ts";
import { separateDraft } from "../state/sorting.ts";
import { formatBytes } from "../text.ts";
import { UnknownLabels } from "./draft-scoring.tsx";
import { DraftSettings } from "./draft-settings.tsx";
import { Privacy } from "./privacy.tsx";
import { Problem } from "./problem.tsx";
import { Signals } from "./signals.tsx";

export function DraftCard({ draft, isAlone }: { draft: Draft; isAlone: boolean }): VNode {
  const titleId = useId();
  const [wasOpened, setOpened] = useState<boolean | null>(null);
  const isOpen = wasOpened ?? isAlone;
  const { header } = draft.edf;
  const { channels } = draft.plan.value;
  const warnings = [
    ...header.warnings,
    ...(draft.timeline.value?.warnings ?? []),
    ...(draft.scoring.outcome.value?.warnings ?? []),
    ...draft.rolesWarnings,
    ...missingModalities(channels),
  ];
  return (
    <article class="card draft" aria-labelledby={titleId}>
      <header>
        <div>
          <h2 id={titleId}>
            <bdi>{draft.name}</bdi>
          </h2>
          <p class="note">{describe(draft)}</p>
        </div>
        <div class="buttons">
          <button type="button" class="primary" disabled={!draft.canSubmit} onClick={() => submitDraft(draft)}>
            {draft.isWaiting.value ? "Waiting to send…" : "Analyse"}
          </button>
          <button type="button" onClick={() => removeDraft(draft)}>
            Remove
          </button>
        </div>
      </header>
      {draft.recordings.length > 1 && <JoinedFiles draft={draft} />}
      <Problem text={draft.obstacle.value ?? draft.refusal.value} />
      {warnings.length > 0 && (
        <div class="warnings">
          <h3>{counted(warnings.length, "warning")}</h3>
          <ul>
            {warnings.map(({ message }) => (
              <li key={message}>{message}</li>
            ))}
          </ul>
        </div>
      )}
      <UnknownLabels labels={draft.scoring.outcome.value?.unknownLabels} />
      <DraftSettings draft={draft} />
      <Privacy draft={draft} />
      <details
        open={isOpen}
        onToggle={({ currentTarget }) => currentTarget.open !== isOpen && setOpened(currentTarget.open)}
      >
        <summary>
          Channels and traces{" "}
          <small>
            {channels.filter(({ modality }) => modality).length} of {channels.length} go into the model
          </small>
        </summary>
        {isOpen && <Signals draft={draft} />}
      </details>
    </article>
  );
}

function JoinedFiles({ draft }: { draft: Draft }): VNode {
  return (
    <div class="toolbar">
      <p class="note">
        Joined from {draft.files.length} files: <bdi>{draft.files.map(({ name }) => name).join(", ")}</bdi>
      </p>
      <button type="button" disabled={draft.isWaiting.value} onClick={() => separateDraft(draft)}>
        Separate
      </button>
    </div>
  );
}

function describe({ edf: { header, source }, timeline }: Draft): string {
  const gaps = timeline.value?.gaps.length;
  return [
    formatDuration(timeline.value?.duration ?? header.recordCount * header.recordDuration),
    header.start.seconds !== null && `from ${formatClock(header.start.seconds).slice(0, 5)}`,
    gaps && counted(gaps, "gap"),
    counted(header.signals.length, "channel"),
    header.format,
    formatBytes(source.size),
  ]
    .filter(Boolean)
    .join(" · ");
}
