import { describe, expect, test } from "vitest";
import { butterworth, notch } from "./design.ts";
import { fft } from "./fft.ts";
import { filterZeroPhase } from "./filter.ts";
import { midpoints } from "./midpoints.ts";
import { resample } from "./resample.ts";

const jagged = (length) => Array.from({ length }, (_, i) => ((i * i * 7) % 23) - 11);
const probe = (values) => [0, 1, 17, -1].map((at) => values.at(at));
const near = (values) => values.map((value) => expect.closeTo(value, 7));

describe("fft", () => {
  test.each([1, 2, 8, 12, 64, 90, 97, 343, 202])("agrees with the definition at length %i", (length) => {
    const x = jagged(length);
    const y = jagged(length + 3).slice(3);
    const re = Float64Array.from(x);
    const im = Float64Array.from(y);
    fft(re, im);
    const sum = (term) => x.map((_, k) => x.reduce((s, _, n) => s + term(n, (-2 * Math.PI * k * n) / length), 0));
    expect([...re]).toEqual(near(sum((n, angle) => x[n] * Math.cos(angle) - y[n] * Math.sin(angle))));
    expect([...im]).toEqual(near(sum((n, angle) => x[n] * Math.sin(angle) + y[n] * Math.cos(angle))));
  });
});

describe("filterZeroPhase gives SciPy's values", () => {
  test.each([
    [
      "a low-pass",
      butterworth({ kind: "lowpass", order: 4, cutoffHz: 20, rateHz: 100 }),
      [-10.994245157, -6.363628155, 8.774406411, 9.997914525],
    ],
    [
      "a high-pass of odd order",
      butterworth({ kind: "highpass", order: 3, cutoffHz: 5, rateHz: 100 }),
      [-0.107136823, 3.691147231, 7.719351065, -0.485905637],
    ],
    ["a notch", notch({ frequencyHz: 30, rateHz: 100 }), [-11.161449598, -3.882197775, 10.74683269, 9.885944172]],
  ])("for %s", (_, sections, expected) => {
    expect(probe(filterZeroPhase(jagged(40), sections))).toEqual(near(expected));
  });
});

test("a filter above half the rate is refused", () => {
  expect(() => notch({ frequencyHz: 50, rateHz: 100 })).toThrow("between 0 and 50 Hz");
});

test.each([
  [40, 100, [-11.0, -11.515889677, 11.556132011, -2.86967414]],
  [40, 22, [-5.139653522, -4.14281087, 5.192081357, 5.857045853]],
  [39, 64, [-11.0, -7.024202922, -0.828681775, -5.911761609]],
  [39, 20, [-6.595332131, -3.250373993, 3.083481102, 1.206036667]],
  [40, 21, [-4.623465937, -3.859085426, -0.407609402, 5.113379668]],
])("resample from %i to %i samples gives SciPy's values", (before, after, expected) => {
  expect(probe(resample(jagged(before), after))).toEqual(near(expected));
});

test.each([1, 2, 3, 50, 997, 28_807, 65_536])("midpoints agree with Fourier doubling at length %i", (length) => {
  // A tone just under half the rate is the hardest case: the kernel's whole tail adds up.
  const samples = Float32Array.from(jagged(length), (value, i) => value / 7 + Math.cos(Math.PI * i * (1 - 3 / length)));
  const doubled = resample(samples, 2 * length);
  const worst = midpoints(samples).reduce((most, value, i) => Math.max(most, Math.abs(value - doubled[2 * i + 1])), 0);
  expect(worst).toBeLessThan(1e-4);
});
