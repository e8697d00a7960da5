// PhysioNet's scorings: the 2018 challenge's `.arousal`, and the MIT-BIH Polysomnographic Database's `.st`.
import { InputError } from "@sleepgate/edf-core";
import { EPOCH_SECONDS } from "@sleepgate/schemas";
import type { Mark, Marks } from "../marks.ts";
import { stageOf } from "../wording/index.ts";
import type { WfdbAnnotation } from "./wfdb-annotations.ts";

const RESOLUTION = /^## time resolution: *([\d.]+)/;
/** An epoch's stage, and then a code for each event in it. */
const EPOCH = /^([W1-4RM]|MT)(\s|$)/;
const EPOCH_EVENTS: Record<string, string[] | undefined> = {
  H: ["Hypopnea"],
  HA: ["Hypopnea", "Arousal"],
  OA: ["Obstructive apnea"],
  X: ["Obstructive apnea", "Arousal"],
  CA: ["Central apnea"],
  CAA: ["Central apnea", "Arousal"],
  L: ["Limb movement"],
  LA: ["Limb movement", "Arousal"],
  A: ["Arousal"],
  MT: [],
};

function commonestStepOf(annotations: WfdbAnnotation[]): { ticks: number; share: number } {
  const steps = annotations.slice(1).map(({ time }, i) => time - annotations[i].time);
  const [commonest = []] = [...Map.groupBy(steps, (step) => step).values()].sort((a, b) => b.length - a.length);
  return { ticks: commonest[0] ?? 0, share: commonest.length / steps.length };
}

/** The file says only in which epoch each event is, so an epoch's events of one kind share its time evenly. */
function marksOfEpoch({ time, text }: WfdbAnnotation, rateHz: number): Mark[] {
  // The first epoch is marked at sample 1, since an annotation at 0 would be a note on the file.
  const onset = Math.round(time / rateHz);
  const [stage, ...codes] = text.replace(/\bL{2,}\b/g, (legs) => [...legs].join(" ")).split(/\s+/);
  const labels = codes.flatMap((code) => EPOCH_EVENTS[code] ?? code);
  const kinds = Map.groupBy(labels, (label) => (/pnea/.test(label) ? "breathing" : label));
  const events = [...kinds.values()].flatMap((own) => {
    const duration = EPOCH_SECONDS / own.length;
    return own.map((label, at): Mark => ({ kind: "event", label, onset: onset + at * duration, duration }));
  });
  return [{ kind: "stage", label: stage, onset, duration: EPOCH_SECONDS }, ...events];
}

/** "arousal_rera" is a RERA, "arousal_snore" an arousal, and "resp_hypopnea" a hypopnea. */
function labelOf(name: string): string {
  if (/^arousal_rera$/i.test(name)) return "RERA";
  return /^arousal_/i.test(name) ? "Arousal" : name.replace(/^resp_/i, "");
}

/** A stage is given where it changes, and an event as "(name" and then "name)". */
function marksOfNotes(notes: WfdbAnnotation[], rateHz: number): Mark[] {
  const marks: Mark[] = [];
  const open = new Map<string, Mark>();
  for (const { time, text } of notes) {
    const seconds = time / rateHz;
    const name = text.replace(/^\(|\)$/g, "");
    const begun = text.endsWith(")") ? open.get(name) : undefined;
    if (begun) {
      begun.end = seconds;
      open.delete(name);
      continue;
    }
    const isStage = name === text && stageOf(text) !== null;
    const mark: Mark = { kind: isStage ? "stage" : "event", label: labelOf(name), onset: seconds };
    marks.push(mark);
    if (text.startsWith("(")) open.set(name, mark);
  }
  return marks;
}

/** `frameRateHz` is the recording's, which the ticks are unless the file says otherwise. */
export function marksOfWfdb(all: WfdbAnnotation[], frameRateHz?: number): Marks {
  const stated = Number(all.map(({ text }) => RESOLUTION.exec(text)?.[1]).find(Boolean)) || undefined;
  const annotations = all.filter(({ code, text }) => code > 0 && !text.startsWith("## "));
  const notes = annotations.filter(({ text }) => text);
  const step = commonestStepOf(annotations);
  if (2 * notes.length <= annotations.length) {
    const what =
      step.share > 0.9 && step.ticks % 60 === 0
        ? "labels for whole minutes, which are no events and give no index"
        : "heartbeats, and no stages or events";
    throw new InputError("not-scoring", `This WFDB annotation file has ${what}.`);
  }
  const isOfEpochs = step.share >= 0.5 && notes.every(({ text }) => EPOCH.test(text));
  const rateHz = stated ?? frameRateHz ?? (isOfEpochs ? step.ticks / EPOCH_SECONDS : 0);
  if (!rateHz) {
    throw new InputError(
      "no-rate",
      "This WFDB annotation file does not say how long its ticks are. Give its header with --recording.",
    );
  }
  return {
    rows: isOfEpochs ? notes.flatMap((note) => marksOfEpoch(note, rateHz)) : marksOfNotes(notes, rateHz),
    numbering: "rk",
  };
}
