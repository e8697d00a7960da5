/** The spacing of the decay rates' logarithms. It sets the error, which is about 1e-5 of the signal. */
const LOG_STEP = 0.7;
const FASTEST_DECAY = 16;
/** A sample that has decayed by e to this power is forgotten. */
const MEMORY = 16;

/**
 * The values halfway from each sample to the next, as `resample(samples, 2 * length)` gives them, but in linear
 * time and no extra memory whatever the length's factors.
 *
 * The sinc kernel at half steps is ±1/(πd), and 1/d is the integral of exp(-sd) over s. Summing that over a few
 * dozen rates s turns the convolution into as many one-pole filters, each run both ways round the periodic signal.
 */
export function midpoints(samples: Float32Array): Float32Array {
  const sums = new Float32Array(samples.length);
  const count = 4 * Math.ceil(Math.log(20 * FASTEST_DECAY * samples.length) / LOG_STEP / 4);
  const decays = Array.from({ length: count }, (_, i) => FASTEST_DECAY * Math.exp(-LOG_STEP * i));
  const weights = decays.map((decay) => (LOG_STEP * decay * Math.exp(-decay / 2)) / Math.PI);
  // All slower rates act alike over this length, so the last stands in for them.
  weights[count - 1] /= 1 - Math.exp(-LOG_STEP);
  for (let i = 0; i < count; i += 4) addFourPoles(samples, sums, decays.slice(i, i + 4), weights.slice(i, i + 4));
  return sums;
}

/** Four poles and both directions at once, since one alone would wait on its own last step. */
function addFourPoles(samples: Float32Array, sums: Float32Array, decays: number[], weights: number[]): void {
  const { length } = samples;
  const [p0, p1, p2, p3] = decays.map((decay) => -Math.exp(-decay));
  const [w0, w1, w2, w3] = weights;
  let [f0, f1, f2, f3] = periodicStates(samples, [p0, p1, p2, p3], length - 1, 1);
  let [b0, b1, b2, b3] = periodicStates(samples, [p0, p1, p2, p3], 1 % length, -1);
  for (let ahead = 0, back = length - 1; back >= 0; ahead++, back--) {
    const earlier = samples[ahead];
    f0 = p0 * f0 + earlier;
    f1 = p1 * f1 + earlier;
    f2 = p2 * f2 + earlier;
    f3 = p3 * f3 + earlier;
    sums[ahead] += w0 * f0 + w1 * f1 + (w2 * f2 + w3 * f3);
    const later = samples[ahead === 0 ? 0 : back + 1];
    b0 = p0 * b0 + later;
    b1 = p1 * b1 + later;
    b2 = p2 * b2 + later;
    b3 = p3 * b3 + later;
    sums[back] += w0 * b0 + w1 * b1 + (w2 * b2 + w3 * b3);
  }
}

/** Each pole's state on reaching `last`, after going round the signal for ever. */
function periodicStates(samples: Float32Array, poles: number[], last: number, step: 1 | -1): number[] {
  const { length } = samples;
  const [p0, p1, p2, p3] = poles;
  const reach = Math.min(length, Math.ceil(MEMORY / -Math.log(-p3)));
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  for (let behind = reach - 1; behind >= 0; behind--) {
    const at = last - step * behind;
    const sample = samples[at < length ? at : at - length];
    s0 = p0 * s0 + sample;
    s1 = p1 * s1 + sample;
    s2 = p2 * s2 + sample;
    s3 = p3 * s3 + sample;
  }
  return [s0, s1, s2, s3].map((state, i) => state / (1 - poles[i] ** length));
}
