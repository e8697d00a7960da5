import { InputError } from "@sleepgate/edf-core";
import { JSON_ADVICE, parseJsonObject, parseSmallNumber, quote } from "@sleepgate/tables";
import { meaningOf, spellingOf, stageOf } from "./wording/index.ts";

/** From a lab's own label to a word that Sleepgate knows, or to null for a label to pass over. */
export type Labels = Record<string, string | null>;

const EXAMPLE = '{"Vaken": "W", "Obstr. andningsuppehåll": "obstructive-apnea", "Kaffepaus": null}';
const MEANINGS = "a stage (W, N1, N2, N3, REM, unscored), an event, a position, lights-off, lights-on, or null";

/** Case, accents and spacing make no difference, but a number's sign does. */
function keyOf(label: string): string {
  const number = parseSmallNumber(label);
  return Number.isNaN(number) ? spellingOf(label) || label.trim() : `${number}`;
}

/**
 * Reads and checks a labels file, in whatever encoding it was saved, or checks the object that one would hold.
 *
 * @example
 * parseLabels({ Vaken: "W", Kaffepaus: null });
 */
export function parseLabels(given: Uint8Array | Labels): Labels {
  const object = given instanceof Uint8Array ? parseJsonObject(given) : given;
  if (!object)
    throw new InputError("bad-labels", `The labels must be one JSON object, such as ${EXAMPLE}, ${JSON_ADVICE}.`);
  const meanings = new Map<string, string | null>();
  const entries = Object.entries(object).map(([label, word]): [string, string | null] => {
    if (word !== null && (typeof word !== "string" || !meaningOf(word))) {
      throw new InputError("bad-labels", `The labels give ${quote(label)} no known meaning. Give it ${MEANINGS}.`);
    }
    const meaning = word && (stageOf(word) ?? meaningOf(word));
    if (meanings.has(keyOf(label)) && meanings.get(keyOf(label)) !== meaning) {
      const reason = "Case, accents and punctuation do not tell labels apart, so keep one.";
      throw new InputError("bad-labels", `The labels give ${quote(label)} two meanings. ${reason}`);
    }
    meanings.set(keyOf(label), meaning);
    return [label, word];
  });
  return Object.fromEntries(entries);
}

/** A stage that the user has named is one wherever it stands, so it is worded as no remark would be. */
function wordFor(meaning: string | null): string {
  if (meaning === null) return "ignore";
  const stage = stageOf(meaning);
  return stage && stage !== "unclear" ? `Sleep stage ${stage}` : meaning;
}

/** Puts a lab's words into ours, and leaves other labels as they are. */
export function relabeller(labels: Labels = {}): (label: string) => string {
  const words = new Map(Object.entries(labels).map(([label, meaning]) => [keyOf(label), wordFor(meaning)]));
  return (label) => (words.size === 0 ? label : (words.get(keyOf(label)) ?? label));
}
