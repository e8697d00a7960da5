import type { Edf, Timeline } from "@sleepgate/edf-core";
import type { RecordingTime } from "../marks.ts";

/** What a scoring is read against: the recording's timeline, and its rate. */
export async function timeOf(edf: Edf): Promise<Timeline & RecordingTime> {
  const rates = edf.header.signals.map(({ rateHz }) => rateHz).filter((rateHz) => rateHz > 0);
  return { ...(await edf.timeline()), frameRateHz: rates.length > 0 ? Math.min(...rates) : undefined };
}
