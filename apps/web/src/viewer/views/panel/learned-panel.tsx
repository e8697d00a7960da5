import { fixed } from "@sleepgate/report";
import type { ComponentChildren } from "preact";
import { adoptLearnedArousals } from "../../actions/correct.ts";
import type { ReviewProps } from "../../state/review.ts";

/** The learned scorer's indices, which no correction changes, and a way to take its arousals alone. */
export function LearnedPanel({ review }: ReviewProps): ComponentChildren {
  const { breathing, arousals } = review.night.result.learned ?? {};
  if (!breathing && !arousals) return null;
  return (
    <section>
      <h2>Learned from the lab</h2>
      <table aria-label="Figures of the learned scorer">
        <tbody>
          {Object.entries({ "Breathing events": breathing, Arousals: arousals }).map(
            ([name, part]) =>
              part && (
                <tr key={name}>
                  <th scope="row">
                    {name}, per h of {part.perHourOf}
                  </th>
                  <td>{fixed(part.eventsPerHour, 1)}</td>
                </tr>
              ),
          )}
        </tbody>
      </table>
      {!!arousals?.events.length && (
        <p class="note line">
          Its arousals can be taken alone.
          <button
            type="button"
            title="Replaces all of your arousals. It can be undone."
            aria-label="Take the learned arousals"
            onClick={() => adoptLearnedArousals(review)}
          >
            Take
          </button>
        </p>
      )}
    </section>
  );
}
