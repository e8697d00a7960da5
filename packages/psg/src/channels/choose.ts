import { InputError, type Signal } from "@sleepgate/edf-core";
import {
  type ChannelChoice,
  type ChannelMap,
  type ChannelRole,
  LIMITS,
  MODALITIES,
  type Modality,
  type RoleMap,
  type Warning,
} from "@sleepgate/schemas";
import { SORTS, sortSignal } from "./classify.ts";
import { signalsNamed } from "./labels.ts";
import { fitToModel } from "./limit.ts";
import { assignRoles, givenRoles, kindOfRole } from "./roles.ts";
import { words } from "./rules.ts";

export interface ChoiceOptions {
  /** The user's own choice of the model's channels, which replaces every other. */
  map?: ChannelMap;
  /** What the user says that channels are, for the measures and the model alike. */
  roles?: RoleMap;
  /** The labels that the model was trained on, which come before the rules. */
  known?: ChannelMap;
  /** When false, the model's limit and its missing modalities are no concern. */
  modelRuns?: boolean;
}

type Use = Pick<ChannelChoice, "modality" | "reason">;

/** What a channel that no rule knows must be, if the user lists it under a modality. RESP has too many kinds to say. */
const ROLE_UNDER: Record<Modality, ChannelRole> = { BAS: "eeg", RESP: "other", EKG: "ecg", EMG: "emg" };

/**
 * Gives each signal its kind, its role and its place in the model, from the header alone.
 *
 * @example
 * const { channels, warnings } = chooseChannels(edf.header.signals, { roles: { X2: "ecg" } });
 */
export function chooseChannels(
  signals: Signal[],
  { map, roles, known = {}, modelRuns = true }: ChoiceOptions = {},
): { channels: ChannelChoice[]; warnings: Warning[] } {
  const chosen = map && resolveMap(map, signals);
  const given = givenRoles(signals, roles);
  const assigned = assignRoles(signals, roles);
  const trainedModalityOf = lookupIn(known);

  function useOf(signal: Signal, givenRole: ChannelRole | undefined): Use {
    if (signal.rateHz === 0) return { modality: null, reason: "It has no samples in time" };
    if (!signal.calibration) return { modality: null, reason: "Its header gives no usable range" };
    if (chosen) {
      return { modality: chosen.get(signal) ?? null, reason: chosen.has(signal) ? "Chosen by you" : "Not chosen" };
    }
    if (givenRole)
      return { modality: SORTS[kindOfRole(givenRole)].modality, reason: `You gave it the role ${givenRole}` };
    return automaticUse(signal, trainedModalityOf(signal.label));
  }

  const channels = signals.map((signal, i): ChannelChoice => {
    const listedUnder = chosen?.get(signal);
    const isUnknown = !given[i] && assigned[i] === "other" && sortSignal(signal) === "other";
    const role = isUnknown && listedUnder ? ROLE_UNDER[listedUnder] : assigned[i];
    const { index, label, rateHz } = signal;
    return { index, label, rate: rateHz, kind: kindOfRole(role), role, ...useOf(signal, given[i]) };
  });
  if (!modelRuns) return { channels, warnings: [] };
  if (chosen) checkCount(channels);
  const fitted = fitToModel(channels);
  return { channels: fitted.channels, warnings: [...fitted.warnings, ...missingModalities(fitted.channels)] };
}

function automaticUse(signal: Signal, trained: Modality | undefined): Use {
  const sort = sortSignal(signal);
  const { modality, name } = SORTS[sort];
  if (trained && sort !== "impedance") return { modality: trained, reason: "In the model's own list" };
  if (modality) return { modality, reason: `Recognised as ${name}` };
  if (sort === "other") return { modality, reason: "Not a signal that the model knows" };
  return { modality, reason: `Recognised as ${name}, which the model does not take` };
}

/** The user's own choice is never thinned behind their back. */
function checkCount(channels: ChannelChoice[]): void {
  const count = channels.filter(({ modality }) => modality).length;
  if (count <= LIMITS.modelChannels) return;
  throw new InputError(
    "too-many-channels",
    `${count} channels would go into the model, and the limit is ${LIMITS.modelChannels}. List fewer in the channels option.`,
  );
}

const CONTENTS: Record<Modality, string> = { BAS: "EEG or EOG", RESP: "breathing", EKG: "ECG", EMG: "EMG" };

/** A warning for each of the model's four modalities that has no channel. */
export function missingModalities(channels: ChannelChoice[]): Warning[] {
  return MODALITIES.filter((wanted) => !channels.some(({ modality }) => modality === wanted)).map((modality) => ({
    code: "missing-modality",
    message: `There is no ${CONTENTS[modality]} channel for the model (${modality}). It was trained with all four modalities.`,
  }));
}

function entriesOf(map: ChannelMap): [label: string, modality: Modality][] {
  return MODALITIES.flatMap((modality) => (map[modality] ?? []).map((label): [string, Modality] => [label, modality]));
}

function lookupIn(map: ChannelMap): (label: string) => Modality | undefined {
  const exact = new Map(entriesOf(map));
  const loose = new Map(entriesOf(map).map(([label, modality]) => [words(label), modality]));
  return (label) => exact.get(label) ?? loose.get(words(label));
}

function resolveMap(map: ChannelMap, signals: Signal[]): Map<Signal, Modality> {
  const chosen = new Map<Signal, Modality>();
  for (const [label, modality] of entriesOf(map)) {
    for (const signal of signalsNamed(label, signals)) {
      if ((chosen.get(signal) ?? modality) !== modality) {
        throw new InputError(
          "bad-channels",
          `"${label}" is listed under both ${chosen.get(signal)} and ${modality}. Keep one.`,
        );
      }
      chosen.set(signal, modality);
    }
  }
  return chosen;
}
