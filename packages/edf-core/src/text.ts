const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

/** One character for each byte, so that nothing is lost. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function latin1Bytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** The specification asks for ASCII or UTF-8, but recorders also write Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1(bytes);
  }
}

/** What a header field says, without its padding of spaces or NULs. */
export function fieldText(raw: string): string {
  if (isAscii(raw)) return raw.trim();
  const [content] = raw.replace(/^[\0 ]+/, "").split("\0");
  const bytes = latin1Bytes(content);
  // A label cut at its 16th byte may end in half a character.
  const whole = /[\xc2-\xdf][\x80-\xbf].*[\xc2-\xdf]$/.test(content) ? bytes.subarray(0, -1) : bytes;
  return decodeText(whole)
    .replace(/\p{Cc}/gu, " ")
    .trim();
}

export function isAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

const SPELLINGS: Record<string, string> = { μ: "u", "°": "deg", Ω: "Ohm", ß: "ss", æ: "ae", ø: "o", Ø: "O" };

/** The nearest text that a header may hold. */
export function toAscii(text: string): string {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "");
  return unaccented.replace(/[^ -~]/gu, (character) => SPELLINGS[character] ?? "_");
}
