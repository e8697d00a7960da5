// Which channel an event is drawn over, and which event a channel is scored for.
import { muscleOf } from "@sleepgate/psg";
import { type EventFamily, familyOf, type Mark, type ViewChannel } from "@sleepgate/review";
import type { ScoredEventType } from "@sleepgate/schemas";

const isLeg = ({ kind, label }: ViewChannel): boolean => kind === "emg" && muscleOf({ label }) === "leg";

/** For each family, the channels that it is scored on, best first. */
const HOSTS: Record<EventFamily, ((channel: ViewChannel) => boolean)[]> = {
  breathing: [({ kind }) => kind === "airflow", ({ kind }) => kind === "effort"],
  arousal: [({ kind }) => kind === "eeg", ({ kind }) => kind === "eog"],
  desaturation: [({ kind }) => kind === "spo2"],
  "limb-movement": [isLeg],
};

/** Undefined when no channel that suits it is shown. It is then drawn in the row for other events. */
export function hostOf({ event, channel }: Mark, shown: ViewChannel[]): ViewChannel | undefined {
  const tests = [({ label }: ViewChannel) => label === channel, ...HOSTS[familyOf(event.type)]];
  return tests.flatMap((test) => shown.filter(test))[0];
}

/** The type of an event that is added on a channel. */
export function newEventType(channel: ViewChannel | null, breathingType: ScoredEventType): ScoredEventType {
  if (!channel) return breathingType;
  if (isLeg(channel)) return "limb-movement";
  if (channel.kind === "spo2") return "desaturation";
  return ["eeg", "eog", "emg"].includes(channel.kind) ? "arousal" : breathingType;
}
