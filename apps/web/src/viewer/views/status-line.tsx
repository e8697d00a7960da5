import { counted } from "@sleepgate/report";
import type { VNode } from "preact";
import type { ReviewProps } from "../state/review.ts";

export function StatusLine({ review }: ReviewProps): VNode {
  const { status, readout, corrections } = review;
  const { count, isSaved, isKept } = corrections;
  const isUntouched = count.value === 0 && isSaved.value;
  const savedOrNot = isSaved.value ? "saved" : "not saved to a file";
  return (
    <footer>
      <p role="status">{status}</p>
      <p class="readout">{readout}</p>
      {!isKept.value && !isSaved.value && (
        <p class="fault" role="alert">
          This browser cannot keep your corrections. Save them before you leave.
        </p>
      )}
      <p>{isUntouched ? "For research use only" : `${counted(count.value, "correction")}, ${savedOrNot}`}</p>
    </footer>
  );
}
