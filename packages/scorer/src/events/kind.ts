import type { Trace, Traces } from "@sleepgate/psg";
import type { ChannelRole, Measures, ScoredEventType, Span } from "@sleepgate/schemas";
import type { EventPart } from "../findings.ts";

/** By name. A scorer file holds these names, so what one stands for must not change within a version of the file. */
export type Features<Name extends string = string> = Record<Name, Trace>;

/** All that differs between one kind of event and another. */
export interface EventKind {
  part: EventPart;
  /** For each feature, the values at which its curve may bend. */
  knots: Record<string, number[]>;
  featuresOf(traces: Traces, measures: Measures): Features;
  /** The sensors that the features draw on. */
  roles: ChannelRole[];
  /** The probabilities are averaged over this many seconds to either side. */
  smoothingSeconds: number;
  /** They must pass the threshold for this long. */
  leastRunSeconds: number;
  /** A shorter event, the lab's or ours, is taken to be this long. */
  shortestSeconds: number;
  typeOf(event: Span, measures: Measures): ScoredEventType;
}
