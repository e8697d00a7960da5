import type { Span } from "@sleepgate/schemas";
import type { ReviewProps } from "../../state/review.ts";
import type { Lane } from "./draw.ts";

/** `view` is the time that the traces on show cover. For a moment after a key, the cursor is ahead of it. */
export interface ViewProps extends ReviewProps {
  view: Span;
}

export interface LanesProps extends ViewProps {
  lanes: Lane[];
}
