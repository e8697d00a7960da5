import type { Annotation } from "@sleepgate/edf-core";
import { counted, formatDuration } from "@sleepgate/report";
import type { Scoring } from "@sleepgate/schemas";
import { scoringFromAnnotations, type UnknownLabel } from "@sleepgate/scoring";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Draft } from "../state/draft.ts";
import type { DraftScoring, ScoringChoice } from "../state/draft-scoring.ts";
import { drafts, scoringFiles } from "../state/drafts.ts";
import { treatAsScoring } from "../state/sorting.ts";

const LISTED_LABELS = 10;

/** Annotations that make no scoring are the analysis's to report: they must not break the preview. */
function scoringInside(annotations: Annotation[] = []): Scoring | null {
  try {
    return scoringFromAnnotations(annotations);
  } catch {
    return null;
  }
}

function describe({ stages, events }: Scoring): string {
  const seconds = stages.reduce((sum, { duration }) => sum + duration, 0);
  return `${seconds > 0 ? `${formatDuration(seconds)} staged` : "No stages"}, ${counted(events.length, "event")}`;
}

export function ScoringFields({ draft }: { draft: Draft }): VNode {
  const [first, ...further] = draft.scoring.files.value;
  const annotations = draft.timeline.value?.annotations;
  const inside = useMemo(() => scoringInside(annotations), [annotations]);
  const scoring = draft.scoring.outcome.value?.scoring ?? (first ? null : inside);
  function choose(file: File | undefined): void {
    void draft.scoring.change({ files: file ? [file, ...further.filter((other) => other !== file)] : [] });
  }
  return (
    <>
      <label class="field wide">
        Scoring
        <select
          value={scoringFiles.value.indexOf(first)}
          onChange={({ currentTarget }) => choose(scoringFiles.value[Number(currentTarget.value)])}
        >
          <option value={-1}>{inside ? "The recording’s annotations" : "None"}</option>
          {scoringFiles.value.map((file, i) => (
            <option key={file} value={i}>
              {file.name}
            </option>
          ))}
        </select>
        {scoring && <span>{describe(scoring)}</span>}
      </label>
      {first && <ReadingOptions scoring={draft.scoring} />}
      {first && <FurtherFiles scoring={draft.scoring} />}
      {inside && !first && drafts.value.length > 1 && (
        <button type="button" onClick={() => treatAsScoring(draft)}>
          Use only as another’s scoring
        </button>
      )}
    </>
  );
}

/** Every other file that no other recording has, to be read with the first. */
function FurtherFiles({ scoring }: { scoring: DraftScoring }): VNode | null {
  const files = scoring.files.value;
  const isFree = (file: File): boolean => !drafts.value.some((draft) => draft.scoring.files.value.includes(file));
  const offered = scoringFiles.value.filter((file) => file !== files[0] && (files.includes(file) || isFree(file)));
  if (offered.length === 0) return null;
  const toggle = (file: File): Promise<void> =>
    scoring.change({ files: files.includes(file) ? files.filter((other) => other !== file) : [...files, file] });
  return (
    <fieldset class="further-files">
      <legend>Read with it</legend>
      {offered.map((file) => (
        <label key={file}>
          <input type="checkbox" checked={files.includes(file)} onChange={() => toggle(file)} /> <bdi>{file.name}</bdi>
        </label>
      ))}
    </fieldset>
  );
}

function ReadingOptions({ scoring }: { scoring: DraftScoring }): VNode {
  const { options } = scoring.choice.value;
  const change = (changes: ScoringChoice["options"]): Promise<void> =>
    scoring.change({ options: { ...options, ...changes } });
  return (
    <>
      <label class="field">
        Stage numbers
        <select
          value={options.stageNumbers ?? ""}
          onChange={({ currentTarget }) => change({ stageNumbers: currentTarget.value || undefined })}
        >
          <option value="">Automatic</option>
          <option value="aasm">AASM: 4 is REM</option>
          <option value="rk">R&amp;K: 5 is REM</option>
          <option value="0=W,1=REM,2=N1,3=N2,4=N3,5=N3">0 is wake, 1 is REM</option>
          <option value="1=W,2=REM,3=N1,4=N2,5=N3">1 is wake, 2 is REM</option>
          <option value="5=W,4=REM,3=N1,2=N2,1=N3,0=N3">5 is wake, 4 is REM</option>
        </select>
      </label>
      <label class="field">
        Epochs of a list
        <select
          value={options.epochSeconds ?? ""}
          onChange={({ currentTarget }) => change({ epochSeconds: Number(currentTarget.value) || undefined })}
        >
          <option value="">Automatic</option>
          {[30, 20, 15, 10, 5, 1].map((seconds) => (
            <option key={seconds} value={seconds}>
              {seconds} s
            </option>
          ))}
        </select>
      </label>
      <label class="field">
        Event times mark
        <select
          value={options.eventTimes ?? "start"}
          onChange={({ currentTarget }) => change({ eventTimes: currentTarget.value === "end" ? "end" : "start" })}
        >
          <option value="start">The start</option>
          <option value="end">The end</option>
        </select>
      </label>
    </>
  );
}

export function UnknownLabels({ labels = [] }: { labels?: UnknownLabel[] }): VNode | null {
  if (labels.length === 0) return null;
  return (
    <p class="note">
      Not understood, and not sent:{" "}
      {labels.slice(0, LISTED_LABELS).map(({ label, rows }, i) => (
        <span key={label}>
          {i > 0 && ", "}“<bdi>{label.slice(0, 60)}</bdi>” ({counted(rows, "row")})
        </span>
      ))}
      {labels.length > LISTED_LABELS && ", and more"}. Add a file called labels.json to say what they mean.
    </p>
  );
}
