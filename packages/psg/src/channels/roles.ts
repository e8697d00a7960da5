import { InputError } from "@sleepgate/edf-core";
import type { ChannelKind, ChannelRole, RoleMap } from "@sleepgate/schemas";
import { type SignalDescription, SORTS, sortSignal } from "./classify.ts";
import { isReferenceLabel } from "./electrodes.ts";
import { type FlowRole, flowRoles } from "./flow-sensors.ts";
import { signalsNamed } from "./labels.ts";
import { anyOf, word, words } from "./rules.ts";

/**
 * Labs' shorthand, for labels that the rules leave over. It is less sure than they are, so it serves the measures and
 * never changes what the model is given.
 */
const SHORTHAND: [ChannelKind, RegExp][] = [
  ["airflow", anyOf("flo( \\d)?$", "^(npt|np|npaf|naf|nas)\\b")],
  ["effort", /^(vth|vab|rc|ab|rib)( \d)?$/],
  ["ecg", anyOf("\\bv [1-6]$", "^(la ra|ra la|[lr]a ll|ll [lr]a)$")],
  ["emg", anyOf("^(dia|[lr]ic|ext|flex)( \\d)?$", "^(dx|sx)( \\d)?( (dx|sx) \\d)?$", "^([lr][al]) 1 \\w+ 2$")],
  ["snore", anyOf("phono", word("trach"))],
];

/** Labels whose meaning depends on another in the montage. */
const IN_COMPANY: { label: RegExp; beside: RegExp; kind: ChannelKind }[] = [
  // Compumedics' Somté has its thermistor on the spare input.
  { label: /^aux ac$/, beside: /^flow$/, kind: "airflow" },
  // Beside a pulse rate, "Pulse" is the oximeter's waveform.
  { label: /^pulse$/, beside: /^(pr|pulse ?rate)$/, kind: "other" },
  // Under the collarbones, where other electrodes are on the chin.
  { label: /^sub ?[lr] sub ?[lr]$/, beside: /chin/, kind: "ecg" },
];

const isFlowRole = (role: ChannelRole | undefined): role is FlowRole => !!role && kindOfRole(role) === "airflow";

/** The kind that a role is a case of. */
export function kindOfRole(role: ChannelRole): ChannelKind {
  if (role === "thermal" || role === "nasal-pressure" || role === "pap-flow") return "airflow";
  return role === "reference" ? "eeg" : role;
}

function kindAmong(signal: SignalDescription, montage: string[]): ChannelKind {
  const text = words(signal.label);
  const sort = sortSignal(signal);
  const isRate = sort === "pulse" && /bpm|min/i.test(signal.unit ?? "");
  const company = IN_COMPANY.find(
    ({ label, beside }) => label.test(text) && montage.some((other) => beside.test(other)),
  );
  if (company && !isRate) return company.kind;
  if (sort !== "other" && sort !== "derived") return SORTS[sort].kind;
  return SHORTHAND.find(([, pattern]) => pattern.test(text))?.[0] ?? "other";
}

/** The role that the user gave each signal, if any. A role given by index wins over one given by label. */
export function givenRoles(signals: SignalDescription[], roles: RoleMap = {}): (ChannelRole | undefined)[] {
  const byLabel = new Map<SignalDescription, ChannelRole>();
  for (const [name, role] of Object.entries(roles)) {
    for (const signal of signalsNamed(name, signals)) {
      if (name.trim() === `#${signals.indexOf(signal)}`) continue;
      const other = byLabel.get(signal) ?? role;
      if (other !== role) {
        throw new InputError("bad-roles", `"${signal.label}" is given both ${other} and ${role}. Keep one.`);
      }
      byLabel.set(signal, role);
    }
  }
  const byName = new Map(Object.entries(roles).map(([name, role]) => [name.trim(), role]));
  return signals.map((signal, index) => byName.get(`#${index}`) ?? byLabel.get(signal));
}

/**
 * The role of each of a montage's signals, from the header alone. A label such as "Flow" means different sensors in
 * different labs, so each is judged beside the others. `roles` settles what no rule can.
 *
 * @example
 * assignRoles([{ label: "Flow" }, { label: "PTAF" }, { label: "X2" }], { X2: "ecg" });
 * // ["thermal", "nasal-pressure", "ecg"]
 */
export function assignRoles(signals: SignalDescription[], roles?: RoleMap): ChannelRole[] {
  const given = givenRoles(signals, roles);
  const montage = signals.map(({ label }) => words(label));
  const broad = signals.map((signal, i) => given[i] ?? kindAmong(signal, montage));
  const flowIndices = [...signals.keys()].filter((i) => isFlowRole(broad[i]));
  const flows = flowRoles(
    flowIndices.map((i) => signals[i]),
    flowIndices.map((i) => given[i]).map((role) => (isFlowRole(role) ? role : undefined)),
  );
  // In a BioSemi cap, A1 and A2 are the first of 32 electrodes on the scalp.
  const hasMastoids = !montage.includes("a 3");
  return signals.map(({ label }, i) => {
    if (flowIndices.includes(i)) return flows[flowIndices.indexOf(i)];
    return !given[i] && broad[i] === "eeg" && hasMastoids && isReferenceLabel(label) ? "reference" : broad[i];
  });
}
