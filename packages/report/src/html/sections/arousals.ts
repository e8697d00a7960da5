import type { Result } from "@sleepgate/schemas";
import { facts, measureSection, note } from "../blocks.ts";
import { counted, formatDuration } from "../format.ts";
import { type Content, html } from "../markup.ts";
import { indexRow, labComparison } from "./indices.ts";

/** A dense montage would fill the note. */
const MOST_NAMED = 6;

export function arousalsSection(result: Result): Content {
  return measureSection("Arousals", result, "arousals", (arousals) => {
    const { eeg, chin } = arousals.channels;
    const eegs = eeg.length > MOST_NAMED ? counted(eeg.length, "EEG channel") : eeg.join(", ");
    return [
      facts([
        indexRow("Arousal index", arousals.eventsPerHour),
        indexRow("Ending a breathing event", arousals.withBreathingPerHour),
        indexRow("With a leg movement", arousals.withLegMovementPerHour),
        ["Arousals counted", arousals.events.length],
      ]),
      note([
        "These are automatic and little tested: check them against the signals. ",
        html`Per hour of sleep, over ${formatDuration(3600 * arousals.hours)}, from <bdi>${eegs}</bdi>`,
        chin === null ? ". Without a chin channel, REM is left out." : html` and <bdi>${chin}</bdi>.`,
      ]),
      arousals.agreement && labComparison(arousals.agreement, "arousal"),
    ];
  });
}
