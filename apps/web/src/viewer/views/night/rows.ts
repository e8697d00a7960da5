import { runsOfEpochs } from "@sleepgate/psg";
import { boxes, hypnogramTrack, oxygenTrack, spectrogramTrack, type Track } from "@sleepgate/report";
import { ADOPTABLE_TYPES, type EventFamily, familyOf, foundEventsOf, learnedEventsOf } from "@sleepgate/review";
import type { ScoredEvent, StageRun } from "@sleepgate/schemas";
import type { Review } from "../../state/review.ts";
import { modelName } from "../../wording.ts";

/** One row of the night's strip. */
export interface Row {
  name: string;
  kind: "stages" | "spectrogram" | "events" | "oxygen";
  track: Track;
}

const PLACES: Partial<Record<EventFamily, { top: number; height: number }>> = {
  breathing: { top: 0, height: 3 },
  arousal: { top: 0, height: 1 },
  "limb-movement": { top: 2, height: 1 },
};

export function stagesRow(name: string, runs: StageRun[]): Row {
  return { name, kind: "stages", track: hypnogramTrack(null, runs) };
}

/** Breathing events fill the row, arousals are ticks along its top, and leg movements along its foot. */
export function eventsRow(name: string, events: ScoredEvent[]): Row {
  const bars = [...Map.groupBy(events, ({ type }) => type)].map(([type, spans]) => {
    const place = PLACES[familyOf(type)];
    return place && boxes(spans, place.top, place.height, `bar ${type}`);
  });
  return { name, kind: "events", track: { title: null, heightPx: 3, labels: [], draw: () => bars } };
}

/** The rows that no correction changes. Each is missing where the result has nothing for it. */
export function fixedRows(review: Review): Row[] {
  const { staging, spectra, oximetry, breathing, arousals, legMovements } = review.night.result;
  const adoptable = ADOPTABLE_TYPES.flatMap((type) => foundEventsOf(review.night.result, type));
  const { lab, learned, sleepgate } = review.corrections.sources;
  const learnedEvents = learnedEventsOf(review.night.result);
  const rows: (Row | null | false)[] = [
    lab.stages.length > 0 && stagesRow("Lab", lab.stages),
    !!learned?.stages.length && stagesRow("Learned", learned.stages),
    staging && stagesRow(modelName(review), runsOfEpochs(staging.stages)),
    spectra && { name: "Spectrogram", kind: "spectrogram", track: spectrogramTrack(spectra.spectrogram) },
    oximetry && { name: "SpO₂", kind: "oxygen", track: oxygenTrack(oximetry) },
    !!(breathing ?? arousals ?? legMovements) && eventsRow("Sleepgate’s events", [...sleepgate.events, ...adoptable]),
    learnedEvents.length > 0 && eventsRow("Learned events", learnedEvents),
  ];
  return rows.filter((row) => !!row);
}
