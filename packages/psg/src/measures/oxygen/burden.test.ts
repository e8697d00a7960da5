import { expect, it } from "vitest";
import { breaths, falls } from "../breathing/breaths.fixture.ts";
import { measured, scoringOf } from "../night.fixture.ts";
import { every } from "../signals.fixture.ts";

const manyFalls = () => falls(...every(60, 12, 150).map((onset): [number, number] => [onset, 6]));

it.each([
  ["flow shows no event", [breaths("airflow", [])], undefined],
  [
    "the lab's one event lies elsewhere",
    [],
    scoringOf("N2*30", { events: [{ type: "apnea", onset: 20, duration: 12 }] }),
  ],
])("follows the desaturations themselves when %s", async (_, signals, scoring) => {
  const { oximetry } = await measured(900, [...signals, manyFalls()], { scoring });
  expect(oximetry).toMatchObject({ hypoxicBurdenOf: "desaturations", hypoxicBurden: expect.closeTo(96, 0) });
});
