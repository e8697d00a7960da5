import "../styles/events.css";
import "../styles/frame.css";
import "../styles/night.css";
import "../styles/page.css";
import "../styles/panel.css";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { handleKey } from "../keys.ts";
import type { Review, ReviewProps } from "../state/review.ts";
import { Dialogs } from "./dialogs.tsx";
import { NightStrip } from "./night/strip.tsx";
import { SignalPage } from "./page/signal-page.tsx";
import { EpochPanel } from "./panel/epoch-panel.tsx";
import { EventPanel } from "./panel/event-panel.tsx";
import { FiguresPanel } from "./panel/figures-panel.tsx";
import { FoundPanel } from "./panel/found-panel.tsx";
import { LearnedPanel } from "./panel/learned-panel.tsx";
import { WarningsPanel } from "./panel/warnings-panel.tsx";
import { StatusLine } from "./status-line.tsx";
import { Toolbar } from "./toolbar.tsx";

/** The whole window. `children` go before the night's name, for a link back. */
export function Viewer({ review, children }: ReviewProps & { children?: ComponentChildren }): VNode {
  useLayoutEffect(() => listenToWindow(review), [review]);
  return (
    <div class="viewer">
      <Toolbar review={review}>{children}</Toolbar>
      <main>
        <NightStrip review={review} />
        <SignalPage review={review} />
      </main>
      <aside aria-label="Scoring">
        <EpochPanel review={review} />
        <EventPanel review={review} />
        <FiguresPanel review={review} />
        <LearnedPanel review={review} />
        <FoundPanel review={review} />
        <WarningsPanel review={review} />
      </aside>
      <StatusLine review={review} />
      <Dialogs review={review} />
    </div>
  );
}

/** Returns the function that stops listening. */
function listenToWindow(review: Review): () => void {
  const { corrections } = review;
  const listening = new AbortController();
  const { signal } = listening;
  function guardEdits(event: BeforeUnloadEvent): void {
    if (!corrections.isKept.value && !corrections.isSaved.value) event.preventDefault();
  }
  addEventListener("keydown", (event) => handleKey(review, event), { signal });
  addEventListener("storage", (event) => corrections.followOtherTab(event), { signal });
  addEventListener("beforeunload", guardEdits, { signal });
  return () => listening.abort();
}
