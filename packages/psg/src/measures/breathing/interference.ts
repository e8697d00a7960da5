import { blockAt, isInStep, sharesAround } from "./rhythm.ts";
import type { Sensor } from "./sensor.ts";

/** Shares of the blocks around a moment. */
const IN_STEP = { seldom: 0.25, mostly: 0.75 };

/** For each block, how often around it a flow sensor keeps the pace of a belt. NaN where that cannot be told. */
function stepShares(flow: Sensor, belts: Sensor[]): Float32Array {
  const verdicts = Float32Array.from(flow.paces, (pace, block) =>
    pace > 0 && belts.some(({ paces }) => paces[block] > 0) ? Number(isInStep(flow, belts, block)) : Number.NaN,
  );
  return sharesAround(verdicts);
}

/**
 * An unused input can pick up a pump or a fan, which has a rhythm too. A flow sensor is not valid while it keeps
 * another pace than the belts and a second flow sensor do.
 */
export function withoutInterference(flows: Sensor[], belts: Sensor[]): Sensor[] {
  const shares = flows.map((flow) => stepShares(flow, belts));
  const isOutvoted = (own: number, second: number): boolean =>
    shares[own][blockAt(second)] < IN_STEP.seldom &&
    flows.some(({ valid }, other) => valid[second] && shares[other][blockAt(second)] > IN_STEP.mostly);
  return flows.map((flow, i) => ({
    ...flow,
    valid: flow.valid.map((isValid, second) => (isOutvoted(i, second) ? 0 : isValid)),
  }));
}
