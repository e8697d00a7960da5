import type { Signal, Timeline } from "@sleepgate/edf-core";
import { formatRate, KIND_NAMES, MODALITY_NAMES, timeAt } from "@sleepgate/report";
import { type ChannelChoice, MODALITIES, Modality } from "@sleepgate/schemas";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Outline, readOutlines, TRACE_BOX, WINDOW_SECONDS } from "../local/traces.ts";
import type { Draft } from "../state/draft.ts";
import { messageOf } from "../text.ts";
import { Problem } from "./problem.tsx";

/** Each channel with 30 s of its raw trace, beside the choice of what the model takes it for. */
export function Signals({ draft }: { draft: Draft }): VNode {
  const [epoch, setEpoch] = useState(0);
  const [outlines, setOutlines] = useState<Outline[]>([]);
  const [problem, setProblem] = useState<string | null>(null);
  useEffect(() => {
    let isCurrent = true;
    readOutlines(draft.edf, epoch * WINDOW_SECONDS).then(
      (read) => isCurrent && setOutlines(read),
      (error: unknown) => setProblem(messageOf(error)),
    );
    return () => {
      isCurrent = false;
    };
  }, [epoch]);
  const isInGap = outlines.length > 0 && outlines.every(({ path }) => !path);
  return (
    <>
      {draft.timeline.value ? (
        <Seek timeline={draft.timeline.value} epoch={epoch} onSeek={setEpoch} />
      ) : (
        <p class="seek note">Reading the traces…</p>
      )}
      <Problem text={problem} />
      <ul class="signals">
        {draft.plan.value.channels.map((channel) => (
          <Row key={channel.index} draft={draft} channel={channel} outline={outlines[channel.index]} />
        ))}
      </ul>
      <p class="note" role="status">
        {isInGap
          ? "These 30 s lie in a gap of the recording."
          : "Read from the file on this device, unfiltered. Each trace is scaled to its own range."}
      </p>
    </>
  );
}

function Seek({ timeline, epoch, onSeek }: { timeline: Timeline; epoch: number; onSeek(epoch: number): void }): VNode {
  const last = Math.max(0, Math.ceil(timeline.duration / WINDOW_SECONDS) - 1);
  const clock = { startSeconds: timeline.start.seconds ?? 0, isTimeOfDay: timeline.start.seconds !== null };
  const time = timeAt(clock, epoch * WINDOW_SECONDS, true);
  return (
    <div class="seek">
      <button type="button" aria-label="Previous 30 seconds" onClick={() => onSeek(Math.max(0, epoch - 1))}>
        ‹
      </button>
      <button type="button" aria-label="Next 30 seconds" onClick={() => onSeek(Math.min(last, epoch + 1))}>
        ›
      </button>
      <input
        type="range"
        aria-label="Time of night"
        aria-valuetext={time}
        min={0}
        max={last}
        value={epoch}
        onInput={({ currentTarget }) => onSeek(currentTarget.valueAsNumber)}
      />
      <span>
        {time} <small>+ 30 s</small>
      </span>
    </div>
  );
}

function Row({ draft, channel, outline }: { draft: Draft; channel: ChannelChoice; outline?: Outline }): VNode {
  const { index, label, kind, rate, modality, reason } = channel;
  const signal = draft.edf.header.signals[index];
  const name = label || "(no label)";
  return (
    <li class={modality ? "" : "unused"}>
      <div>
        <b>
          <bdi>{name}</bdi>
        </b>
        <small>
          {KIND_NAMES[kind]} · {formatRate(rate)} · <span>{rangeOf(outline, signal)}</span>
        </small>
      </div>
      <svg
        viewBox={`0 0 ${TRACE_BOX.width} ${TRACE_BOX.height}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Trace of ${name}`}
      >
        <path d={outline?.path} />
      </svg>
      <div>
        <select
          aria-label={`Model input for ${name}`}
          value={modality ?? ""}
          disabled={draft.isWaiting.value || rate === 0 || !signal.calibration}
          onChange={({ currentTarget }) => {
            draft.overrides.value = new Map(draft.overrides.value).set(
              label,
              Modality.safeParse(currentTarget.value).data ?? null,
            );
          }}
        >
          {MODALITIES.map((value) => (
            <option key={value} value={value}>
              {MODALITY_NAMES[value]}
            </option>
          ))}
          <option value="">Not used</option>
        </select>
        <small>{reason}</small>
      </div>
    </li>
  );
}

function rangeOf(outline: Outline | undefined, { unit, calibration }: Signal): string {
  if (!outline?.path) return outline ? "No samples here" : "Reading…";
  const format = (value: number): string => String(Number(value.toPrecision(3))).replace(/^-/, "−");
  const low = format(outline.low);
  const high = format(outline.high);
  return `${low === high ? low : `${low} to ${high}`} ${calibration ? unit : ""}`;
}
