import { expect, test } from "vitest";
import { BREATHING } from "./breathing.ts";
import { eventsAbove, scoresOf } from "./detect.ts";

test("a curve is straight between its knots and level beyond them, and a missing value adds nothing", () => {
  const curves = [{ feature: "x", knots: [0, 1, 3], values: [-1, 1, 2] }];
  const x = Float32Array.of(-5, 0.5, 2, 9, Number.NaN);
  expect([...scoresOf({ intercept: 10, curves }, { x })]).toEqual([9, 10, 11.5, 12, 10]);
});

test("a lapse is bridged, a blip is dropped, a short run is widened, and one in wake does not count", () => {
  const probabilities = new Float32Array(200)
    .fill(1, 10, 18)
    .fill(1, 22, 30)
    .fill(1, 50, 55)
    .fill(1, 80, 86)
    .fill(1, 160, 180);
  const basis = { perHourOf: "sleep", seconds: new Uint8Array(200).fill(1, 0, 150), hours: 150 / 3600 } as const;
  expect(eventsAbove(0.5, probabilities, basis, BREATHING)).toEqual([
    { onset: 10, duration: 20 },
    { onset: 78, duration: 10 },
  ]);
});
