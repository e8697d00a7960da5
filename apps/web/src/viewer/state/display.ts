import { computed, signal } from "@preact/signals";
import { type DisplayFilters, type References, type Scale, stepScale, type ViewChannel } from "@sleepgate/review";
import type { ChannelKind } from "@sleepgate/schemas";
import * as z from "zod";
import type { Survey } from "../reader.worker.ts";
import type { PageSeconds } from "./cursor.ts";
import { readStored, store } from "./stored.ts";

export interface Preset {
  name: string;
  key: string;
  pageSeconds: PageSeconds;
  /** Null shows every channel. */
  kinds: ChannelKind[] | null;
}

export const PRESETS: Preset[] = [
  { name: "Staging", key: "S", pageSeconds: 30, kinds: ["eog", "eeg", "emg", "ecg"] },
  { name: "Breathing", key: "B", pageSeconds: 120, kinds: ["snore", "airflow", "effort", "spo2", "pulse", "position"] },
  { name: "All channels", key: "C", pageSeconds: 30, kinds: null },
];

/** Each way from a channel's first scale: a factor of a thousand. */
const MOST_GAIN_STEPS = 18;

const Settings = z.object({
  version: z.literal(1),
  hidden: z.array(z.int()).describe("Indices of channels"),
  gainSteps: z.record(z.string(), z.int()).describe("By index of channel"),
  references: z.record(z.string(), z.int().nullable()).describe("By index of channel, the one to subtract"),
  bands: z.boolean(),
  mains: z.boolean(),
  isNegativeUp: z.boolean(),
  advances: z.boolean().describe("Whether staging an epoch moves on to the next"),
  showsNight: z.boolean(),
});
export type Settings = z.infer<typeof Settings>;

const DEFAULTS: Settings = {
  version: 1,
  hidden: [],
  gainSteps: {},
  references: {},
  bands: true,
  mains: false,
  isNegativeUp: false,
  advances: true,
  showsNight: true,
};

/** More lanes than this are too low to read on a laptop. */
const MOST_LANES_AT_FIRST = 20;

/** The channels that a crowded montage opens without: those of no known kind. */
function surplusOf(channels: ViewChannel[]): number[] {
  const unknown = channels.filter(({ kind }) => kind === "other");
  const isCrowded = channels.length > MOST_LANES_AT_FIRST && unknown.length < channels.length;
  return isCrowded ? unknown.map(({ index }) => index) : [];
}

/** Which channels are shown, and how. It is kept for the montage, so that a lab's next night opens alike. */
export class Display {
  readonly channels: ViewChannel[];
  readonly #scales: Map<number, Scale>;
  readonly #key: string;
  readonly #settings = signal(DEFAULTS);
  readonly #hidden = computed(() => this.#settings.value.hidden);
  readonly #references = computed(() => this.#settings.value.references);
  readonly #bands = computed(() => this.#settings.value.bands);
  readonly #mains = computed(() => this.#settings.value.mains);

  readonly shown = computed(() => this.channels.filter(({ index }) => !this.#hidden.value.includes(index)));
  readonly filters = computed<DisplayFilters>(() => ({ bands: this.#bands.value, mains: this.#mains.value }));
  readonly references = computed<References>(() => {
    const chosen = Object.entries(this.#references.value);
    return Object.fromEntries(chosen.map(([own, other]) => [own, this.channels.find(({ index }) => index === other)]));
  });
  /** The channel that the keys for gain act on. With none, they act on every waveform. */
  readonly chosen = signal<ViewChannel | null>(null);

  constructor({ channels, scales, montageId }: Survey) {
    this.channels = channels;
    this.#scales = new Map(channels.map(({ index }, i) => [index, scales[i]]));
    this.#key = `sleepgate-display-${montageId}`;
    this.#settings.value = readStored(this.#key, Settings) ?? { ...DEFAULTS, hidden: surplusOf(channels) };
  }

  get settings(): Settings {
    return this.#settings.value;
  }

  change(change: Partial<Settings>): void {
    this.#settings.value = { ...this.settings, ...change };
    if (this.chosen.value && !this.shown.value.includes(this.chosen.value)) this.chosen.value = null;
    store(this.#key, this.settings);
  }

  channelsOf({ kinds }: Preset): ViewChannel[] {
    return this.channels.filter(({ kind }) => kinds?.includes(kind) ?? true);
  }

  show(channels: ViewChannel[]): void {
    this.change({ hidden: this.channels.filter((channel) => !channels.includes(channel)).map(({ index }) => index) });
  }

  scaleOf({ index }: ViewChannel): Scale {
    const { bar = 1, top = null } = this.#scales.get(index) ?? {};
    return { bar: stepScale(bar, -(this.settings.gainSteps[index] ?? 0)), top };
  }

  changeGain(channels: ViewChannel[], steps: number): void {
    const gainSteps = { ...this.settings.gainSteps };
    for (const { index } of channels) {
      gainSteps[index] = Math.max(-MOST_GAIN_STEPS, Math.min(MOST_GAIN_STEPS, (gainSteps[index] ?? 0) + steps));
    }
    this.change({ gainSteps });
  }
}
