import { mainChannelOf, type Result, type Spindles } from "@sleepgate/schemas";
import { measureSection, note, table } from "../blocks.ts";
import { fixed } from "../format.ts";
import { type Content, html } from "../markup.ts";
import { labComparison } from "./indices.ts";

function mainComparison(spindles: Spindles): Content {
  const main = mainChannelOf(spindles);
  return (
    main?.agreement && [
      labComparison(main.agreement, "spindle"),
      note(html`Ours are those of <bdi>${main.label}</bdi>.`),
    ]
  );
}

export function spindlesSection(result: Result): Content {
  return measureSection("Spindles", result, "spindles", (spindles) => [
    table(
      ["Channel", "Per min", "Slow", "Fast", "Seconds", "µV", "Hz"],
      spindles.channels.map(({ label, perMinute, slow, fast, durationSeconds, amplitudeMicrovolts, frequencyHz }) => [
        html`<bdi>${label}</bdi>`,
        ...[perMinute, slow.perMinute, fast.perMinute, durationSeconds].map((value) => fixed(value, 2)),
        fixed(amplitudeMicrovolts),
        fixed(frequencyHz, 1),
      ]),
    ),
    note(
      "In N2 and N3. Slow ones are under 13 Hz. The length, the size from peak to peak and the frequency are means.",
    ),
    mainComparison(spindles),
  ]);
}

export function slowWavesSection(result: Result): Content {
  return measureSection("Slow waves", result, "slowWaves", ({ channels }) => [
    table(
      ["Channel", "Per min", "µV", "µV/s", "Phase, °", "Strength"],
      channels.map(({ label, perMinute, amplitudeMicrovolts, slopeMicrovoltsPerSecond, coupling }) => [
        html`<bdi>${label}</bdi>`,
        fixed(perMinute, 2),
        ...[amplitudeMicrovolts, slopeMicrovoltsPerSecond, coupling.phaseDegrees].map((value) => fixed(value)),
        fixed(coupling.strength, 2),
      ]),
    ),
    note(
      "In N2 and N3, with their mean size and slope. Spindles peak at the phase shown, where 0° is the wave’s positive peak, and keep to it with a strength from 0 to 1.",
    ),
  ]);
}
