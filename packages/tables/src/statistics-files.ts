import { InputError } from "@sleepgate/edf-core";

const SNIFFED_BYTES = 256;
const SAS_SIGNATURE = [0xc2, 0xea, 0x81, 0x60, 0xb3, 0x14, 0x11, 0xcf];
const SAS_SIGNATURE_AT = 12;
/** Before Stata 13, a file begins with its format's number, its byte order, a 1 and a 0. */
const OLD_STATA_FORMATS = { first: 104, last: 115 };

interface Program {
  name: string;
  wrote(head: Uint8Array, text: string): boolean;
  /** How to make it write CSV. */
  remedy: string;
}

function isOldStata([format, byteOrder, fileType, padding]: Uint8Array): boolean {
  const isFormat = format >= OLD_STATA_FORMATS.first && format <= OLD_STATA_FORMATS.last;
  return isFormat && (byteOrder === 1 || byteOrder === 2) && fileType === 1 && padding <= 1;
}

const PROGRAMS: Program[] = [
  {
    name: "Stata",
    wrote: (head, text) => text.startsWith("<stata_dta>") || isOldStata(head),
    remedy: 'export delimited using "table.csv"',
  },
  {
    name: "SPSS",
    wrote: (_, text) => /^\$FL[23]|SPSS PORT FILE/.test(text),
    remedy: "SAVE TRANSLATE /OUTFILE='table.csv' /TYPE=CSV /FIELDNAMES.",
  },
  {
    name: "SAS",
    wrote: (head, text) =>
      /^HEADER RECORD\*{7}LIB|^\*\*COMPRESSED\*\*/.test(text) ||
      SAS_SIGNATURE.every((byte, i) => head[SAS_SIGNATURE_AT + i] === byte),
    remedy: 'proc export data=NAME outfile="table.csv" dbms=csv; run;',
  },
];

/** Refuses a data file of Stata, SPSS or SAS, whatever it is named, and says how to export it. */
export function refuseStatisticsFile(bytes: Uint8Array): void {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const text = String.fromCharCode(...head);
  const program = PROGRAMS.find(({ wrote }) => wrote(head, text));
  if (!program) return;
  const { name, remedy } = program;
  throw new InputError(
    "statistics-file",
    `The file is in the format of ${name}, which Sleepgate does not read. Export it from ${name} as CSV with: ${remedy}`,
  );
}
