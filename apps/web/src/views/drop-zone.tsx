import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { makeSample } from "../local/sample.ts";
import { drafts } from "../state/drafts.ts";
import { HOME_LINK, openStudyId } from "../state/route.ts";
import { addFiles } from "../state/sorting.ts";
import { useAction } from "./action.ts";
import { Problem } from "./problem.tsx";

/** The whole window takes files, since a near miss would make the browser leave the page for the file. */
export function useFileDrop(): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    function handle(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (event.type !== "drop") return;
      if (openStudyId.value) location.hash = HOME_LINK;
      void addFiles([...event.dataTransfer.files]);
    }
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, listening);
    return () => listening.abort();
  }, []);
  return isDragging;
}

export function DropZone(): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const sample = useAction();
  return (
    <section class={drafts.value.length > 0 ? "drop-zone compact" : "drop-zone"} aria-label="Add recordings">
      <div>
        <h2>Drop recordings here</h2>
        <p class="note">
          EDF, BDF, WFDB, BrainVision or GDF. A night may be in several files, as on a CPAP’s card. Add their scoring
          files too, and a roles or labels file, if you have any. Nothing leaves this device until you choose Analyse.
        </p>
      </div>
      <div class="buttons">
        <button type="button" class={drafts.value.length > 0 ? "" : "primary"} onClick={() => picker.current?.click()}>
          Choose files
        </button>
        <button
          type="button"
          aria-busy={sample.isBusy}
          onClick={() => sample.run(async () => addFiles([await makeSample()]))}
        >
          {sample.isBusy ? "Making a sample…" : "Try a sample"}
        </button>
      </div>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          void addFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
      <Problem text={sample.problem} />
    </section>
  );
}
