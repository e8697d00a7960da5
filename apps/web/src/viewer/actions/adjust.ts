// Changing how the signals are shown. None of this touches the scoring.
import { batch } from "@preact/signals";
import type { Direction } from "@sleepgate/review";
import { PAGE_LENGTHS_SECONDS } from "../state/cursor.ts";
import type { Preset } from "../state/display.ts";
import type { Review } from "../state/review.ts";
import { formatPageLength, formatValue } from "../wording.ts";

export function applyPreset({ display, cursor, status }: Review, preset: Preset): void {
  const channels = display.channelsOf(preset);
  if (channels.length === 0) {
    status.value = `The recording has no channels for ${preset.name.toLowerCase()}.`;
    return;
  }
  batch(() => {
    display.show(channels);
    cursor.setPageSeconds(preset.pageSeconds);
    status.value = `${preset.name}, ${formatPageLength(preset.pageSeconds)} to a page.`;
  });
}

/** 1 makes the page longer. */
export function changePageLength({ cursor, status }: Review, direction: Direction): void {
  const current = cursor.pageSeconds.value;
  const seconds = PAGE_LENGTHS_SECONDS[PAGE_LENGTHS_SECONDS.indexOf(current) + direction] ?? current;
  cursor.setPageSeconds(seconds);
  status.value = `${formatPageLength(seconds)} to a page.`;
}

/** 1 chooses the channel below. Past either end, none is chosen. */
export function chooseChannel({ display, status }: Review, direction: Direction): void {
  const choices = [null, ...display.shown.value];
  const channel = choices.at((choices.indexOf(display.chosen.value) + direction) % choices.length) ?? null;
  display.chosen.value = channel;
  status.value = channel ? `Channel ${channel.label}.` : "No channel is chosen.";
}

/** With no channel, of every waveform. */
export function changeGain({ display, status }: Review, direction: Direction, channel = display.chosen.value): void {
  const waveforms = display.shown.value.filter((shown) => display.scaleOf(shown).top === null);
  display.changeGain(channel ? [channel] : waveforms, direction);
  status.value = channel
    ? `The scale bar of ${channel.label} is ${formatValue(display.scaleOf(channel).bar, channel.unit)}.`
    : `Gain ${direction === 1 ? "raised" : "lowered"} on every waveform. Choose a channel to change it alone.`;
}

export function toggleFilters({ display, status }: Review): void {
  display.change({ bands: !display.settings.bands });
  status.value = `The AASM’s filters are ${display.settings.bands ? "on" : "off"}.`;
}
