import { decodeText } from "./decode.ts";

export type JsonObject = Record<string, unknown>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** For the message that refuses a file: the usual slips in JSON that was typed by hand. */
export const JSON_ADVICE = "with straight double quotes, no comments and no comma after the last entry";

/** Null for anything but one JSON object. The parser's own message is dropped, because it quotes the text. */
export function parseJsonObject(file: Uint8Array | string): JsonObject | null {
  try {
    const value: unknown = JSON.parse(typeof file === "string" ? file : decodeText(file));
    return isJsonObject(value) ? value : null;
  } catch {
    return null;
  }
}
