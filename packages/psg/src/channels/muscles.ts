import { anyOf, word, words } from "./rules.ts";

/** `unnamed` is a channel that is called EMG and nothing more, which by custom is the chin's. */
export type Muscle = "leg" | "chin" | "unnamed" | "other";

const MUSCLES: [Muscle, RegExp][] = [
  ["other", anyOf("\\b[lr]?arms?[lr]?\\b|forearm|\\bbra(s|zo)|upper limb")],
  ["leg", anyOf("leg|jamb|gamba|bein|pierna|tib|plm|limb|foot|feet|\\bpied|fuss", word("[lr]at|[lr]ta|ta|[ds]x [12]"))],
  // Nox calls its chin electrodes 1, 2 and F.
  ["chin", anyOf("(?<!ma)chin|ment(on|al)|subm|kinn|milo|barbil|jaw", "^[12] [2f]$")],
  ["unnamed", /^((psg|pol|ch|eeg) )?(emg( [1-3a-c])? ?)+( ref)?$/],
];

/** Which muscle an EMG channel is on, by its label and else by its transducer. */
export function muscleOf({ label, transducer = "" }: { label: string; transducer?: string }): Muscle {
  const byRules = (text: string): Muscle | undefined => MUSCLES.find(([, pattern]) => pattern.test(words(text)))?.[0];
  const muscle = byRules(label);
  const isVague = muscle === undefined || muscle === "unnamed";
  const stated = isVague ? byRules(transducer) : undefined;
  return (stated !== "unnamed" && stated) || muscle || "other";
}
