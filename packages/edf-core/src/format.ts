import { InputError } from "./errors.ts";
import { BLOCK_BYTES } from "./fields.ts";
import { latin1 } from "./text.ts";

export const FORMATS = ["EDF", "EDF+C", "EDF+D", "BDF", "BDF+C", "BDF+D"] as const;
/** EDF has 16 bits a sample and BDF has 24. "+" adds annotations: "C" is continuous, and "D" may have gaps. */
export type Format = (typeof FORMATS)[number];
export type SampleBytes = 2 | 3;

export const isPlus = (format: Format): boolean => format.includes("+");

export function formatOf(sampleBytes: SampleBytes, variant: "" | "+C" | "+D"): Format {
  return `${sampleBytes === 3 ? "BDF" : "EDF"}${variant}`;
}

const LOOKALIKES: [signature: RegExp, code: string, message: string][] = [
  [/^$/, "empty-file", "The file is empty. Copy or export it again."],
  [
    /^GDF ?\d/,
    "gdf",
    "This is a GDF file, not EDF or BDF. Unpack it if it is compressed, or convert it with: sleepgate edf convert",
  ],
  [/^SR_RESEARCH/, "eyelink", "This is an EyeLink eye-tracking file, which only shares the name .edf."],
  [/^.\x8b/s, "gzip", "This file is compressed with gzip. Decompress it first."],
  [/^PK\p{Cc}\p{Cc}/u, "not-edf", "This is a zip archive, not an EDF file. Unpack it first."],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|script|meta|!--)/i,
    "not-edf",
    "This is a web page, not an EDF file. The download may need a sign-in: fetch it again.",
  ],
  [/^(\xef\xbb\xbf)?\s*</, "not-edf", "This is XML or a web page, not an EDF file. Choose the recording itself."],
  [/^version https:\/\/git-lfs/, "not-edf", "This is a Git LFS pointer, not an EDF file. Run git lfs pull."],
];

/** Names the files that are most often taken for EDF. */
export function refuseLookalikes(head: Uint8Array): void {
  const text = latin1(head.subarray(0, BLOCK_BYTES));
  for (const [signature, code, message] of LOOKALIKES) if (signature.test(text)) throw new InputError(code, message);
}

/** Whether a file's first two bytes are those of gzip. */
export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Whether the first bytes carry EDF's or BDF's version field. */
export function hasEdfSignature(head: Uint8Array): boolean {
  return /^(0[ \0]{7}|\xffBIOSEMI)/.test(latin1(head.subarray(0, 8)));
}
