import { within } from "@sleepgate/report";
import { isLandmarkKind } from "@sleepgate/review";
import { mainChannelOf } from "@sleepgate/schemas";
import type { ComponentChildren } from "preact";
import { across } from "../geometry.ts";
import type { LanesProps } from "./props.ts";

/** While the keys visit spindles or slow waves: a bracket under each on its channel, and a beam on the current one. */
export function LandmarkLayer({ review, view, lanes }: LanesProps): ComponentChildren {
  const { eventFilter, landmarks, night } = review;
  const kind = eventFilter.value;
  if (!isLandmarkKind(kind) || kind === "cycle") return null;
  const row = lanes.findIndex(({ channel }) => channel.index === mainChannelOf(night.result.spindles)?.index);
  const shown = within(view, landmarks.known(kind));
  const current = shown.find((span) => span === landmarks.current.value);
  return (
    <>
      {current && <i class="beam landmark" style={across(view, current)} />}
      {row >= 0 &&
        shown.map((span) => (
          <div key={span.onset} class="event compared landmark" style={{ ...across(view, span), "--row": row }} />
        ))}
    </>
  );
}
