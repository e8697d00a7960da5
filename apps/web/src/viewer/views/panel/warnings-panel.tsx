import { counted } from "@sleepgate/report";
import { scoringWarnings } from "@sleepgate/scoring";
import type { ComponentChildren } from "preact";
import type { ReviewProps } from "../../state/review.ts";

/** What the analysis warned of, and what had to be assumed in reading the lab's scoring. */
export function WarningsPanel({ review: { night } }: ReviewProps): ComponentChildren {
  const warnings = [...(night.lab ? scoringWarnings(night.lab) : []), ...night.result.warnings];
  const messages = [...new Set(warnings.map(({ message }) => message))];
  return (
    messages.length > 0 && (
      <section>
        <details>
          <summary>{counted(messages.length, "warning")}</summary>
          <ul>
            {messages.map((message) => (
              <li key={message}>{message}</li>
            ))}
          </ul>
        </details>
      </section>
    )
  );
}
