import { InputError } from "@sleepgate/edf-core";
import { ChannelRole, RoleMap } from "@sleepgate/schemas";
import { decodeText } from "../text/decode.ts";
import { words } from "./rules.ts";

const EXAMPLE = '{"X2": "ecg", "X6": "thermal"}';

const refusal = (problem: string): InputError => new InputError("bad-roles", problem);

function objectIn(text: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's message quotes the text, which may be another file with a patient's name in it.
    throw refusal(`The roles file is not valid JSON. Check its quotes and commas against ${EXAMPLE}.`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw refusal(`The roles file must be one JSON object from label to role, such as ${EXAMPLE}.`);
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
  const { data } = RoleMap.safeParse(Object.fromEntries(entries));
  if (data) return data;
  throw refusal("The roles file has more labels, or longer ones, than a recording can. Copy them from `edf info`.");
}
