import { filterZeroPhase, notch } from "@sleepgate/edf-core";

const MAINS_HZ = [50, 60];
/** Of one second's power. A muscle's own activity has a few hundredths at any one frequency. */
const LEAST_HUM_SHARE = 0.25;
/** One second is looked at in every so many. */
const STEP_SECONDS = 3;

/** Whether a frequency stands out in any of those seconds, by Goertzel's recurrence. */
function hums(samples: Float64Array, frequencyHz: number, rateHz: number): boolean {
  const length = Math.round(rateHz);
  const turn = 2 * Math.cos((2 * Math.PI * frequencyHz) / rateHz);
  for (let start = 0; start + length <= samples.length; start += STEP_SECONDS * length) {
    let last = 0;
    let beforeLast = 0;
    let energy = 0;
    for (let i = start; i < start + length; i++) {
      const next = samples[i] + turn * last - beforeLast;
      beforeLast = last;
      last = next;
      energy += samples[i] * samples[i];
    }
    const humEnergy = (2 * (last * last + beforeLast * beforeLast - turn * last * beforeLast)) / length;
    if (humEnergy > LEAST_HUM_SHARE * energy) return true;
  }
  return false;
}

/** Takes out the mains, but only if they are there: a notch rings around a strong burst, which then seems longer. */
export function withoutHum(samples: Float64Array, rateHz: number): Float64Array {
  const present = MAINS_HZ.filter((frequencyHz) => frequencyHz < rateHz / 2 && hums(samples, frequencyHz, rateHz));
  const notches = present.flatMap((frequencyHz) => notch({ frequencyHz, rateHz }));
  return notches.length > 0 ? filterZeroPhase(samples, notches) : samples;
}
