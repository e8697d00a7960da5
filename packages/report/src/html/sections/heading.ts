import {
  type Demographics,
  Measures,
  type ModelInfo,
  type RecordingInfo,
  type Result,
  type Weights,
} from "@sleepgate/schemas";
import { facts } from "../blocks.ts";
import { clockOf, timesOf } from "../clock.ts";
import { kicker, warningList, weightsBanner } from "../document.ts";
import { capitalized, counted, formatDuration } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";

const CAUTIONS: Record<Weights, string | null> = {
  released: null,
  custom:
    "These are not SleepFM’s released weights. The paper’s accuracy does not apply to the model’s stages and condition scores, or to any figure drawn from them.",
  untrained:
    "The model’s stages and outputs are noise, and say nothing about this person. The other measures do not use them.",
};

const LEARNT_FROM_NOISE =
  "The model’s own stages and outputs are noise. The sleep figures use the stages that a scorer learnt from its embeddings.";

/** The codes of warnings that a banner gives, or that stand where their section would be. */
const SAID_ELSEWHERE = new Set([
  "custom-weights",
  "untrained-weights",
  ...["staging", "conditions", "heads", ...Object.keys(Measures.shape)].map((section) => `no-${section}`),
]);

export function heading(result: Result, title: string | undefined): Markup {
  const { recording, channels, model } = result;
  const caution =
    model && (model.weights === "untrained" && result.sleep?.learned ? LEARNT_FROM_NOISE : CAUTIONS[model.weights]);
  const warnings = result.warnings.filter(({ code }) => !SAID_ELSEWHERE.has(code));
  return html`<header>
${kicker("Sleepgate report")}
<h1><bdi>${title || "Sleep study"}</bdi></h1>
${caution && weightsBanner(model.weights, caution)}
${facts(
  [
    [
      "Recording",
      `${formatDuration(recording.durationSeconds)}, ${recording.format}, ${counted(channels.length, "channel")}`,
    ],
    ["Analysed", analysedSpan(recording)],
    ["Model", modelName(model)],
    model && ["Age and sex", person(model.demographics)],
  ],
  "overview",
)}
${warningList(warnings)}
</header>`;
}

function analysedSpan(recording: RecordingInfo): string {
  const { analysed, durationSeconds, segments } = recording;
  const clock = clockOf(recording);
  const from = analysed.onset;
  const to = analysed.onset + analysed.duration;
  const gaps = segments.slice(1).filter(({ onset }) => onset > from && onset < to).length;
  return [
    `${timesOf(clock, analysed, durationSeconds >= 20 * 3600)}${clock.isTimeOfDay ? "" : " from the start"}`,
    analysed.duration < durationSeconds - 1 ? formatDuration(analysed.duration) : "all of it",
    ...(gaps > 0 ? [counted(gaps, "gap")] : []),
  ].join(", ");
}

function modelName(model: ModelInfo | null): Content {
  return model ? `SleepFM, ${model.weights} weights` : "None: measures only";
}

function person({ age, ageSource, sex, sexSource }: Demographics): string {
  if (ageSource === "default" && sexSource === "default") return "Not given";
  const years = age === null || ageSource === "default" ? "age not given" : `${Number(age.toFixed(1))} years`;
  return capitalized(`${years}, ${sex === null || sexSource === "default" ? "sex not given" : sex}`);
}

export function provenance({ recording, model }: Result): Markup {
  return html`<footer><p>For research use only. Nothing here is a diagnosis.</p>
<p>SHA-256 of the analysed bytes: <code>${recording.sha256}</code></p>
${model && html`<p>Model: <code>${model.id}</code>, run on ${model.provider.toUpperCase()}</p>`}</footer>`;
}
