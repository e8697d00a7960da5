/** The most that a table or a scoring may hold, and that a workbook may unpack to. */
export const MOST_TEXT_BYTES = 64 * 2 ** 20;

const SNIFFED_BYTES = 512;

function wideEncodingOf(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no byte-order mark, the zero halves of Latin letters give UTF-16 away.
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const even = zerosAt(0);
  const odd = zerosAt(1);
  if (Math.max(even, odd) <= head.length / 4) return null;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decode(bytes: Uint8Array, codePage: string): string {
  const wide = wideEncodingOf(bytes);
  const text = new TextDecoder(wide ?? "utf-8").decode(bytes);
  // One stray byte does not make a code page of a file that is otherwise UTF-8.
  const broken = text.match(/\uFFFD/g)?.length ?? 0;
  const foreign = text.match(/\P{ASCII}/gu)?.length ?? 0;
  return wide || 2 * broken < foreign || broken === 0 ? text : new TextDecoder(codePage).decode(bytes);
}

/** A text file as an editor or spreadsheet saved it: UTF-8, UTF-16 or else a code page, with any line ends. */
export function decodeText(bytes: Uint8Array, codePage = "windows-1252"): string {
  // A DOS end-of-file mark, or padding, may follow the text.
  const [text] = decode(bytes, codePage).split("\x1a", 1);
  return text
    .replace(/[\0\uFEFF\u200B]/g, "")
    .replace(/\r*\n|\r/g, "\n")
    .normalize("NFC");
}
