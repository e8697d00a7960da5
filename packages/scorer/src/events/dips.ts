// A lab judges an event as a whole, by its depth, its length and its desaturation. So each second is told of its dip.
import { runsWhere, type Trace } from "@sleepgate/psg";
import { mean } from "@sleepgate/stats";
import { meanOver } from "../windows.ts";

/** Shallower than any lab's hypopnea, so that every candidate is a dip. */
const DIP_SHARE = 0.8;
/** A dip's desaturation lies between these times after its start and after its end. */
const LAG_SECONDS = { least: 5, most: 30 };

/** NaN when no value is known. */
function greatestFall(values: Trace): number {
  let top = Number.NEGATIVE_INFINITY;
  let fall = Number.NaN;
  for (const value of values) {
    if (value > top) top = value;
    if (!Number.isNaN(value) && !(fall >= top - value)) fall = top - value;
  }
  return fall;
}

/** For each second, of the dip in flow that it lies in. They are 0 outside the dips. */
export function dipsOf(flow: Trace, spo2: Trace): Record<"depth" | "seconds" | "desaturation", Trace> {
  const steady = meanOver(flow, -1, 1);
  const depth = new Float32Array(flow.length);
  const seconds = new Float32Array(flow.length);
  const desaturation = spo2.map((value) => (Number.isNaN(value) ? value : 0));
  for (const [start, end] of runsWhere(flow.length, (second) => steady[second] < Math.log(DIP_SHARE))) {
    // The edges hold parts of full breaths.
    const edge = Math.floor((end - start) / 4);
    depth.fill(1 - Math.exp(mean(steady.subarray(start + edge, end - edge))), start, end);
    seconds.fill(end - start, start, end);
    desaturation.fill(greatestFall(spo2.subarray(start + LAG_SECONDS.least, end + LAG_SECONDS.most)), start, end);
  }
  return { depth, seconds, desaturation };
}
