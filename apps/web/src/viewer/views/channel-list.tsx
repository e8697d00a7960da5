import { formatRate, KIND_NAMES } from "@sleepgate/report";
import { possibleReferences, type ViewChannel } from "@sleepgate/review";
import type { ComponentChildren, VNode } from "preact";
import type { ReviewProps } from "../state/review.ts";
import { formatBand } from "../wording.ts";

/** Every channel, with the choices of whether to show it and what to subtract from it. */
export function ChannelList({ review }: ReviewProps): VNode {
  const { display } = review;
  const shown = display.shown.value;
  function toggle(channel: ViewChannel): void {
    display.show(shown.includes(channel) ? shown.filter((other) => other !== channel) : [...shown, channel]);
  }
  return (
    <table>
      <thead>
        <tr>
          {["Channel", "Kind", "Rate", "AASM filter", "Subtract"].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {display.channels.map((channel) => (
          <tr key={channel.index}>
            <th scope="row">
              <label class="check">
                <input type="checkbox" checked={shown.includes(channel)} onChange={() => toggle(channel)} />
                <bdi>{channel.label}</bdi>
              </label>
            </th>
            <td>{KIND_NAMES[channel.kind]}</td>
            <td>{formatRate(channel.rateHz)}</td>
            <td>{formatBand(channel.band)}</td>
            <td>
              <ReferenceChoice review={review} channel={channel} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ReferenceChoice({ review: { display }, channel }: ReviewProps & { channel: ViewChannel }): ComponentChildren {
  const { references } = display.settings;
  const choices = possibleReferences(channel, display.channels);
  function onChange({ currentTarget: { value } }: { currentTarget: HTMLSelectElement }): void {
    display.change({ references: { ...references, [channel.index]: value === "" ? null : Number(value) } });
  }
  return (
    choices.length > 0 && (
      <select aria-label={`Subtract from ${channel.label}`} value={references[channel.index] ?? ""} onChange={onChange}>
        <option value="">Nothing</option>
        {choices.map(({ index, label }) => (
          <option key={index} value={index}>
            {label}
          </option>
        ))}
      </select>
    )
  );
}
