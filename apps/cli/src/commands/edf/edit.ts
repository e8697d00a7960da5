import type { Recording } from "@sleepgate/analysis/files";
import * as edf from "@sleepgate/edf-core";
import { type Draft, InputError } from "@sleepgate/edf-core";
import { chooseSpan } from "@sleepgate/psg";
import type { Time } from "@sleepgate/schemas";
import { note } from "../../terminal.ts";
import { checkNotOwnFile, formatNamedBy, save, warn, withEdf } from "./files.ts";

/** A signal on the command line: its label, or `#` and its index. */
function selector(text: string): edf.Selector {
  return /^#\d+$/.test(text) ? Number(text.slice(1)) : text;
}

function assignment(text: string, form: string): [string, string] {
  const at = text.indexOf("=");
  if (at < 1) throw new InputError("usage", `"${text}" must have the form ${form}.`);
  return [text.slice(0, at), text.slice(at + 1)];
}

function rewrite(
  path: string,
  out: string,
  change: (draft: Draft) => Draft | Promise<Draft>,
  format = formatNamedBy(out),
): Promise<void> {
  async function rewriteOpened(file: edf.Edf, converted: Recording["converted"]): Promise<void> {
    checkNotOwnFile(out, path, converted);
    warn([...file.header.warnings, ...(await file.timeline()).warnings]);
    for (const { label, rateHz } of file.header.signals) {
      if (rateHz === 0) note(`warning: "${label}" has no rate, which EDF does not allow, and was left out.`);
    }
    await save(await change(await edf.draftOf(file)), out);
  }
  // Another format is fitted into 16 bits as it is opened, where it is known what its signals need.
  return withEdf(path, rewriteOpened, { sampleBytes: format === "EDF" ? 2 : 3 });
}

export interface SetFlags {
  out: string;
  patient?: string;
  recording?: string;
  start?: string;
  label?: string[];
  unit?: string[];
  drop?: string[];
  annotate?: string[];
  dropAnnotation?: string[];
}

export function set(path: string, flags: SetFlags): Promise<void> {
  return rewrite(path, flags.out, async (original) => {
    const { patient = original.patient, recording = original.recording } = flags;
    const start = flags.start === undefined ? original.start : edf.parseIsoStart(flags.start);
    if (!start) throw new InputError("usage", "--start must be a date and time, as in 2024-03-09T22:30:00.");
    const missing = flags.dropAnnotation?.find((text) => !original.annotations.some((note) => note.text === text));
    if (missing)
      throw new InputError("no-such-annotation", `There is no annotation "${missing}" to drop. Check its spelling.`);
    const kept = original.annotations.filter(({ text }) => !flags.dropAnnotation?.includes(text));
    const annotations = [...kept, ...(flags.annotate ?? []).map(parseAnnotation)];

    // Every flag names signals as the input has them.
    const signals = [...original.signals];
    for (const field of ["unit", "label"] as const) {
      for (const [name, value] of (flags[field] ?? []).map((text) => assignment(text, "SIGNAL=TEXT"))) {
        const index = original.signals.indexOf(edf.selectSignals(original.signals, selector(name))[0]);
        signals[index] = { ...signals[index], [field]: value };
      }
    }
    const dropped = edf.selectSignals(original.signals, (flags.drop ?? []).map(selector));
    return {
      ...original,
      patient,
      recording,
      start,
      annotations,
      signals: signals.filter((_, i) => !dropped.includes(original.signals[i])),
    };
  });
}

function parseAnnotation(flag: string): edf.Annotation {
  const [times, text] = assignment(flag, "ONSET[+DURATION]=TEXT");
  const [, onset, duration] = /^(-?\d*\.?\d+)(?:\+(\d*\.?\d+))?$/.exec(times) ?? [];
  if (!onset) throw new InputError("usage", `"${times}" must be seconds, as in 120 or 120+30.`);
  return { onset: Number(onset), duration: duration ? Number(duration) : null, text };
}

export interface AnonymizeFlags {
  out: string;
  annotations?: boolean;
}

export function anonymize(path: string, { out, annotations }: AnonymizeFlags): Promise<void> {
  return rewrite(path, out, (draft) => {
    if (!annotations && draft.annotations.length > 0)
      note("warning: The annotations were kept, and may hold names. --annotations blanks them.");
    return edf.anonymize(draft, { annotations });
  });
}

export interface SliceFlags {
  out: string;
  from?: Time;
  to?: Time;
  fromAnnotation?: string;
  toAnnotation?: string;
  signal?: string[];
}

export function slice(path: string, flags: SliceFlags): Promise<void> {
  return rewrite(path, flags.out, (whole) => {
    const draft = flags.signal ? edf.keepSignals(whole, flags.signal.map(selector)) : whole;
    const spans = draft.signals.length > 0 ? (draft.segments ?? []) : draft.annotations;
    const end = spans.reduce((latest, { onset, duration }) => Math.max(latest, onset + (duration ?? 1)), 0);
    const from = flags.fromAnnotation === undefined ? flags.from : edf.annotationOnset(draft, flags.fromAnnotation);
    const after = chooseSpan({ from }, draft.start, end).onset;
    const to =
      flags.toAnnotation === undefined ? flags.to : edf.annotationOnset(draft, flags.toAnnotation, after + 1e-6);
    if (from === undefined && to === undefined) return draft;
    const { onset, duration } = chooseSpan({ from, to }, draft.start, end);
    return edf.slice(draft, onset, onset + duration);
  });
}

export interface ConvertFlags {
  out: string;
  format?: "edf" | "edf+" | "bdf" | "bdf+";
  signal?: string[];
  reference?: string[];
  highPass?: number;
  lowPass?: number;
  notch?: number;
  resample?: number;
}

export function convert(path: string, flags: ConvertFlags): Promise<void> {
  const { highPass: highPassHz, lowPass: lowPassHz, notch: notchHz } = flags;
  const format = formatNamedBy(flags.format ?? flags.out);
  async function converted(original: Draft): Promise<Draft> {
    // By index, since a new reference changes the labels.
    const signals = edf
      .selectSignals(original.signals, flags.signal?.map(selector))
      .map((signal) => original.signals.indexOf(signal));
    let draft = original;
    if (flags.reference) {
      if (!flags.signal)
        throw new InputError("usage", "--reference needs --signal, to say which signals it applies to.");
      draft = await edf.rereference(draft, signals, flags.reference.map(selector));
    }
    if ((highPassHz ?? lowPassHz ?? notchHz) !== undefined)
      draft = await edf.filterSignals(draft, { signals, highPassHz, lowPassHz, notchHz });
    if (flags.resample) draft = await edf.resampleSignals(draft, flags.resample, signals);
    if (!format) return draft;
    const plus = flags.format ? flags.format.endsWith("+") : draft.plus;
    if (!plus && (draft.annotations.length > 0 || (draft.segments ?? []).length > 1)) {
      note("warning: Annotations and gaps need the + format, so it was kept.");
    }
    return edf.convert({ ...draft, plus }, format);
  }
  return rewrite(path, flags.out, converted, format);
}
