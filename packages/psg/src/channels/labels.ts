import { InputError } from "@sleepgate/edf-core";

/** The signals that a user means by a label: those that have it, exactly or in another case, or the one at `#index`. */
export function signalsNamed<Labelled extends { label: string }>(name: string, signals: Labelled[]): Labelled[] {
  const wanted = name.trim();
  const ways = [
    signals.filter(({ label }) => label === wanted),
    signals.filter(({ label }) => label.toLowerCase() === wanted.toLowerCase()),
    signals.filter((_, index) => `#${index}` === wanted),
  ];
  const matches = ways.find(({ length }) => length > 0);
  if (matches) return matches;
  const labels = signals.map(({ label }) => `"${label}"`).join(", ");
  throw new InputError("no-such-signal", `The channel "${name}" is not in the file, which has ${labels}.`);
}
