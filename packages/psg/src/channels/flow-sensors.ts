import type { ChannelRole } from "@sleepgate/schemas";
import type { SignalDescription } from "./classify.ts";
import { anyOf, word, words } from "./rules.ts";

export type FlowRole = Extract<ChannelRole, "airflow" | "thermal" | "nasal-pressure" | "pap-flow">;

/** Words that name a sensor's type outright, in a label or a transducer. The first that matches decides. */
const TYPES: [FlowRole, RegExp][] = [
  [
    "pap-flow",
    anyOf(
      "pap",
      "\\b[cv] ?flow?\\b",
      "resmed|respironics|bi ?level|mas(k|que|c)|machine|device|generator|pneumotac|\\bvent",
      "flow \\d+ ms",
      word("ppc|asv|niv|vni|pdf"),
    ),
  ],
  ["thermal", anyOf("th?erm", "pvdf", word("ther|th|thm|t ?flow?"))],
  [
    "nasal-pressure",
    anyOf(
      "pres|druc?k",
      "cann?ul|canual|kanul|lunet|brille|prong",
      "ptaf",
      word("np|npt|npaf|naf 2 p|[np]?p|pflow?|pnas(al)?|nas(al)? ?pr?|nasaldc"),
    ),
  ],
];

/** Words that only suggest a type. Only a thermal sensor reaches the mouth, and SHHS called its new one "New Air". */
const HINTS: [FlowRole, RegExp][] = [
  ["thermal", anyOf("oral|\\boro|nas(al)? ?or|bucc?al|mund|mouth", "^new ?a", word("ac|nasalac"))],
  ["nasal-pressure", /^(resp |flow )?nasal( \d)?$/],
];

const PRESSURE_UNIT = /h2o|mbar|^[hk]?pa$/i;
/** Alice gives one label to all of its flow inputs, and lists them in this order. */
const ALICE = { label: /flow patient/, order: ["nasal-pressure", "thermal", "pap-flow"] } as const;
/** A name that says "flow" and no more. "Resp" alone is as often a belt. */
const PLAIN_FLOW = /flo|flu|debit|\bair|\bnaf/;

const firstMatch = (rules: [FlowRole, RegExp][], text: string): FlowRole | undefined =>
  rules.find(([, pattern]) => pattern.test(words(text)))?.[0];

function statedType({ label, transducer = "", unit = "" }: SignalDescription): FlowRole | undefined {
  const byUnit = PRESSURE_UNIT.test(unit) ? "nasal-pressure" : undefined;
  return firstMatch(TYPES, label) ?? firstMatch(TYPES, transducer) ?? byUnit;
}

function aliceType(signal: SignalDescription, flows: SignalDescription[]): FlowRole | undefined {
  const namesakes = flows.filter(({ label }) => ALICE.label.test(words(label)));
  if (namesakes.length < 2 || !namesakes.includes(signal)) return undefined;
  const stated = namesakes.map(statedType);
  const unstated = namesakes.filter((_, i) => !stated[i]);
  return ALICE.order.filter((role) => !stated.includes(role))[unstated.indexOf(signal)];
}

/** A lab records one thermal sensor and one cannula, so a plain "Flow" beside either is the other. */
function typeBeside(label: string, stated: (FlowRole | undefined)[], known: (FlowRole | undefined)[]): FlowRole {
  const text = words(label);
  if (!PLAIN_FLOW.test(text)) return "airflow";
  // The cohorts' "Airflow" is a thermocouple, unless the montage names another and no cannula.
  if (/air ?flow/.test(text)) {
    return stated.includes("thermal") && !known.includes("nasal-pressure") ? "nasal-pressure" : "thermal";
  }
  // Beside both, it is computed from one of them or comes from a PAP device.
  if (stated.includes("thermal") && known.includes("nasal-pressure")) return "airflow";
  if (known.includes("nasal-pressure")) return "thermal";
  return known.includes("thermal") ? "nasal-pressure" : "airflow";
}

/** The type of each of a montage's flow sensors. `given` holds the types that are settled already. */
export function flowRoles(flows: SignalDescription[], given: (FlowRole | undefined)[]): FlowRole[] {
  const stated = flows.map((signal, i) => given[i] ?? statedType(signal) ?? aliceType(signal, flows));
  const known = flows.map(({ label }, i) => {
    const hint = firstMatch(HINTS, label);
    // "Nasal" is the cannula beside a thermal sensor, and could be anything alone.
    const isIdle = hint === "nasal-pressure" && (flows.length === 1 || stated.includes(hint));
    return stated[i] ?? (isIdle ? undefined : hint);
  });
  return flows.map(({ label }, i) => known[i] ?? typeBeside(label, stated, known));
}
