// What a BIDS data set says of a recording, beside the recording itself.
import { InputError, type Signal } from "@sleepgate/edf-core";
import { assignRoles, kindOfRole } from "@sleepgate/psg";
import type { ChannelKind, RoleMap, Warning } from "@sleepgate/schemas";
import { baseNameOf, foldersOf } from "@sleepgate/scoring";
import { decodeText, findTable } from "@sleepgate/tables";
import { bareNameOf } from "./names.ts";

/** The types that name one of our kinds. RESP and MISC could be any of several, so those are left to the label. */
const KINDS: Record<string, ChannelKind | undefined> = {
  EEG: "eeg",
  EOG: "eog",
  HEOG: "eog",
  VEOG: "eog",
  ECG: "ecg",
  EKG: "ecg",
  EMG: "emg",
  TRIG: "other",
};
/** An EDF header has no room for more. */
const LABEL_CHARACTERS = 16;

export const isChannelsName = (path: string): boolean => /(^|_)channels\.tsv$/i.test(baseNameOf(path));

/** The person in a name such as "sub-01_task-sleep_eeg.edf". */
export const subjectIn = (path: string): string | undefined => /^sub-[a-z\d]+/i.exec(baseNameOf(path))?.[0];

/** Of the `channels.tsv` files beside and above a recording, the nearest whose name has no entity that its own lacks. */
export function channelsFileOf(recording: string, candidates: string[]): string | undefined {
  const entitiesOf = (path: string): string[] => bareNameOf(path).toLowerCase().split("_");
  const own = [...entitiesOf(recording), "channels"];
  const applies = (path: string): boolean =>
    isChannelsName(path) && entitiesOf(path).every((entity) => own.includes(entity));
  return (subjectIn(recording) ? candidates : [])
    .filter(applies)
    .sort((a, b) => foldersOf(a).length - foldersOf(b).length || entitiesOf(a).length - entitiesOf(b).length)
    .at(-1);
}

async function rowsByLabel(bytes: Uint8Array): Promise<Map<string, { kind?: ChannelKind; isBad: boolean }>> {
  const isHeader = (columns: string[]): boolean => columns.includes("name") && columns.includes("type");
  const table = await findTable(decodeText(bytes), isHeader);
  if (!table) throw new InputError("bad-channels", "No header was found. BIDS asks for the columns name and type.");
  return new Map(
    table.rows.map(({ cells }) => {
      const cell = (column: string): string => cells[table.columns.indexOf(column)] ?? "";
      const label = cell("name").slice(0, LABEL_CHARACTERS).trim().toLowerCase();
      return [label, { kind: KINDS[cell("type").toUpperCase()], isBad: cell("status").toLowerCase() === "bad" }];
    }),
  );
}

/** The user's own roles, with what a `channels.tsv` adds to them and to the labels. A bad channel is left out. */
export async function rolesFromChannels(
  bytes: Uint8Array,
  signals: Signal[],
  given: RoleMap = {},
): Promise<{ roles: RoleMap; warnings: Warning[] }> {
  const rows = await rowsByLabel(bytes);
  const byLabel = assignRoles(signals).map(kindOfRole);
  const rowOf = ({ label }: Signal): ReturnType<typeof rows.get> => rows.get(label.toLowerCase());
  const givenNames = new Set(Object.keys(given).map((name) => name.trim().toLowerCase()));
  const open = signals.filter(
    ({ label, index }) => !givenNames.has(label.toLowerCase()) && !givenNames.has(`#${index}`),
  );
  // MNE calls every channel EEG unless it is told better, and a belt that is called so gives that away.
  const isAllEeg = signals.every((signal) => (rowOf(signal)?.kind ?? "eeg") === "eeg");
  const isByDefault =
    isAllEeg && signals.some((signal) => rowOf(signal)?.kind && !["eeg", "other"].includes(byLabel[signal.index]));

  const roles: RoleMap = { ...given };
  for (const signal of open) {
    const { kind, isBad } = rowOf(signal) ?? {};
    const isBelieved = kind !== "eeg" || (byLabel[signal.index] === "other" && !isByDefault);
    if (isBad) roles[`#${signal.index}`] = "other";
    else if (kind && isBelieved && kind !== byLabel[signal.index]) roles[`#${signal.index}`] = kind;
  }
  const warnings: Warning[] = [];
  const bad = open.filter((signal) => rowOf(signal)?.isBad).map(({ label }) => `"${label}"`);
  if (bad.length > 0)
    warnings.push({ code: "bad-channels", message: `Marked as bad, and left out: ${bad.join(", ")}.` });
  if (isByDefault) {
    const message = "Channels that are plainly not EEG are typed so, and the labels were believed instead.";
    warnings.push({ code: "all-eeg", message });
  }
  const labels = new Set(signals.map(({ label }) => label.toLowerCase()));
  if (!signals.some(rowOf) || [...rows].some(([label, { isBad }]) => isBad && !labels.has(label))) {
    const message = "Its names are not all the recording's labels, so a bad channel may have been used. Compare them.";
    warnings.push({ code: "channels-unmatched", message });
  }
  return { roles, warnings };
}
