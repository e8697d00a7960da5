import type { ReadonlySignal } from "@preact/signals";
import { endOf, fixed, within } from "@sleepgate/report";
import { EVENT_NAMES, isSameEvent, type Mark } from "@sleepgate/review";
import type { ScoredEventType } from "@sleepgate/schemas";
import type { VNode } from "preact";
import { hostOf } from "../../lanes.ts";
import { authorOf, describeEvent } from "../../wording.ts";
import { across } from "../geometry.ts";
import type { Drag } from "./pointer.ts";
import type { LanesProps, ViewProps } from "./props.ts";

const SHORT_NAMES: Record<ScoredEventType, string> = {
  "obstructive-apnea": "OA",
  "central-apnea": "CA",
  "mixed-apnea": "MA",
  apnea: "A",
  hypopnea: "H",
  rera: "RERA",
  arousal: "Ar",
  desaturation: "Desat",
  "limb-movement": "LM",
};

/** The marks on the page, each with the row of its channel, or −1 where that is not shown. */
function placedMarks({ review, view, lanes }: LanesProps): { mark: Mark; index: number; row: number }[] {
  const shown = lanes.map(({ channel }) => channel);
  return review.marks.value.flatMap((mark, index) => {
    if (within(view, [mark.event]).length === 0) return [];
    const host = hostOf(mark, shown);
    return [{ mark, index, row: host ? shown.indexOf(host) : -1 }];
  });
}

/** The scoring's events as boxes over their channels, and the others' as bars along the lane's foot. */
export function EventLayer(props: LanesProps & { drag: ReadonlySignal<Drag | null> }): VNode {
  const { review, view } = props;
  const drag = props.drag.value;
  const chosen = drag?.after ?? review.chosenMark.value?.event;
  const resting = placedMarks(props).filter(
    ({ mark, row }) => row >= 0 && !(drag?.before && isSameEvent(drag.before, mark.event)),
  );
  return (
    <>
      {chosen && <i class={`beam ${chosen.type}`} style={across(view, chosen)} />}
      {resting.map((placed) => (
        <EventBox key={placed.index} review={review} view={view} {...placed} />
      ))}
      {drag && (
        <EventBox
          review={review}
          view={view}
          row={drag.row}
          mark={{ event: drag.after, isScored: true, sources: [] }}
        />
      )}
    </>
  );
}

/** Events whose channels are hidden, so that an apnea is still seen while staging. */
export function StrayEvents(props: LanesProps): VNode {
  const { review, view } = props;
  const chosen = review.chosenMark.value;
  const strays = placedMarks(props).filter(({ mark, row }) => row < 0 && (mark.isScored || mark === chosen));
  return (
    <div class="strays">
      {strays.map(({ mark, index }) => (
        <EventBox
          key={index}
          review={review}
          view={view}
          mark={mark}
          row={0}
          onPress={() => review.cursor.choose(mark.event)}
        />
      ))}
    </div>
  );
}

interface EventBoxProps extends ViewProps {
  mark: Mark;
  row: number;
  /** In the review's marks, by which the pointer finds it. */
  index?: number;
  onPress?(): void;
}

function EventBox({ review, view, mark, row, index, onPress }: EventBoxProps): VNode {
  const { event, isScored, sources } = mark;
  const isChosen = mark === review.chosenMark.value;
  const standing = isScored ? "scored" : `compared by-${sources[0]}`;
  return (
    <div
      class={`event ${event.type} ${standing} ${isChosen ? "chosen" : ""}`}
      style={{ ...across(view, event), "--row": row }}
      title={`${describeEvent(review, event)} (${authorOf(mark)})`}
      data-mark={index}
      onPointerDown={onPress}
    >
      <span class="long">
        {EVENT_NAMES[event.type]}, {fixed(event.duration, 1)} s · {authorOf(mark)}
      </span>
      <span class="short">{SHORT_NAMES[event.type]}</span>
      {isScored && event.onset >= view.onset && <i data-edge="start" />}
      {isScored && endOf(event) <= endOf(view) && <i data-edge="end" />}
    </div>
  );
}
