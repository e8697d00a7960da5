// A flow sensor that has shifted gives small breaths, and events back to back leave them little rhythm. On its own that
// looks like a sensor that came off. The belts and the oximeter tell the two apart.
import { mean, median, runsWhere } from "../statistics.ts";
import { type Excursion, sizesPerSecond } from "./excursion.ts";
import { BLOCK_SECONDS, blockAt, isInStep, sharesAround } from "./rhythm.ts";

/** The times from a change in breathing to the one that it causes in SpO2. */
const OXYGEN_LAGS_SECONDS = [10, 20, 30, 40];
/** A value is high or low against the median of this much time to either side. */
const LEVEL_REACH_SECONDS = 60;
/** Five minutes to either side, over which two unrelated signals agree by 0 give or take 0.1. */
const REACH_BLOCKS = 10;
/** From 1 for two signals that are always high and low together, to −1. */
const LEAST_AGREEMENT = 0.3;
const LEAST_SHARE_IN_STEP = 0.75;
/** Chance agreement passes sooner than this. */
const SHORTEST_BLOCKS = 10;

/** For each second, 1 where a signal is high and −1 where it is low. 0 where it is neither, or unknown. */
function swingsOf(values: Float32Array): Int8Array {
  const swings = new Int8Array(values.length);
  for (let start = 0; start < values.length; start += BLOCK_SECONDS) {
    const centre = start + BLOCK_SECONDS / 2;
    const level = median(values.subarray(Math.max(0, centre - LEVEL_REACH_SECONDS), centre + LEVEL_REACH_SECONDS));
    for (let second = start; second < start + BLOCK_SECONDS; second++)
      swings[second] = Math.sign(values[second] - level);
  }
  return swings;
}

/** For each block, how well two signals' swings agree around it. */
function agreementOf(own: Int8Array, other: Int8Array): Float32Array {
  const products = own.map((swing, second) => swing * other[second]);
  const blocks = new Float32Array(Math.ceil(own.length / BLOCK_SECONDS)).map((_, block) =>
    mean(products.subarray(block * BLOCK_SECONDS, (block + 1) * BLOCK_SECONDS)),
  );
  return sharesAround(blocks, REACH_BLOCKS);
}

/** Whether other signals bear out that a flow sensor shows breathing at some second. */
export type Testimony = (second: number) => boolean;

export const NO_TESTIMONY: Testimony = () => false;

/** They do while its breaths swing with a belt's or with SpO2, or keep a belt's pace. */
export function witnessesOf(belts: Excursion[], saturations: Float32Array | undefined): (flow: Excursion) => Testimony {
  const oxygen = saturations && swingsOf(saturations);
  const witnesses = [
    ...belts.map((belt) => swingsOf(sizesPerSecond(belt))),
    ...(oxygen ? OXYGEN_LAGS_SECONDS.map((lag) => oxygen.subarray(lag)) : []),
  ];
  return (flow) => {
    // A PAP device's flow does not shift, and an idle input can pick up a little of its neighbour's.
    if (flow.role === "pap-flow") return NO_TESTIMONY;
    const own = swingsOf(sizesPerSecond(flow));
    const agreements = witnesses.map((witness) => agreementOf(own, witness));
    const inStep = sharesAround(Float32Array.from(flow.paces, (_, block) => Number(isInStep(flow, belts, block))));
    const isBorneOut = (block: number): boolean =>
      inStep[block] > LEAST_SHARE_IN_STEP || agreements.some((agreement) => agreement[block] >= LEAST_AGREEMENT);
    const blocks = new Uint8Array(flow.paces.length);
    for (const [start, end] of runsWhere(blocks.length, isBorneOut)) {
      if (end - start >= SHORTEST_BLOCKS) blocks.fill(1, start, end);
    }
    return (second) => blocks[blockAt(second)] === 1;
  };
}
