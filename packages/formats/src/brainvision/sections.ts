/** A value by its section and its key, in any letter case. */
export type Sections = Map<string, Map<string, string>>;

/** BrainVision's header and its markers are both lists of `key=value` under `[section]`. */
export function parseSections(text: string): Sections {
  const sections: Sections = new Map();
  let current = new Map<string, string>();
  for (const line of text.split("\n").map((each) => each.trim())) {
    const name = /^\[([^\]]*)\]/.exec(line)?.[1].toLowerCase();
    // What follows is free text.
    if (name === "comment") break;
    if (name !== undefined) {
      current = sections.get(name) ?? new Map();
      sections.set(name, current);
    } else if (line.includes("=") && !line.startsWith(";")) {
      const at = line.indexOf("=");
      current.set(line.slice(0, at).trim().toLowerCase(), line.slice(at + 1).trim());
    }
  }
  return sections;
}

/** A value's fields. A comma within one is written as \1. */
export const fieldsOf = (value: string): string[] =>
  value.split(",").map((field) => field.replaceAll("\\1", ",").trim());
