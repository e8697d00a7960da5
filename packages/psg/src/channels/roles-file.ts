import { InputError } from "@sleepgate/edf-core";
import { ChannelRole, RoleMap } from "@sleepgate/schemas";
import { decodeText, JSON_ADVICE, type JsonObject, parseJsonObject } from "@sleepgate/tables";
import { words } from "./rules.ts";

const EXAMPLE = '{"X2": "ecg", "X6": "thermal"}';

const refusal = (problem: string): InputError => new InputError("bad-roles", problem);

/** A string, and the colon that makes it a key. */
const JSON_STRING = /("(?:[^"\\]|\\.)*")\s*(:?)/g;

function objectIn(text: string): JsonObject {
  const object = parseJsonObject(text);
  if (object) return object;
  throw refusal(`The roles file must be one JSON object from label to role, such as ${EXAMPLE}, ${JSON_ADVICE}.`);
}

/** JSON keeps only the last of two equal keys, so two channels with one label would silently get one role. */
function checkDistinct(text: string): void {
  const seen = new Set<string>();
  for (const [, quoted, colon] of text.matchAll(JSON_STRING)) {
    if (!colon) continue;
    if (seen.has(quoted)) {
      throw refusal(
        `The roles file names ${quoted.slice(0, 42)} twice. Where channels share a label, name each by its index in \`edf info\`, as in "#3".`,
      );
    }
    seen.add(quoted);
  }
}

function roleNamed(name: unknown, label: string): ChannelRole {
  const role = ChannelRole.options.find((known) => typeof name === "string" && words(known) === words(name));
  if (role) return role;
  const found = typeof name === "string" ? `the role "${name.slice(0, 40)}"` : "something other than a role's name";
  throw refusal(`The roles file gives "${label.slice(0, 40)}" ${found}. Use one of ${ChannelRole.options.join(", ")}.`);
}

/**
 * Reads a roles file, a JSON object from label to role, in whatever encoding it was saved.
 *
 * @example
 * parseRoles('{"X2": "ECG", "X6": "nasal pressure"}'); // { X2: "ecg", X6: "nasal-pressure" }
 */
export function parseRoles(file: Uint8Array | string): RoleMap {
  const text = typeof file === "string" ? file.trim() : decodeText(file);
  const entries = Object.entries(objectIn(text)).map(([label, name]) => [label, roleNamed(name, label)]);
  checkDistinct(text);
  const { data } = RoleMap.safeParse(Object.fromEntries(entries));
  if (data) return data;
  throw refusal("The roles file has more labels, or longer ones, than a recording can. Copy them from `edf info`.");
}
