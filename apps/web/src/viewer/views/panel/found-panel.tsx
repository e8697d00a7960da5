import { fixed } from "@sleepgate/report";
import { ADOPTABLE_TYPES, foundEventsOf } from "@sleepgate/review";
import { mainChannelOf, type Result } from "@sleepgate/schemas";
import type { ComponentChildren } from "preact";
import { adopt } from "../../actions/correct.ts";
import type { ReviewProps } from "../../state/review.ts";
import { ADOPTABLE_NAMES } from "../../wording.ts";

/** The figures that the result has. */
function rowsOf(result: Result): { name: string; value: number; digits: number }[] {
  const rows = [
    { name: "Arousal index", value: result.arousals?.eventsPerHour, digits: 1 },
    { name: "Periodic leg movement index", value: result.legMovements?.periodicPerHour, digits: 1 },
    { name: "Spindles, per min", value: mainChannelOf(result.spindles)?.perMinute, digits: 1 },
    { name: "Slow waves, per min", value: mainChannelOf(result.slowWaves)?.perMinute, digits: 1 },
    { name: "Sleep cycles", value: result.sleepCycles?.completeCount, digits: 0 },
    { name: "REM atonia index", value: result.remAtonia?.index, digits: 2 },
  ];
  return rows.flatMap(({ value, ...row }) => (value === undefined ? [] : [{ ...row, value }]));
}

/** What the analysis found in the signals, which no correction changes, and a way to take its events. */
export function FoundPanel({ review }: ReviewProps): ComponentChildren {
  const { result } = review.night;
  const rows = rowsOf(result);
  if (rows.length === 0) return null;
  return (
    <section>
      <h2>Found by Sleepgate</h2>
      <table aria-label="Figures of the analysis">
        <tbody>
          {rows.map(({ name, value, digits }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{fixed(value, digits)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {ADOPTABLE_TYPES.filter((type) => foundEventsOf(result, type).length > 0).map((type) => (
        <p key={type} class="note line">
          Its {ADOPTABLE_NAMES[type]} are automatic.
          <button
            type="button"
            title={`Replaces all of your ${ADOPTABLE_NAMES[type]}. It can be undone.`}
            aria-label={`Take Sleepgate’s ${ADOPTABLE_NAMES[type]}`}
            onClick={() => adopt(review, type)}
          >
            Take
          </button>
        </p>
      ))}
    </section>
  );
}
