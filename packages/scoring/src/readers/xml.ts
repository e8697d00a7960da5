import { InputError } from "@sleepgate/edf-core";
import { parseSmallNumber } from "@sleepgate/tables";
import { found } from "../errors.ts";

/** Every element and attribute is a list under its name in lower case, and a leaf is its text. */
export type Element = string | { [name: string]: Element[] };

const ESCAPES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The elements at the end of a path of names. */
export function children(parent: Element | undefined, ...path: string[]): Element[] {
  return path.reduce<Element[]>(
    (parents, name) => parents.flatMap((element) => (typeof element === "object" && element[name]) || []),
    parent === undefined ? [] : [parent],
  );
}

/** The text of the first element or attribute at a path. Entities that the file declares are never expanded. */
export function textOf(parent: Element | undefined, ...path: string[]): string {
  const [element] = children(parent, ...path);
  const [text] = typeof element === "object" ? children(element, "#text") : [element];
  return (typeof text === "string" ? text : "").replace(/&(#x[\da-f]{1,4}|#\d{1,5}|\w+);/gi, (whole, name: string) =>
    name.startsWith("#") ? String.fromCharCode(Number(`0${name.slice(1)}`)) : (ESCAPES[name] ?? whole),
  );
}

/** The seconds in an element, or `fallback` if it is missing. */
export function secondsOf(parent: Element | undefined, name: string, fallback?: number): number {
  const text = textOf(parent, name);
  const seconds = text === "" ? fallback : parseSmallNumber(text);
  if (seconds !== undefined && Number.isFinite(seconds)) return seconds;
  throw new InputError("bad-scoring", `${found(undefined, text)} as a ${name}, which is not a time. Export it again.`);
}

/** The roots of the documents that we read. */
const ROOTS = ["CMPStudyConfig", "EventExport", "PSGAnnotation", "PatientStudy", "annotations"] as const;
type RootName = (typeof ROOTS)[number];

const hasElement = (text: string, name: RootName): boolean => new RegExp(`<(\\w+:)?${name}[\\s>]`, "i").test(text);

export const hasScoringRoot = (text: string): boolean => ROOTS.some((name) => hasElement(text, name));

/** The document's root, if it has that name. */
export async function rootOf(text: string, name: RootName): Promise<Element | null> {
  if (!/^\s*</.test(text) || !hasElement(text, name)) return null;
  const { XMLParser, XMLValidator } = await import("fast-xml-parser");
  const verdict = XMLValidator.validate(text.trim());
  if (verdict !== true) {
    throw new InputError("bad-scoring", `The XML is cut short or damaged (line ${verdict.err.line}). Export it again.`);
  }
  const parser = new XMLParser({
    processEntities: false,
    parseTagValue: false,
    removeNSPrefix: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    transformTagName: (tag) => tag.toLowerCase(),
    transformAttributeName: (attribute) => attribute.toLowerCase(),
    isArray: () => true,
  });
  try {
    return children(parser.parse(text.trim()), name.toLowerCase())[0] ?? null;
  } catch {
    throw new InputError(
      "bad-scoring",
      "The XML has declarations or nesting that no scoring file has. Export it again.",
    );
  }
}
