import { fixed, timeAt } from "@sleepgate/report";
import { epochSpan, leadingStaging, stageOfEpoch } from "@sleepgate/review";
import { STAGES } from "@sleepgate/schemas";
import type { VNode } from "preact";
import { setStage } from "../../actions/correct.ts";
import { goToDisagreement, goToTyped, goToUncertain } from "../../actions/move.ts";
import { GO_TO_FIELD_ID } from "../../keys.ts";
import type { ReviewProps } from "../../state/review.ts";
import { stagerName, theStager } from "../../wording.ts";
import { percent } from "../geometry.ts";
import { Stepper } from "./stepper.tsx";

/** The current epoch: its stage, which the buttons set, and what the lab and the model made of it. */
export function EpochPanel({ review }: ReviewProps): VNode {
  const { cursor, corrections, clock, night } = review;
  const staging = leadingStaging(night.result);
  const epoch = cursor.epoch.value;
  const scored = stageOfEpoch(corrections.scoring.value.stages, cursor.grid, epoch);
  const labStages = corrections.sources.lab.stages;
  const shares = staging?.probabilities[epoch];
  const opinions = [
    labStages.length > 0 && `Lab: ${stageOfEpoch(labStages, cursor.grid, epoch) ?? "none"}`,
    staging ? `${stagerName(review)}: ${staging.stages[epoch] ?? "none"}` : "No model was run",
  ];
  return (
    <section>
      <div class="heading">
        <h2>
          Epoch {epoch + 1} <small>of {cursor.grid.count}</small>
        </h2>
        <span>{timeAt(clock, Math.max(0, epochSpan(cursor.grid, epoch).onset), true)}</span>
      </div>
      <div class="stage-buttons">
        {STAGES.map((stage, i) => (
          <div key={stage} class={stage}>
            <button type="button" aria-pressed={stage === scored} onClick={() => setStage(review, stage)}>
              {stage}
            </button>
            {staging && (
              <span
                class="share"
                title={`The probability of ${stage}, by ${theStager(review)}`}
                style={{ "--share": percent(shares?.[i] ?? 0) }}
              >
                {shares ? `${fixed(100 * shares[i])}%` : "–"}
              </span>
            )}
          </div>
        ))}
      </div>
      <p class="note">{opinions.filter(Boolean).join(" · ")}</p>
      <Stepper name="disagreement" shortcut="D" onStep={(direction) => goToDisagreement(review, direction)} />
      {staging && (
        <Stepper name="uncertain epoch" shortcut="U" onStep={(direction) => goToUncertain(review, direction)} />
      )}
      <GoTo review={review} />
    </section>
  );
}

function GoTo({ review }: ReviewProps): VNode {
  function onKeyDown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const isDone = key === "Escape" || (key === "Enter" && goToTyped(review, currentTarget.value));
    if (!isDone) return;
    currentTarget.value = "";
    currentTarget.blur();
  }
  return (
    <label class="line">
      Go to
      <input id={GO_TO_FIELD_ID} placeholder="Epoch or time" autocomplete="off" onKeyDown={onKeyDown} />
    </label>
  );
}
