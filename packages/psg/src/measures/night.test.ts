import { encodeEdf, openEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { scoringFromAnnotations } from "@sleepgate/scoring";
import { expect, it } from "vitest";
import { classifySignal } from "../channels/classify.ts";
import { measureChannel } from "./features.ts";
import { measureNight } from "./night.ts";

it.each([1, 2])("finds the events that synthetic study %d was drawn from, and no others", async (seed) => {
  const edf = await openEdf(await encodeEdf(synthesizeStudy({ minutes: 100, seed, scored: true })));
  const { annotations, segments, duration } = await edf.timeline();
  const scoring = scoringFromAnnotations(annotations) ?? undefined;
  const features = (await edf.readDigital()).flatMap(
    ({ signal, samples }) =>
      measureChannel({ signal, kind: classifySignal(signal), parts: [{ onset: 0, samples }] }) ?? [],
  );
  const { measures } = measureNight(features, { analysed: { onset: 0, duration }, segments, scoring });
  expect(scoring?.events.length).toBeGreaterThan(5);
  expect(measures.breathing?.events).toMatchObject(
    scoring?.events.map(({ type, onset }) => ({ type, onset: expect.closeTo(onset, -1) })) ?? [],
  );
  expect(measures.breathing?.eventsPerHour).toBe(measures.scoredEvents?.eventsPerHour);
  const { W, N3 } = measures.spectra?.channels[0].stages ?? {};
  expect(N3?.delta).toBeGreaterThan(10 * Number(W?.delta));
});
