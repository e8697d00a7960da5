// The stretches of time that the joined recording covers.
import { InputError } from "../errors.ts";
import type { Span } from "../timeline.ts";
import { chooseRecordDuration, isWhole } from "../write/record-duration.ts";
import { type PlacedPart, spansOf } from "./place.ts";

const MOST_RECORDS_IN_COMMON = 3600;
/** Times are sums of decimal fractions. */
const SLACK_SECONDS = 1e-5;

/** All the time that any of the spans covers, with each stretch made up to whole records if their length is given. */
function union(spans: Span[], recordSeconds?: number): Span[] {
  const madeUp = (seconds: number): number =>
    recordSeconds ? recordSeconds * Math.ceil((seconds - SLACK_SECONDS) / recordSeconds) : seconds;
  const segments: Span[] = [];
  for (const { onset, duration } of spans.toSorted((a, b) => a.onset - b.onset)) {
    const last = segments.at(-1);
    if (last && onset <= last.onset + last.duration + SLACK_SECONDS) {
      last.duration = Math.max(last.duration, madeUp(onset + duration - last.onset));
    } else segments.push({ onset, duration: madeUp(duration) });
  }
  return segments;
}

/** The shortest run of the first file's records that holds whole samples of every file's signals. */
function commonSeconds(ratesHz: number[], recordSeconds: number): number {
  for (let records = 1; records <= MOST_RECORDS_IN_COMMON; records++) {
    const seconds = Number((records * recordSeconds).toPrecision(13));
    if (ratesHz.every((rateHz) => isWhole(rateHz * seconds))) return seconds;
  }
  const rates = [...new Set(ratesHz)].join(", ");
  throw new InputError("cannot-join", `No record can hold rates of ${rates} Hz together. Resample one of the files.`);
}

/** The files' own records are kept where they fit. Files that are out of step get records of about a second. */
export function segmentsOfParts(parts: PlacedPart[]): { segments: Span[]; recordDuration: number } {
  const ratesHz = parts.flatMap(({ draft }) => draft.signals.map(({ rateHz }) => rateHz));
  const spans = parts.flatMap(spansOf);
  const common = commonSeconds(ratesHz, parts[0].header.recordDuration);
  const isInStep = union(spans).every(({ duration }) => isWhole(duration / common));
  const recordDuration = chooseRecordDuration(ratesHz, [common], isInStep ? common : undefined);
  return { segments: union(spans, recordDuration), recordDuration };
}
