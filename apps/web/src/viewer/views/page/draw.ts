import type { Envelope, Placement, ViewChannel } from "@sleepgate/review";
import type { ChannelKind } from "@sleepgate/schemas";

/** One channel's band of the page. */
export interface Lane extends Placement {
  channel: ViewChannel;
  /** The channel's own, unless another is subtracted from it. */
  label: string;
  envelope: Envelope;
  isInverted: boolean;
}

/** Neighbouring kinds differ, so that a trace which strays into the next lane is still told apart. */
const COLOURS: Record<ChannelKind, { light: string; dark: string }> = {
  eog: { light: "#17559c", dark: "#8dbdf5" },
  eeg: { light: "#17222e", dark: "#e4eaf0" },
  emg: { light: "#5d4a1f", dark: "#d9c28f" },
  ecg: { light: "#a3261c", dark: "#f59a90" },
  snore: { light: "#556372", dark: "#9dabb9" },
  airflow: { light: "#0b5a85", dark: "#6cbfe3" },
  effort: { light: "#0a6b4f", dark: "#5fd3b0" },
  spo2: { light: "#6a3a9c", dark: "#c7a8ee" },
  pulse: { light: "#a3261c", dark: "#f59a90" },
  position: { light: "#556372", dark: "#9dabb9" },
  other: { light: "#17222e", dark: "#e4eaf0" },
};

/** From a lane's middle, in lanes. A waveform may cross its neighbours, as on paper, but not cover the page. */
const REACH = { reading: 0.5, waveform: 2 };

/** How far below the lane's middle a value is drawn, in lanes. */
export function offsetOf({ centre, bar, isInverted, isReading }: Lane, value: number): number {
  const reach = isReading ? REACH.reading : REACH.waveform;
  const offset = (isInverted ? value - centre : centre - value) / (2 * bar);
  return Math.max(-reach, Math.min(reach, offset));
}

/**
 * Each column of pixels is inked from its lowest value to its highest. The pixels are set directly, which takes a
 * fraction of the time and memory that 25,000 calls to the canvas would.
 */
export function drawTraces(image: ImageData, lanes: Lane[], scheme: "light" | "dark"): void {
  image.data.fill(0);
  const lanePx = image.height / lanes.length;
  const penPx = Math.max(1, Math.round(0.75 * devicePixelRatio));
  for (const [row, lane] of lanes.entries()) {
    const { lows, highs } = lane.envelope;
    const colour = Number.parseInt(COLOURS[lane.channel.kind][scheme].slice(1), 16);
    for (let x = 0; x < image.width; x++) {
      // While the window is resized, the envelope is for a moment of another width.
      const column = Math.floor((x * lows.length) / image.width);
      if (lows[column] > highs[column]) continue;
      const lowY = (row + 0.5 + offsetOf(lane, lows[column])) * lanePx;
      const highY = (row + 0.5 + offsetOf(lane, highs[column])) * lanePx;
      for (let penX = x; penX < Math.min(image.width, x + penPx); penX++) {
        inkColumn(image, penX, Math.min(lowY, highY) - penPx / 2, Math.max(lowY, highY) + penPx / 2, colour);
      }
    }
  }
}

/** A pixel at either end is as opaque as it is covered, which smooths the line. `colour` is 0xRRGGBB. */
function inkColumn({ data, width, height }: ImageData, x: number, top: number, bottom: number, colour: number): void {
  for (let y = Math.max(0, Math.floor(top)); y < Math.min(height, bottom); y++) {
    const at = 4 * (y * width + x);
    const opacity = 255 * (Math.min(y + 1, bottom) - Math.max(y, top));
    if (opacity < data[at + 3]) continue;
    data[at] = colour >> 16;
    data[at + 1] = (colour >> 8) & 255;
    data[at + 2] = colour & 255;
    data[at + 3] = opacity;
  }
}
