import { FILE_FIELDS, splitFields } from "./fields.ts";
import { formatLongDate, HIDDEN_DATE, parseLongDate } from "./start.ts";
import { latin1Bytes } from "./text.ts";

/** EDF+'s subfields of the patient field. Each is null when it is "X", missing or malformed. */
export interface Patient {
  code: string | null;
  sex: "female" | "male" | null;
  birthdate: string | null;
  name: string | null;
  additional: string[];
}

/** EDF+'s subfields of the recording field. Each is null when it is "X", missing or malformed. */
export interface RecordingDetails {
  startDate: string | null;
  code: string | null;
  technician: string | null;
  equipment: string | null;
  additional: string[];
}

export const ANONYMOUS = { patient: "X X X X", recording: "Startdate X X X X" } as const;

const SEXES: Record<string, Patient["sex"]> = { F: "female", M: "male" };

const known = (word: string | undefined): string | null => (word && word !== "X" ? word : null);
const subfield = (value: string | null | undefined): string => value?.trim().replace(/\s+/g, "_") || "X";

/**
 * Reads the patient field. Free text, as plain EDF has, goes into `additional` word by word.
 *
 * @example
 * parsePatient("P-17 F 02-MAY-1961 X").sex; // "female"
 */
export function parsePatient(text: string): Patient {
  const words = text.split(/\s+/);
  const [code, sex = "", birthdate, name, ...additional] = words;
  // Free text such as "John F Kennedy" must not pass for subfields.
  const isStructured = /^[FMX]$/i.test(sex) && (words.length === 2 || /^(X$|\d)/i.test(birthdate));
  if (!isStructured) return { code: null, sex: null, birthdate: null, name: null, additional: words.filter(Boolean) };
  return {
    code: known(code),
    sex: SEXES[sex.toUpperCase()] ?? null,
    birthdate: parseLongDate(birthdate),
    name: known(name),
    additional,
  };
}

/**
 * Writes the patient field as EDF+ asks, with "X" for what is not known.
 *
 * @example
 * formatPatient({ code: "P-17", sex: "female" }); // "P-17 F X X"
 */
export function formatPatient({ code, sex, birthdate, name, additional = [] }: Partial<Patient>): string {
  const words = [code, sex?.[0].toUpperCase(), birthdate && formatLongDate(birthdate), name];
  return [...words.map(subfield), ...additional].join(" ");
}

/** Reads the recording field. Free text, as plain EDF has, goes into `additional` word by word. */
export function parseRecording(text: string): RecordingDetails {
  const words = text.split(/\s+/).filter(Boolean);
  const [, date, code, technician, equipment, ...additional] = /^startdate$/i.test(words[0])
    ? words
    : ["", "X", "X", "X", "X", ...words];
  return {
    startDate: parseLongDate(date),
    code: known(code),
    technician: known(technician),
    equipment: known(equipment),
    additional,
  };
}

/** Writes the recording field as EDF+ asks, with "X" for what is not known. */
export function formatRecording(details: Partial<RecordingDetails>): string {
  const { startDate, code, technician, equipment, additional = [] } = details;
  const words = [startDate && formatLongDate(startDate), code, technician, equipment];
  return ["Startdate", ...words.map(subfield), ...additional].join(" ");
}

/** Whole years on the day of the recording, when the header gives both dates. */
export function ageOn(date: string | null, { birthdate }: Patient): number | null {
  if (!date || !birthdate || date === HIDDEN_DATE) return null;
  const years = Number(date.slice(0, 4)) - Number(birthdate.slice(0, 4)) - Number(date.slice(5) < birthdate.slice(5));
  return years >= 0 && years <= 120 ? years : null;
}

/** A copy of a file's first bytes without the patient, the recording's details and the date. The time of day stays. */
export function blankIdentity(head: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(head);
  const [fields] = splitFields(FILE_FIELDS, head, 0, 1);
  const blanks = { ...ANONYMOUS, date: "01.01.85" };
  for (const key of ["patient", "recording", "date"] as const) {
    copy.set(latin1Bytes(blanks[key].padEnd(FILE_FIELDS[key][0])), fields[key].offset);
  }
  return copy;
}
