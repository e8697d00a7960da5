import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { downloadScoring } from "../actions/save.ts";
import { SHORTCUTS } from "../keys.ts";
import type { ReviewProps } from "../state/review.ts";

export function Dialogs({ review }: ReviewProps): ComponentChildren {
  if (review.dialog.value === "keys") return <KeysDialog review={review} />;
  return review.dialog.value === "saved" && <SavedDialog review={review} />;
}

function Dialog({ review, title, children }: ReviewProps & { title: string; children: ComponentChildren }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  function forget(): void {
    if (!dialog.current?.open) review.dialog.value = null;
  }
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={forget}>
      <div class="heading">
        <h2 id={titleId}>{title}</h2>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      {children}
    </dialog>
  );
}

function KeysDialog({ review }: ReviewProps): VNode {
  return (
    <Dialog review={review} title="Keys">
      <div class="shortcuts">
        {Object.entries(SHORTCUTS).map(([group, shortcuts]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {shortcuts.map(({ does, actions }) => (
                <div key={does}>
                  <dt>{does}</dt>
                  <dd>
                    {Object.keys(actions).map((name) => (
                      <kbd key={name}>{name}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <p class="note">
        With the mouse, drag along a trace to add an event, and drag an event or its ends to change it.
      </p>
    </Dialog>
  );
}

function SavedDialog({ review }: ReviewProps): VNode {
  const name = review.savedName.value;
  return (
    <Dialog review={review} title="The scoring is saved">
      <p>
        Your browser’s downloads now hold <bdi>{name}</bdi> as EDF+ and as CSV. No other file was changed. For a report
        from this scoring, add either to the upload page with the recording, or run:
      </p>
      <p>
        <code>sleepgate analyze RECORDING --scoring FILE --out FOLDER</code>
      </p>
      <p>
        To teach a scorer with this night, put either beside the recording among your scored nights, and run{" "}
        <code>sleepgate scorer fit</code> on them.
      </p>
      <div class="buttons">
        <span class="note">If the browser held one back:</span>
        <button type="button" onClick={() => downloadScoring(review, "edf")}>
          EDF+
        </button>
        <button type="button" onClick={() => downloadScoring(review, "csv")}>
          CSV
        </button>
      </div>
    </Dialog>
  );
}
