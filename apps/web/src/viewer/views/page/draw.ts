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

/** Each column of pixels is one bar from its lowest value to its highest, which is far quicker than a stroked line. */
export function drawTraces(canvas: HTMLCanvasElement, lanes: Lane[], scheme: "light" | "dark"): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  context.clearRect(0, 0, canvas.width, canvas.height);
  const lanePx = canvas.height / lanes.length;
  const penPx = Math.max(1, 0.75 * devicePixelRatio);
  for (const [row, lane] of lanes.entries()) {
    const { lows, highs } = lane.envelope;
    const columnPx = canvas.width / lows.length;
    context.fillStyle = COLOURS[lane.channel.kind][scheme];
    for (let column = 0; column < lows.length; column++) {
      if (lows[column] > highs[column]) continue;
      const lowY = (row + 0.5 + offsetOf(lane, lows[column])) * lanePx;
      const highY = (row + 0.5 + offsetOf(lane, highs[column])) * lanePx;
      context.fillRect(column * columnPx, Math.min(lowY, highY) - penPx / 2, penPx, Math.abs(lowY - highY) + penPx);
    }
  }
}
