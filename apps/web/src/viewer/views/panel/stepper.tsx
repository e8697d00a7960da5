import type { Direction } from "@sleepgate/review";
import type { ComponentChildren, VNode } from "preact";

interface StepperProps {
  /** What the buttons go to, as in "Next event". */
  name: string;
  shortcut: string;
  onStep(direction: Direction): void;
  /** Shown in place of the name. */
  children?: ComponentChildren;
}

export function Stepper({ name, shortcut, onStep, children }: StepperProps): VNode {
  return (
    <div class="line">
      {children ?? <span class="sentence">{name}</span>}
      <div class="joined">
        <button type="button" aria-label={`Previous ${name}`} title={`Shift+${shortcut}`} onClick={() => onStep(-1)}>
          ‹
        </button>
        <button type="button" aria-label={`Next ${name}`} title={shortcut} onClick={() => onStep(1)}>
          ›
        </button>
      </div>
    </div>
  );
}
