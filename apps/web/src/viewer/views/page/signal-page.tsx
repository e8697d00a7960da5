import { useComputed } from "@preact/signals";
import { derivedLabel, placeTrace } from "@sleepgate/review";
import type { VNode } from "preact";
import { Problem } from "../../../views/problem.tsx";
import type { Review, ReviewProps } from "../../state/review.ts";
import type { Lane } from "./draw.ts";
import { EpochRow } from "./epoch-row.tsx";
import { EventLayer, StrayEvents } from "./event-layer.tsx";
import { Grid, TimeAxis } from "./grid.tsx";
import { LandmarkLayer } from "./landmark-layer.tsx";
import { LaneLabel } from "./lane-label.tsx";
import { usePointer } from "./pointer.ts";
import { TraceCanvas } from "./trace-canvas.tsx";

const UNREADABLE =
  "The recording can no longer be read. It was moved or changed, or sleepgate view has stopped. Your corrections can still be saved.";

function lanesOf({ feed, display }: Review): Lane[] {
  const { channels = [], references = {}, envelopes } = feed.frame.value ?? {};
  return (envelopes ?? []).map((envelope, i) => {
    const channel = channels[i];
    const isInverted = display.settings.isNegativeUp && (channel.kind === "eeg" || channel.kind === "eog");
    const label = derivedLabel(channel, references[channel.index]);
    return { channel, label, envelope, isInverted, ...placeTrace(display.scaleOf(channel), envelope) };
  });
}

/** One page of traces, with the epochs above it and the clock below. */
export function SignalPage({ review }: ReviewProps): VNode {
  const frame = review.feed.frame.value;
  const view = frame?.view ?? review.cursor.view.peek();
  const lanes = useComputed(() => lanesOf(review)).value;
  const pointer = usePointer(review, view, lanes);
  return (
    <section class="signal-page" aria-label="Signals">
      <EpochRow review={review} view={view} />
      <StrayEvents review={review} view={view} lanes={lanes} />
      <div class="lanes" style={{ "--lanes": Math.max(1, lanes.length) }}>
        <div class="labels">
          {lanes.map((lane) => (
            <LaneLabel key={lane.channel.index} review={review} lane={lane} />
          ))}
        </div>
        <div class="traces" {...pointer.handlers}>
          <Grid review={review} view={view} lanes={lanes} />
          <LandmarkLayer review={review} view={view} lanes={lanes} />
          <EventLayer review={review} view={view} lanes={lanes} drag={pointer.drag} />
          <TraceCanvas review={review} view={view} lanes={lanes} />
          <Problem text={frame?.envelopes === null ? UNREADABLE : null} />
        </div>
      </div>
      <TimeAxis review={review} view={view} />
    </section>
  );
}
