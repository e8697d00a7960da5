import { formatRate } from "@sleepgate/report";
import type { Direction } from "@sleepgate/review";
import type { VNode } from "preact";
import { changeGain } from "../../actions/adjust.ts";
import type { ReviewProps } from "../../state/review.ts";
import { formatBand, formatValue } from "../../wording.ts";
import type { Lane } from "./draw.ts";

/** A channel's name, its gain and its scale: a bar for a waveform, and the lane's two ends for a reading. */
export function LaneLabel({ review, lane }: ReviewProps & { lane: Lane }): VNode {
  const { display } = review;
  const { channel, label, centre, bar, isReading, isInverted } = lane;
  const isChosen = display.chosen.value === channel;
  const details = [
    label,
    formatRate(channel.rateHz),
    display.filters.value.bands ? formatBand(channel.band) : "no filter",
    `centred on ${formatValue(centre, channel.unit)}`,
  ];
  function choose(): void {
    display.chosen.value = isChosen ? null : channel;
  }
  // The arrow keys do the same, so these are left out of the way of Tab.
  const gainButton = (direction: Direction, name: string, sign: string): VNode => (
    <button
      type="button"
      tabIndex={-1}
      aria-label={`${name} gain for ${label}`}
      onClick={() => changeGain(review, direction, channel)}
    >
      {sign}
    </button>
  );
  return (
    <div class="lane" data-centre={centre}>
      <button type="button" class="name" title={details.join(", ")} aria-pressed={isChosen} onClick={choose}>
        <bdi>{label}</bdi>
      </button>
      <span class="gain">
        {gainButton(1, "More", "+")}
        {gainButton(-1, "Less", "−")}
      </span>
      {isReading ? (
        <span class="ends">
          <span>{formatValue(centre + bar, channel.unit)}</span>
          <span>{formatValue(centre - bar)}</span>
        </span>
      ) : (
        <span class="scale-bar">
          {isInverted && "−"}
          {formatValue(bar, channel.unit)}
        </span>
      )}
    </div>
  );
}
