// What is known of labels beyond the rules. It is less sure than they are, so it serves the measures and never changes
// what the model is given.
import type { ChannelKind } from "@sleepgate/schemas";
import { type SignalDescription, SORTS, sortSignal } from "./classify.ts";
import { anyOf, word, words } from "./rules.ts";

/** Labels that the rules misread. */
const EXCEPTIONS: [ChannelKind, RegExp][] = [
  // Flow that is computed from the belts goes on through an obstructive apnea.
  ["other", anyOf("\\b(crip|sum|effort|belt) ?flow", "\\bflow (c?rip|sum)\\b", "heart ?rate var", "^eeg spare")],
  ["airflow", /^eeg press?\b/],
];

/** Labs' shorthand, and Dutch, for the labels that the rules leave over. */
const SHORTHAND: [ChannelKind, RegExp][] = [
  ["airflow", anyOf("flo( \\d)?$", "^(npt|np|npaf|naf|nas)\\b", "neus|luchtstr")],
  ["effort", anyOf("^(vth|vab|rc|ab|rib)( \\d)?$", "borst|buik")],
  ["ecg", anyOf("\\bv [1-6]$", "^(la ra|ra la|[lr]a ll|ll [lr]a)$")],
  [
    "emg",
    anyOf(
      "^(dia|[lr]?ic|ext|flex|ment|kin|been|wrist)( [\\dlr])?$",
      "^(dx|sx)( \\d)?( (dx|sx) \\d)?$",
      "^([lr][al]) 1 \\w+ 2$",
    ),
  ],
  ["eog", /\boog\b/],
  ["eeg", /mastoid/],
  ["snore", anyOf("phono|schnar|snurk", word("trach|tracheal|sono"))],
  ["pulse", /hartslag/],
  ["position", /pos ?sens|posiz|houding/],
];

/** Labels whose meaning depends on another in the montage. */
const IN_COMPANY: { label: RegExp; beside: RegExp; kind: ChannelKind }[] = [
  // Compumedics' Somté has its thermistor on the spare input.
  { label: /^aux ac$/, beside: /^flow$/, kind: "airflow" },
  // Beside a pulse rate, "Pulse" is the oximeter's waveform.
  { label: /^pulse$/, beside: /^(pr|pulse ?rate)$/, kind: "other" },
  // Under the collarbones, where other electrodes are on the chin.
  { label: /^sub ?[lr] sub ?[lr]$/, beside: /chin/, kind: "ecg" },
];

/** A signal's kind, beside the other labels of its montage. Those are given as `words`. */
export function kindAmong(signal: SignalDescription, montage: string[]): ChannelKind {
  const text = words(signal.label);
  const kindIn = (table: [ChannelKind, RegExp][]): ChannelKind | undefined =>
    table.find(([, pattern]) => pattern.test(text))?.[0];
  const sort = sortSignal(signal);
  const isRate = sort === "pulse" && /bpm|min/i.test(signal.unit ?? "");
  const company = IN_COMPANY.find(
    ({ label, beside }) => label.test(text) && montage.some((other) => beside.test(other)),
  );
  if (company && !isRate) return company.kind;
  const isLeftOver = sort === "other" || sort === "derived";
  return isLeftOver ? (kindIn(SHORTHAND) ?? "other") : (kindIn(EXCEPTIONS) ?? SORTS[sort].kind);
}
