import { runsOfEpochs } from "@sleepgate/psg";
import { boxes, hypnogramTrack, oxygenTrack, spectrogramTrack, type Track } from "@sleepgate/report";
import { type EventFamily, familyOf } from "@sleepgate/review";
import type { ScoredEvent, StageRun } from "@sleepgate/schemas";
import type { Review } from "../../state/review.ts";
import { modelName } from "../../wording.ts";

/** One row of the night's strip. */
export interface Row {
  name: string;
  kind: "stages" | "spectrogram" | "events" | "oxygen";
  track: Track;
}

export function stagesRow(name: string, runs: StageRun[]): Row {
  return { name, kind: "stages", track: hypnogramTrack(null, runs) };
}

/** Breathing events fill the row, and arousals are ticks along its top. */
export function eventsRow(name: string, events: ScoredEvent[]): Row {
  const heights: Partial<Record<EventFamily, number>> = { breathing: 3, arousal: 1 };
  const bars = [...Map.groupBy(events, ({ type }) => type)].map(([type, spans]) => {
    const height = heights[familyOf(type)];
    return height && boxes(spans, 0, height, `bar ${type}`);
  });
  return { name, kind: "events", track: { title: null, heightPx: 3, labels: [], draw: () => bars } };
}

/** The rows that no correction changes. Each is missing where the result has nothing for it. */
export function fixedRows(review: Review): Row[] {
  const { staging, spectra, oximetry, breathing } = review.night.result;
  const { lab, sleepgate } = review.corrections.sources;
  const rows: (Row | null | false)[] = [
    lab.stages.length > 0 && stagesRow("Lab", lab.stages),
    staging && stagesRow(modelName(review), runsOfEpochs(staging.stages)),
    spectra && { name: "Spectrogram", kind: "spectrogram", track: spectrogramTrack(spectra.spectrogram) },
    oximetry && { name: "SpO₂", kind: "oxygen", track: oxygenTrack(oximetry) },
    breathing && eventsRow("Sleepgate’s events", sleepgate.events),
  ];
  return rows.filter((row) => !!row);
}
