// Other people's files, with annotations in their own words, as the client uploads them.
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { prepareRecording } from "@sleepgate/client";
import { InputError, openEdf } from "@sleepgate/edf-core";
import { scoringFromAnnotations } from "@sleepgate/scoring";
import { expect, test } from "vitest";
import { conformancePath } from "../support/conformance.ts";

/** All that an analysis takes from a file's annotations. */
async function readingOf(bytes: Uint8Array) {
  const { annotations, segments, warnings } = await (await openEdf(bytes)).timeline();
  return { scoring: scoringFromAnnotations(annotations), count: annotations.length, segments, warnings };
}

test("blanking changes no stage, event, position, light or gap of any recording", async () => {
  const root = join(conformancePath("corpus"), "..");
  let scored = 0;
  for (const name of globSync("{corpus,labs}/**/*.{edf,bdf,EDF,rec}", { cwd: root })) {
    const bytes = readFileSync(join(root, name));
    const original = await readingOf(bytes).catch((error) =>
      error instanceof InputError ? null : Promise.reject(error),
    );
    if (!original) continue;
    const recording = await prepareRecording(bytes, false);
    expect(await readingOf(await recording.read(0, recording.size)), name).toEqual(original);
    if (original.scoring) scored++;
  }
  expect(scored).toBeGreaterThan(3);
});
