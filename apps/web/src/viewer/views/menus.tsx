import { formatRate, KIND_NAMES } from "@sleepgate/report";
import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import type { ReviewProps } from "../state/review.ts";
import { formatBand } from "../wording.ts";

function Menu({ name, children }: { name: string; children: ComponentChildren }): VNode {
  const id = useId();
  return (
    <>
      <button type="button" popovertarget={id}>
        {name}
      </button>
      <fieldset id={id} popover="auto" class="menu" aria-label={name}>
        {children}
      </fieldset>
    </>
  );
}

export function ChannelMenu({ review: { display } }: ReviewProps): VNode {
  const shown = display.shown.value;
  return (
    <Menu name="Channels">
      {display.channels.map((channel) => {
        const others = shown.filter((other) => other !== channel);
        const isShown = others.length < shown.length;
        return (
          <label key={channel.index} class="check">
            <input
              type="checkbox"
              checked={isShown}
              onChange={() => display.show(isShown ? others : [...others, channel])}
            />
            <bdi>{channel.label}</bdi>
            <small>
              {KIND_NAMES[channel.kind]} · {formatRate(channel.rateHz)} · {formatBand(channel.band)}
            </small>
          </label>
        );
      })}
    </Menu>
  );
}

export function DisplayMenu({ review }: ReviewProps): VNode {
  return (
    <Menu name="Display">
      <Setting review={review} name="showsNight" label="Show the whole night" />
      <Setting review={review} name="mains" label="Remove mains hum where it was found" />
      <Setting review={review} name="isNegativeUp" label="Negative up, for EEG and EOG" />
      <Setting review={review} name="advances" label="Move on after staging an epoch" />
      <button type="button" onClick={() => review.display.change({ gainSteps: {} })}>
        Reset every gain
      </button>
    </Menu>
  );
}

interface SettingProps extends ReviewProps {
  name: "bands" | "mains" | "isNegativeUp" | "advances" | "showsNight";
  label: string;
}

export function Setting({ review: { display }, name, label }: SettingProps): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={display.settings[name]}
        onChange={({ currentTarget }) => display.change({ [name]: currentTarget.checked })}
      />
      {label}
    </label>
  );
}
