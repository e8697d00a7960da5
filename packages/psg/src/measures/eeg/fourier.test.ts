import { expect, it } from "vitest";
import { planFourier } from "./fourier.ts";
import { planFourier as planWithSimd } from "./fourier-simd.ts";

it.each([2, 4, 8, 64, 1024, 2048, 16_384])(
  "Node and a browser transform %i numbers alike, to the last bit",
  (length) => {
    const plans = [planFourier(length), planWithSimd(length)];
    for (const round of [1, 2]) {
      const [plain, simd] = plans.map(({ input, transform }) => {
        input.set(input.map((_, at) => Math.sin(round + at * at)));
        return transform();
      });
      expect(plain.some((value) => value !== 0)).toBe(true);
      expect(simd.findIndex((value, at) => value !== plain[at])).toBe(-1);
    }
  },
);
