import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { ReviewProps } from "../state/review.ts";

/** Its contents are made only while it is open, since a large montage has thousands of choices. */
export function Menu({ name, children }: { name: string; children: ComponentChildren }): VNode {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" popovertarget={id}>
        {name}
      </button>
      <fieldset
        id={id}
        popover="auto"
        class="menu"
        aria-label={name}
        onBeforeToggle={({ newState }) => setOpen(newState === "open")}
      >
        {isOpen && children}
      </fieldset>
    </>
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
