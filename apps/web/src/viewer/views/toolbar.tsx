import type { ComponentChildren, VNode } from "preact";
import { applyPreset } from "../actions/adjust.ts";
import { stepHistory } from "../actions/correct.ts";
import { saveScoring } from "../actions/save.ts";
import { PAGE_LENGTHS_SECONDS } from "../state/cursor.ts";
import { PRESETS } from "../state/display.ts";
import type { ReviewProps } from "../state/review.ts";
import { formatPageLength } from "../wording.ts";
import { ChannelList } from "./channel-list.tsx";
import { DisplayMenu, Menu, Setting } from "./menus.tsx";

export function Toolbar({ review, children }: ReviewProps & { children: ComponentChildren }): VNode {
  const { night, corrections, dialog } = review;
  function showKeys(): void {
    dialog.value = "keys";
  }
  return (
    <header>
      {children}
      <h1>
        <bdi>{night.name}</bdi>
      </h1>
      <Presets review={review} />
      <PageLength review={review} />
      <Menu name="Channels">
        <ChannelList review={review} />
      </Menu>
      <DisplayMenu review={review} />
      <Setting review={review} name="bands" label="AASM filters" />
      <div class="joined">
        <button
          type="button"
          title="Ctrl+Z"
          aria-disabled={corrections.count.value === 0}
          onClick={() => stepHistory(review, -1)}
        >
          Undo
        </button>
        <button
          type="button"
          title="Ctrl+Y"
          aria-disabled={!corrections.canRedo.value}
          onClick={() => stepHistory(review, 1)}
        >
          Redo
        </button>
      </div>
      <button type="button" class="primary" title="Ctrl+S" onClick={() => saveScoring(review)}>
        Save
      </button>
      <button type="button" title="?" onClick={showKeys}>
        Keys
      </button>
    </header>
  );
}

function Presets({ review }: ReviewProps): VNode {
  const { display } = review;
  const shown = display.shown.value;
  return (
    <div class="joined">
      {PRESETS.map((preset) => {
        const channels = display.channelsOf(preset);
        const isShown = channels.length === shown.length && channels.every((channel) => shown.includes(channel));
        return (
          <button
            key={preset.key}
            type="button"
            title={preset.key}
            aria-pressed={isShown}
            onClick={() => applyPreset(review, preset)}
          >
            {preset.name}
          </button>
        );
      })}
    </div>
  );
}

function PageLength({ review: { cursor } }: ReviewProps): VNode {
  return (
    <select
      aria-label="Page length"
      value={cursor.pageSeconds.value}
      onChange={({ currentTarget }) => cursor.setPageSeconds(PAGE_LENGTHS_SECONDS[currentTarget.selectedIndex])}
    >
      {PAGE_LENGTHS_SECONDS.map((seconds) => (
        <option key={seconds} value={seconds}>
          {formatPageLength(seconds)}
        </option>
      ))}
    </select>
  );
}
