import { drawTrack, gapsWithin, ticksOf, timeAt } from "@sleepgate/report";
import { epochSpan } from "@sleepgate/review";
import type { Span } from "@sleepgate/schemas";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { ReviewProps } from "../../state/review.ts";
import { across, percent, pointerShares, shareOf } from "../geometry.ts";
import { eventsRow, fixedRows, type Row, stagesRow } from "./rows.ts";

/** The whole night on one clock. A click or a drag goes there. */
export function NightStrip({ review }: ReviewProps): ComponentChildren {
  const { night, corrections, display, clock } = review;
  const { durationSeconds, segments } = night.result.recording;
  const { stages, events } = corrections.scoring.value;
  const whole = useMemo(() => ({ onset: 0, duration: durationSeconds }), [review]);
  const fixed = useMemo(() => fixedRows(review), [review]);
  const yourStages = useMemo(() => stagesRow("Your stages", stages), [stages]);
  const yourEvents = useMemo(() => eventsRow("Your events", events), [events]);
  if (!display.settings.showsNight) return null;
  return (
    <section class="night" aria-label="The whole night">
      {[yourStages, ...fixed, yourEvents].map((row) => (
        <StripRow key={row.name} row={row} whole={whole} />
      ))}
      <div class="times">
        {ticksOf(whole, clock).map(({ seconds, label }) => (
          <span key={seconds} style={{ left: percent(shareOf(whole, seconds)) }}>
            {label}
          </span>
        ))}
      </div>
      <div class="over">
        {gapsWithin(whole, segments).map((gap) => (
          <i key={gap.onset} class="void" style={across(whole, gap)} />
        ))}
      </div>
      <Slider review={review} whole={whole} />
    </section>
  );
}

function StripRow({ row: { name, kind, track }, whole }: { row: Row; whole: Span }): VNode {
  const drawing = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // The report's tracks escape every value that they are given.
    if (drawing.current) drawing.current.innerHTML = drawTrack(track, whole).markup;
  }, [track]);
  // A low row has room for the ends of a scale, and for the stages only in small type.
  const labels = track.labels.filter((_, i, all) => kind === "stages" || i === 0 || i === all.length - 1);
  return (
    <div class={`row of-${kind}`}>
      <span class="name">{name}</span>
      <div class="marks" aria-hidden="true">
        {labels.map(([yPx, text]) => (
          <span key={text} style={{ top: percent(yPx / track.heightPx) }}>
            {text}
          </span>
        ))}
      </div>
      <div ref={drawing} class="strip" aria-hidden="true" />
    </div>
  );
}

/** Its keys are the viewer's own: the arrows, Home and End. */
function Slider({ review: { cursor, clock, readout }, whole }: ReviewProps & { whole: Span }): VNode {
  const epoch = cursor.epoch.value;
  function follow(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const seconds = pointerShares(event.currentTarget, event).x * whole.duration;
    readout.value = timeAt(clock, seconds, true);
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    if (event.currentTarget.hasPointerCapture(event.pointerId)) cursor.goTo(seconds);
  }
  return (
    <div
      class="over slider"
      role="slider"
      tabIndex={0}
      aria-label="Time of night"
      aria-valuemin={1}
      aria-valuemax={cursor.grid.count}
      aria-valuenow={epoch + 1}
      aria-valuetext={`Epoch ${epoch + 1}, ${timeAt(clock, Math.max(0, epochSpan(cursor.grid, epoch).onset), true)}`}
      onPointerDown={follow}
      onPointerMove={follow}
    >
      <i class="here" style={across(whole, cursor.view.value)} />
    </div>
  );
}
