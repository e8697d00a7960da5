import { InputError } from "@sleepgate/edf-core";
import type { ChannelKind, ChannelRole, RoleMap } from "@sleepgate/schemas";
import type { SignalDescription } from "./classify.ts";
import { isReferenceLabel } from "./electrodes.ts";
import { type FlowRole, flowRoles } from "./flow-sensors.ts";
import { signalsNamed } from "./labels.ts";
import { words } from "./rules.ts";
import { kindAmong } from "./shorthand.ts";

const isFlowRole = (role: ChannelRole | undefined): role is FlowRole => !!role && kindOfRole(role) === "airflow";

/** The kind that a role is a case of. */
export function kindOfRole(role: ChannelRole): ChannelKind {
  if (role === "thermal" || role === "nasal-pressure" || role === "pap-flow") return "airflow";
  return role === "reference" ? "eeg" : role;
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
