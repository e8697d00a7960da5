import { endOf, gapsWithin, timeAt } from "@sleepgate/report";
import { EPOCH_SECONDS, type Span } from "@sleepgate/schemas";
import type { VNode } from "preact";
import { across, percent, shareOf } from "../geometry.ts";
import { type Lane, offsetOf } from "./draw.ts";
import type { LanesProps, ViewProps } from "./props.ts";

/** Half of the 75 µV that a slow wave must span. */
const SLOW_WAVE_REACH_UV = 37.5;
const READINGS_ON_A_PAGE = 15;
const STEPS_SECONDS = [1, 2, 5, 10, 15, 30, 60];

/** Times on the epochs' grid, at the least step that gives no more than `most` of them, or else an epoch apart. */
function stepsAcross({ review, view }: ViewProps, most: number): number[] {
  const step = STEPS_SECONDS.find((seconds) => view.duration / seconds <= most) ?? EPOCH_SECONDS;
  const { offsetSeconds } = review.cursor.grid;
  const first = offsetSeconds + step * Math.ceil((view.onset - offsetSeconds) / step - 1e-6);
  return Array.from({ length: Math.ceil((endOf(view) - first) / step - 1e-6) }, (_, i) => first + i * step);
}

/** What lies under the traces: seconds, epochs, the slow waves' height, gaps, and readings in figures. */
export function Grid(props: LanesProps): VNode {
  const { review, view, lanes } = props;
  const { segments, durationSeconds } = review.night.result.recording;
  const verticals = (times: number[]): string =>
    times.map((seconds) => `M${shareOf(view, seconds)} 0V${lanes.length}`).join("");
  const guides = lanes.flatMap((lane, row) => {
    const hasGuides = lane.channel.kind === "eeg" && lane.channel.unit === "µV" && lane.bar >= SLOW_WAVE_REACH_UV;
    return hasGuides
      ? [-1, 1].map((side) => `M0 ${row + 0.5 + offsetOf(lane, lane.centre + side * SLOW_WAVE_REACH_UV)}H1`)
      : [];
  });
  const afterEnd: Span = { onset: durationSeconds, duration: endOf(view) - durationSeconds };
  return (
    <>
      <svg viewBox={`0 0 1 ${lanes.length}`} preserveAspectRatio="none" aria-hidden="true">
        <path class="second-lines" d={verticals(stepsAcross(props, 30))} />
        <path class="slow-wave-lines" d={guides.join("")} />
        <path class="epoch-lines" d={verticals(stepsAcross(props, 0))} />
      </svg>
      {gapsWithin(view, segments).map((gap) => (
        <span key={gap.onset} class="void" style={across(view, gap)}>
          Gap in the recording
        </span>
      ))}
      {afterEnd.duration > 0 && (
        <span class="void" style={across(view, afterEnd)}>
          End of the recording
        </span>
      )}
      {lanes.map((lane, row) => lane.isReading && <Readings key={lane.channel.index} lane={lane} row={row} />)}
    </>
  );
}

/** Under the trace, the lowest value of each stretch, since that is what a desaturation is scored by. */
function Readings({ lane, row }: { lane: Lane; row: number }): VNode {
  const { lows } = lane.envelope;
  const columnAt = (stretch: number): number => Math.round((stretch * lows.length) / READINGS_ON_A_PAGE);
  const figures = Array.from({ length: READINGS_ON_A_PAGE }, (_, stretch) => {
    const lowest = Math.min(...lows.subarray(columnAt(stretch), columnAt(stretch + 1)));
    return (
      <span key={stretch} style={{ "--depth": percent(0.5 + offsetOf(lane, lowest)) }}>
        {Number.isFinite(lowest) && lowest.toFixed(lane.bar < 1 ? 2 : 0)}
      </span>
    );
  });
  return (
    <div class="readings" style={{ "--row": row }} aria-hidden="true">
      {figures}
    </div>
  );
}

export function TimeAxis(props: ViewProps): VNode {
  const { review, view } = props;
  return (
    <div class="times">
      {stepsAcross(props, 10)
        .filter((seconds) => seconds >= 0)
        .map((seconds) => (
          <span key={seconds} style={{ left: percent(shareOf(view, seconds)) }}>
            {timeAt(review.clock, seconds, true)}
          </span>
        ))}
    </div>
  );
}
