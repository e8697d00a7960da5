import { type Header, InputError, parseHeader } from "@sleepgate/edf-core";
import { checkStudy, chooseChannels, chooseSpan } from "@sleepgate/psg";
import { type AnalysisOptions, type CreatedStudy, LIMITS, refuseUrl } from "@sleepgate/schemas";
import type { Edge } from "../settings.ts";

export type Inspection = Pick<CreatedStudy, "channels" | "warnings"> & { header: Header; durationSeconds: number };

/** Refuses whatever the header alone shows to be hopeless. */
export function inspectHeader(bytes: Uint8Array, size: number, options: AnalysisOptions): Inspection {
  const header = parseHeader(bytes, size, { maxSignals: LIMITS.signals });
  checkStudy(header);
  const durationSeconds = header.recordCount * header.recordDuration;
  // Records that carry their own times may have gaps between them, which the header does not show.
  chooseSpan(options, header.start, header.annotationSlots.length > 0 ? LIMITS.hours * 3600 : durationSeconds);
  const modelRuns = options.only !== "measures";
  const { channels, warnings } = chooseChannels(header.signals, {
    map: options.channels,
    roles: options.roles,
    modelRuns,
  });
  return { header, durationSeconds, channels, warnings: [...header.warnings, ...warnings] };
}

/** DNS is checked when the URL is used, since its answers can change before then. */
export function inspectUrl(edge: Edge, field: string, url: string | undefined): void {
  const refusal = url === undefined ? null : refuseUrl(url, edge.ALLOWED_HOSTS);
  if (refusal) throw new InputError("url-refused", `The ${field} URL cannot be used: ${refusal}.`);
}
