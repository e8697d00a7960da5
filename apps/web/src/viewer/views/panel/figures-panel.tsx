import { fixed } from "@sleepgate/report";
import { type Figures, figuresOf, SOURCES } from "@sleepgate/review";
import { STAGES } from "@sleepgate/schemas";
import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { correct } from "../../actions/correct.ts";
import type { ReviewProps } from "../../state/review.ts";
import { WHOSE } from "../../wording.ts";

interface FigureRow {
  name: string;
  of(figures: Figures): number | null | undefined;
}

function rowsOf({ scoredEvents }: Figures): FigureRow[] {
  // An index per hour of recording must not pass for the AHI.
  const index = scoredEvents?.perHourOf === "recording" ? "Events per h recorded" : "AHI, per h";
  return [
    { name: index, of: (figures) => figures.scoredEvents?.eventsPerHour },
    { name: "Arousals, per h", of: (figures) => figures.scoredEvents?.arousalsPerHour },
    { name: "PLMs, per h", of: (figures) => figures.scoredEvents?.periodicLegMovementsPerHour },
    { name: "Total sleep, min", of: ({ sleep }) => sleep?.totalSleepMinutes },
    { name: "Efficiency, %", of: ({ sleep }) => (sleep?.lightsUnknown ? null : sleep?.efficiencyPercent) },
    { name: "Sleep latency, min", of: ({ sleep }) => (sleep?.lightsUnknown ? null : sleep?.onsetLatencyMinutes) },
    { name: "REM latency, min", of: ({ sleep }) => sleep?.remLatencyMinutes },
    { name: "WASO, min", of: ({ sleep }) => sleep?.wakeAfterOnsetMinutes },
    ...STAGES.filter((stage) => stage !== "W").map(
      (stage): FigureRow => ({ name: `${stage}, min`, of: ({ sleep }) => sleep?.stageMinutes[stage] }),
    ),
  ];
}

/** The figures of the scoring as it stands, beside those that it began with. */
export function FiguresPanel({ review }: ReviewProps): VNode {
  const { corrections, night } = review;
  const atFirst = useMemo(() => figuresOf(corrections.original, night.result), [review]);
  const now = review.figures.value;
  return (
    <section>
      <table aria-label="Figures of your scoring">
        <thead>
          <tr>
            <th scope="col">
              <h2>Figures</h2>
            </th>
            <th scope="col">At first</th>
            <th scope="col">Now</th>
          </tr>
        </thead>
        <tbody>
          {rowsOf(now).map(({ name, of }) => (
            <tr key={name} class={of(now) === of(atFirst) ? "" : "changed"}>
              <th scope="row">{name}</th>
              <td>{fixed(of(atFirst), 1)}</td>
              <td>{fixed(of(now), 1)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Origin review={review} part="stages" />
      <Origin review={review} part="events" />
    </section>
  );
}

/** Whose stages or events the scoring began with, and a way to take another's. */
function Origin({ review, part }: ReviewProps & { part: "stages" | "events" }): ComponentChildren {
  const { sources, origins } = review.corrections;
  const origin = origins.value[part];
  const offered = SOURCES.filter((source) => sources[source]?.[part].length);
  if (offered.length === 0) return <p class="note">No {part} to begin with.</p>;
  return (
    <p class="note line origin">
      Begun from {WHOSE[origin]} {part}.
      {offered
        .filter((source) => source !== origin)
        .map((source) => (
          <button
            key={source}
            type="button"
            title={`Replaces all of your ${part}. It can be undone.`}
            aria-label={`Take ${WHOSE[source]} ${part}`}
            onClick={() => correct(review, { kind: "take", part, source })}
          >
            Take {WHOSE[source]}
          </button>
        ))}
    </p>
  );
}
