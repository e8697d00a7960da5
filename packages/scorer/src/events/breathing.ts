import { endOfSpan, overlapSeconds, SHORTEST_EVENT_SECONDS, type Trace, type Traces } from "@sleepgate/psg";
import type { Measures } from "@sleepgate/schemas";
import { greatestOver, leastOver, meanOver, minus } from "../windows.ts";
import { RISE_KNOTS, riseOf } from "./arousals.ts";
import { dipsOf } from "./dips.ts";
import type { EventKind, Features } from "./kind.ts";

/** A breath against a fuller one. */
const SIZE_KNOTS = [0.1, 0.4, 0.7, 1.2].map(Math.log);

const KNOTS = {
  "flow.size": SIZE_KNOTS,
  "flow.againstBefore": SIZE_KNOTS,
  "flow.againstAfter": SIZE_KNOTS,
  "flow.earlier": SIZE_KNOTS,
  "flow.later": SIZE_KNOTS,
  "belt.size": SIZE_KNOTS,
  "belt.againstBefore": SIZE_KNOTS,
  "belt.againstAfter": SIZE_KNOTS,
  "belt.earlier": SIZE_KNOTS,
  "belt.later": SIZE_KNOTS,
  "apneaFlow.size": SIZE_KNOTS,
  "spo2.fall": [0, 2, 4, 8],
  "eeg.riseAfter": RISE_KNOTS,
  "dip.depth": [0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9],
  "dip.seconds": [4, 9, 14, 20, 40],
  "dip.desaturation": [1, 2, 3, 4, 5, 8],
  "rule.event": [0, 1],
  "rule.apnea": [0, 1],
};

const NEIGHBOUR_SECONDS = 6;
const RECOVERY_SECONDS = 20;

const againstBefore = (sizes: Trace): Trace => minus(sizes, greatestOver(sizes, -RECOVERY_SECONDS, -1));
const againstAfter = (sizes: Trace): Trace => minus(sizes, greatestOver(sizes, 1, RECOVERY_SECONDS));
const earlier = (sizes: Trace): Trace => meanOver(sizes, -NEIGHBOUR_SECONDS, -NEIGHBOUR_SECONDS);
const later = (sizes: Trace): Trace => meanOver(sizes, NEIGHBOUR_SECONDS, NEIGHBOUR_SECONDS);

function featuresOf(traces: Traces, { breathing }: Measures): Features<keyof typeof KNOTS> {
  const { flow, apneaFlow, belt, spo2, alpha, beta } = traces;
  const dips = dipsOf(flow, spo2);
  const betaRise = riseOf(beta);
  const eegRise = riseOf(alpha).map((rise, second) => Math.max(rise, betaRise[second]));
  // These are the events that need no arousal, so nothing of the lab's own scoring reaches the features.
  const inEvent = new Float32Array(flow.length);
  const inApnea = new Float32Array(flow.length);
  for (const event of breathing?.events ?? []) {
    inEvent.fill(1, Math.round(event.onset), Math.round(endOfSpan(event)));
    if (event.type !== "hypopnea") inApnea.fill(1, Math.round(event.onset), Math.round(endOfSpan(event)));
  }
  return {
    "flow.size": flow,
    "flow.againstBefore": againstBefore(flow),
    "flow.againstAfter": againstAfter(flow),
    "flow.earlier": earlier(flow),
    "flow.later": later(flow),
    "belt.size": belt,
    "belt.againstBefore": againstBefore(belt),
    "belt.againstAfter": againstAfter(belt),
    "belt.earlier": earlier(belt),
    "belt.later": later(belt),
    "apneaFlow.size": apneaFlow,
    "spo2.fall": minus(greatestOver(spo2, 0, 15), leastOver(spo2, 15, 40)),
    "eeg.riseAfter": greatestOver(eegRise, 0, 25),
    "dip.depth": dips.depth,
    "dip.seconds": dips.seconds,
    "dip.desaturation": dips.desaturation,
    "rule.event": inEvent,
    "rule.apnea": inApnea,
  };
}

/** Whether there is an event is learnt. Its type is the rule's, and a hypopnea where the rule found nothing. */
export const BREATHING: EventKind = {
  part: "breathing",
  knots: KNOTS,
  featuresOf,
  roles: ["thermal", "nasal-pressure", "pap-flow", "airflow", "effort", "spo2", "eeg"],
  smoothingSeconds: 3,
  leastRunSeconds: 6,
  shortestSeconds: SHORTEST_EVENT_SECONDS,
  typeOf: (event, { breathing }) => breathing?.events.find((own) => overlapSeconds(own, event) > 0)?.type ?? "hypopnea",
};
