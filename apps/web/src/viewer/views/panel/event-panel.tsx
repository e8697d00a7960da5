import { EVENT_NAMES, type EventFilter, LANDMARK_NAMES, landmarkKindsOf, type Mark } from "@sleepgate/review";
import { ScoredEventType } from "@sleepgate/schemas";
import type { VNode } from "preact";
import { addEvent, changeEvent, deleteEvent } from "../../actions/correct.ts";
import { goToEvent } from "../../actions/move.ts";
import type { ReviewProps } from "../../state/review.ts";
import { authorOf, describeSpan } from "../../wording.ts";
import { Stepper } from "./stepper.tsx";

const FILTERS: { filter: EventFilter; name: string }[] = [
  { filter: "breathing", name: "Breathing events" },
  { filter: "disputed", name: "Disputed breathing" },
  { filter: "arousal", name: "Arousals" },
  { filter: "desaturation", name: "Desaturations" },
  { filter: "limb-movement", name: "Limb movements" },
  { filter: "all", name: "All events" },
];

export function EventPanel({ review }: ReviewProps): VNode {
  const { eventFilter, chosenMark, night } = review;
  const landmarks = landmarkKindsOf(night.result).map((filter) => ({ filter, name: `${LANDMARK_NAMES[filter]}s` }));
  const filters = [...FILTERS, ...landmarks];
  function onFilter({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    eventFilter.value = filters[currentTarget.selectedIndex].filter;
  }
  return (
    <section>
      <h2>Events</h2>
      <Stepper name="event" shortcut="E" onStep={(direction) => goToEvent(review, direction)}>
        <select aria-label="Events to visit" value={eventFilter.value} onChange={onFilter}>
          {filters.map(({ filter, name }) => (
            <option key={filter} value={filter}>
              {name}
            </option>
          ))}
        </select>
      </Stepper>
      <div class="chosen-event">
        {chosenMark.value ? (
          <ChosenEvent review={review} mark={chosenMark.value} />
        ) : (
          <p class="note">Drag along a trace to add an event, or press A. Click an event to change it.</p>
        )}
      </div>
    </section>
  );
}

function ChosenEvent({ review, mark }: ReviewProps & { mark: Mark }): VNode {
  const { type } = mark.event;
  return (
    <>
      <p class="note">
        {describeSpan(review, mark.event)} · {authorOf(mark)}
      </p>
      {mark.isScored ? (
        <div class="line">
          <select
            aria-label="Type of the event"
            value={type}
            onChange={({ currentTarget }) => changeEvent(review, { type: ScoredEventType.parse(currentTarget.value) })}
          >
            {ScoredEventType.options.map((option) => (
              <option key={option} value={option}>
                {EVENT_NAMES[option]}
              </option>
            ))}
          </select>
          <button type="button" title="Delete" onClick={() => deleteEvent(review)}>
            Delete
          </button>
        </div>
      ) : (
        <div class="line">
          {EVENT_NAMES[type]}, not in your scoring
          <button type="button" title="A" onClick={() => addEvent(review)}>
            Add
          </button>
        </div>
      )}
    </>
  );
}
