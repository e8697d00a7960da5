import { endOf } from "@sleepgate/report";
import { epochAt, epochSpan, leadingStaging, stageOfEpoch } from "@sleepgate/review";
import { STAGES } from "@sleepgate/schemas";
import type { VNode } from "preact";
import { stagerName } from "../../wording.ts";
import { across } from "../geometry.ts";
import type { ViewProps } from "./props.ts";

/** Above the traces: each epoch's number and stage, and under it the stages' probabilities. */
export function EpochRow({ review, view }: ViewProps): VNode {
  const { cursor } = review;
  const first = epochAt(cursor.grid, view.onset);
  const last = epochAt(cursor.grid, endOf(view) - 1e-3);
  return (
    <div class="epoch-row">
      <div class="joined">
        <button type="button" aria-label="Previous page" title="←" onClick={() => cursor.turnPage(-1)}>
          ‹
        </button>
        <button type="button" aria-label="Next page" title="→" onClick={() => cursor.turnPage(1)}>
          ›
        </button>
      </div>
      <div class="epochs">
        {Array.from({ length: last - first + 1 }, (_, i) => (
          <EpochCell key={i} review={review} view={view} epoch={first + i} />
        ))}
      </div>
    </div>
  );
}

function EpochCell({ review, view, epoch }: ViewProps & { epoch: number }): VNode {
  const { cursor, corrections, night } = review;
  const stage = stageOfEpoch(corrections.scoring.value.stages, cursor.grid, epoch);
  const isCorrected = stage !== stageOfEpoch(corrections.original.stages, cursor.grid, epoch);
  const span = epochSpan(cursor.grid, epoch);
  const staging = leadingStaging(night.result);
  const shares = staging?.probabilities[epoch] ?? [];
  const opinions = [
    { name: "Lab", stage: stageOfEpoch(corrections.sources.lab.stages, cursor.grid, epoch) },
    { name: stagerName(review), stage: staging?.stages[epoch] },
  ].filter((opinion) => opinion.stage && opinion.stage !== stage);
  return (
    <button
      type="button"
      class={`epoch ${stage ?? "unscored"}`}
      style={across(view, span)}
      tabIndex={-1}
      aria-current={epoch === cursor.epoch.value}
      onClick={() => cursor.point(span.onset)}
    >
      <span class="number">Epoch {epoch + 1}</span>
      <b>
        {stage ?? "–"}
        {isCorrected && <span title="Corrected">*</span>}
      </b>
      <span class="opinions">{opinions.map(({ name, stage }) => `${name}: ${stage}`).join(" · ")}</span>
      <span class="shares">
        {shares.map((share, i) => (
          <i key={STAGES[i]} class={STAGES[i]} style={{ flexGrow: share }} />
        ))}
      </span>
    </button>
  );
}
