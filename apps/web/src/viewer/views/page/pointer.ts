// The mouse, pen or finger on the traces.
import { type ReadonlySignal, useSignal } from "@preact/signals";
import { endOf, timeAt } from "@sleepgate/report";
import type { ScoredEvent, Span } from "@sleepgate/schemas";
import { useRef } from "preact/hooks";
import { correct, SHORTEST_EVENT_SECONDS, toMilliseconds } from "../../actions/correct.ts";
import { newEventType } from "../../lanes.ts";
import type { Review } from "../../state/review.ts";
import { formatValue } from "../../wording.ts";
import { pointerShares } from "../geometry.ts";
import type { Lane } from "./draw.ts";

/** An event that is being drawn, moved or resized. */
export interface Drag {
  before: ScoredEvent | null;
  after: ScoredEvent;
  row: number;
}

interface Press {
  clientX: number;
  seconds: number;
  row: number;
  /** The event that was pressed, and the end of it, if any. */
  event: ScoredEvent | null;
  edge: string | undefined;
}

type Handler = (event: PointerEvent & { currentTarget: HTMLElement }) => void;

/** A hand that moves less than this meant to click. */
const LEAST_DRAG_PX = 4;

/** Where a drag to `seconds` puts the event, within the recording. */
function spanAfter({ event, edge, seconds: from }: Press, seconds: number, lastSeconds: number): Span {
  const clamp = (time: number, latest = lastSeconds): number => toMilliseconds(Math.max(0, Math.min(latest, time)));
  if (event && !edge)
    return { onset: clamp(event.onset + seconds - from, lastSeconds - event.duration), duration: event.duration };
  let anchor = clamp(from);
  if (event) anchor = edge === "end" ? event.onset : endOf(event);
  const onset = Math.min(anchor, clamp(seconds));
  return { onset: toMilliseconds(onset), duration: toMilliseconds(Math.abs(clamp(seconds) - anchor)) };
}

function describePoint({ clock }: Review, { channel, label, envelope }: Lane, seconds: number, share: number): string {
  const column = Math.floor(share * envelope.lows.length);
  const low = envelope.lows[column];
  const high = envelope.highs[column];
  const range =
    low === high ? formatValue(high, channel.unit) : `${formatValue(low)} to ${formatValue(high, channel.unit)}`;
  return `${timeAt(clock, Math.max(0, seconds), true)} · ${label}: ${low > high ? "no samples" : range}`;
}

export function usePointer(
  review: Review,
  view: Span,
  lanes: Lane[],
): { drag: ReadonlySignal<Drag | null>; handlers: Record<string, Handler> } {
  const { cursor, marks, readout, breathingType, night } = review;
  const drag = useSignal<Drag | null>(null);
  const press = useRef<Press | null>(null);
  function locate(pointer: Parameters<Handler>[0]): { share: number; seconds: number; row: number } {
    const { x, y } = pointerShares(pointer.currentTarget, pointer);
    return { share: x, seconds: view.onset + x * view.duration, row: Math.floor(y * lanes.length) };
  }

  const onPointerDown: Handler = (pointer) => {
    if (pointer.button !== 0 || lanes.length === 0 || !(pointer.target instanceof Element)) return;
    const { seconds, row } = locate(pointer);
    const mark = marks.value[Number(pointer.target.closest("[data-mark]")?.getAttribute("data-mark") ?? -1)];
    if (mark) cursor.choose(mark.event);
    else cursor.point(seconds);
    const edge = pointer.target.getAttribute("data-edge") ?? undefined;
    press.current = { clientX: pointer.clientX, seconds, row, event: mark?.isScored ? mark.event : null, edge };
    pointer.currentTarget.setPointerCapture(pointer.pointerId);
  };

  const onPointerMove: Handler = (pointer) => {
    const { share, seconds, row } = locate(pointer);
    if (lanes[row]) readout.value = describePoint(review, lanes[row], seconds, share);
    const pressed = press.current;
    if (!pressed || (!drag.value && Math.abs(pointer.clientX - pressed.clientX) < LEAST_DRAG_PX)) return;
    const type = pressed.event?.type ?? newEventType(lanes[pressed.row]?.channel ?? null, breathingType.value);
    const span = spanAfter(pressed, seconds, night.result.recording.durationSeconds);
    drag.value = { before: pressed.event, after: { type, ...span }, row: pressed.row };
  };

  function letGo(): void {
    press.current = null;
    drag.value = null;
  }

  function onPointerUp(): void {
    const { before = null, after } = drag.value ?? {};
    if (after && after.duration >= SHORTEST_EVENT_SECONDS) correct(review, { kind: "event", before, after });
    letGo();
  }

  return { drag, handlers: { onPointerDown, onPointerMove, onPointerUp, onPointerCancel: letGo } };
}
