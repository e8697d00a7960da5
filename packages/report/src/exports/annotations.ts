import { type Annotation, createDraft, encodeEdf, parseClock } from "@sleepgate/edf-core";
import type { BreathingEventType, Result, Span } from "@sleepgate/schemas";

/** EDF+'s standard texts. */
const EVENT_TEXTS: Record<BreathingEventType, string> = {
  "obstructive-apnea": "Obstructive apnea",
  "central-apnea": "Central apnea",
  "mixed-apnea": "Mixed apnea",
  apnea: "Apnea",
  hypopnea: "Hypopnea",
};

function marker(onset: number | null | undefined, text: string): Annotation[] {
  return typeof onset === "number" && onset >= 0 ? [{ onset, duration: null, text }] : [];
}

function named(spans: Span[] | undefined, text: string): Annotation[] {
  return (spans ?? []).map(({ onset, duration }) => ({ onset, duration, text }));
}

/** The stages, and the events that Sleepgate found, as an EDF+ file of annotations alone. It has no name and no date. */
export function annotationsEdf(result: Result): Promise<Uint8Array> {
  const { recording, sleep, breathing, oximetry, arousals, legMovements } = result;
  const annotations = [
    ...marker(0, "Recording starts"),
    ...marker(sleep?.lightsOff, "Lights off"),
    ...marker(sleep?.lightsOn, "Lights on"),
    ...(sleep?.hypnogram ?? []).map(({ stage, ...span }) => ({
      ...span,
      text: `Sleep stage ${stage === "REM" ? "R" : stage}`,
    })),
    ...(breathing?.events ?? []).map(({ onset, duration, type }) => ({ onset, duration, text: EVENT_TEXTS[type] })),
    ...(breathing?.arousalHypopneas ?? []).map(({ onset, duration, type }) => ({
      onset,
      duration,
      text: `${EVENT_TEXTS[type]} with arousal`,
    })),
    ...named(oximetry?.desaturations, "Desaturation"),
    ...named(arousals?.events, "EEG arousal"),
    ...named(legMovements?.events, "Limb movement"),
  ].sort((a, b) => a.onset - b.onset);
  return encodeEdf(
    createDraft({ start: { date: null, seconds: parseClock(recording.startTime ?? "") ?? 0 }, annotations }),
  );
}
