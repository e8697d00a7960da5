import { readFileSync } from "node:fs";
import { STAGES } from "@sleepgate/schemas";
import { readScoring } from "@sleepgate/scoring";
import { describe, expect, it } from "vitest";
import { conformancePath } from "../support/conformance.ts";

const NIGHTS = ["*/learn-nsrr01.xml", "*/learn-nsrr02.xml", "*/dodo*_1.json", "*/dodo*_2.json", "*/*psg_events.tsv"];
/** The numbers of W, N1, N2, N3 and REM. */
const USUAL = ["01234", "01235"];
const OTHERS = ["02341", "13452", "53214", "42103", "12345", "03214", "04321"];

describe.each(NIGHTS)("the real night %s", (pattern) => {
  async function numberedAs(numbers: string) {
    const { scoring } = await readScoring(readFileSync(conformancePath(`corpus/${pattern}`)));
    const epochs = scoring.stages.flatMap(({ stage, duration }) => Array(Math.round(duration / 30)).fill(stage));
    const list = (cells: string[]) => readScoring(Buffer.from(cells.join("\n")));
    return { named: await list(epochs), numbered: () => list(epochs.map((stage) => numbers[STAGES.indexOf(stage)])) };
  }

  it.each(USUAL)("is read when numbered %s", async (numbers) => {
    const { named, numbered } = await numberedAs(numbers);
    expect((await numbered()).scoring.stages).toEqual(named.scoring.stages);
  });

  it.each(OTHERS)("is refused when numbered %s", async (numbers) => {
    await expect((await numberedAs(numbers)).numbered()).rejects.toMatchObject({ code: "ambiguous-stage-numbers" });
  });
});
