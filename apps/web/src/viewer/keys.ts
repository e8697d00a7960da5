// The keys. The list that ? shows is made from this table.
import type { Direction } from "@sleepgate/review";
import type { Stage } from "@sleepgate/schemas";
import { applyPreset, changeGain, changePageLength, chooseChannel, toggleFilters } from "./actions/adjust.ts";
import { addEvent, cycleEventType, deleteEvent, moveEventEdge, setStage, stepHistory } from "./actions/correct.ts";
import { goToDisagreement, goToEvent, goToUncertain } from "./actions/move.ts";
import { saveScoring } from "./actions/save.ts";
import { PRESETS } from "./state/display.ts";
import type { Review } from "./state/review.ts";

type Action = (review: Review) => unknown;

export interface Shortcut {
  does: string;
  /** By the key's name, as `nameOfKey` gives it. */
  actions: Record<string, Action>;
}

export const GO_TO_FIELD_ID = "go-to";

const EDGE_STEP_SECONDS = 0.5;
const SLIDE_SHARE = 1 / 6;

function keys(does: string, names: string[], action: Action): Shortcut {
  return { does, actions: Object.fromEntries(names.map((name) => [name, action])) };
}

/** The first key is given 1, and the second −1. */
function pair(does: string, [first, second]: string[], action: (review: Review, way: Direction) => void): Shortcut {
  return { does, actions: { [first]: (review) => action(review, 1), [second]: (review) => action(review, -1) } };
}

const stageKeys = (does: string, names: string[], stage: Stage | null): Shortcut =>
  keys(does, names, (review) => setStage(review, stage));

export const SHORTCUTS: Record<string, Shortcut[]> = {
  Move: [
    keys("Next page", ["→", "PageDown"], ({ cursor }) => cursor.turnPage(1)),
    keys("Previous page", ["←", "PageUp"], ({ cursor }) => cursor.turnPage(-1)),
    pair("Slide the page on, back", ["Shift+→", "Shift+←"], ({ cursor }, way) =>
      cursor.slide(way * Math.round(SLIDE_SHARE * cursor.pageSeconds.value)),
    ),
    pair("Next, previous epoch", [".", ","], ({ cursor }, way) => cursor.goToEpoch(cursor.epoch.value + way)),
    pair("Last, first epoch", ["End", "Home"], ({ cursor }, way) => cursor.goToEpoch(way * cursor.grid.count)),
    pair("Next, previous event", ["E", "Shift+E"], goToEvent),
    pair("Next, previous disagreement with the lab", ["D", "Shift+D"], goToDisagreement),
    pair("Next, previous uncertain epoch", ["U", "Shift+U"], goToUncertain),
    keys("Go to an epoch or a time", ["G"], () => document.getElementById(GO_TO_FIELD_ID)?.focus()),
  ],
  Stages: [
    stageKeys("Wake", ["0", "W"], "W"),
    stageKeys("N1", ["1"], "N1"),
    stageKeys("N2", ["2"], "N2"),
    stageKeys("N3", ["3"], "N3"),
    stageKeys("REM", ["5", "R"], "REM"),
    stageKeys("Unscored", ["9", "X"], null),
  ],
  Events: [
    keys("Add an event, or accept the chosen one", ["A"], addEvent),
    pair("Next, previous type", ["T", "Shift+T"], cycleEventType),
    pair("End later, earlier", ["]", "["], (review, way) => moveEventEdge(review, "end", way * EDGE_STEP_SECONDS)),
    pair("Start later, earlier", ["}", "{"], (review, way) => moveEventEdge(review, "start", way * EDGE_STEP_SECONDS)),
    keys("Delete the event", ["Delete", "Backspace"], deleteEvent),
    keys("Let go of the event and the channel", ["Escape"], ({ cursor, display }) => {
      cursor.event.value = null;
      display.chosen.value = null;
    }),
  ],
  Display: [
    pair("Longer, shorter page", ["-", "+"], changePageLength),
    pair("More, less gain", ["↑", "↓"], changeGain),
    pair("Choose the channel below, above", ["Shift+↓", "Shift+↑"], chooseChannel),
    ...PRESETS.map((preset) => keys(`Preset: ${preset.name}`, [preset.key], (review) => applyPreset(review, preset))),
    keys("Filters on or off", ["F"], toggleFilters),
    keys("Show or hide the whole night", ["N"], ({ display }) =>
      display.change({ showsNight: !display.settings.showsNight }),
    ),
  ],
  General: [
    keys("Undo", ["Ctrl+Z"], (review) => stepHistory(review, -1)),
    keys("Redo", ["Ctrl+Y", "Ctrl+Shift+Z"], (review) => stepHistory(review, 1)),
    keys("Save the scoring", ["Ctrl+S"], saveScoring),
    keys("This list", ["?"], ({ dialog }) => {
      dialog.value = "keys";
    }),
  ],
};

const ACTIONS = new Map(
  Object.values(SHORTCUTS)
    .flat()
    .flatMap(({ actions }) => Object.entries(actions)),
);
// Some programs mean REM by 4, and others deep sleep.
ACTIONS.set("4", ({ status }) => {
  status.value = "4 stages nothing. Press 3 for N3, or 5 for REM.";
});

const KEY_NAMES: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", "=": "+" };

/** Such as "Ctrl+Shift+Z". ⌘ counts as Ctrl. A digit or a sign is the same key, whether or not it takes Shift or AltGr. */
function nameOfKey(event: KeyboardEvent): string {
  const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
  const isSign = key.length === 1 && !/\p{L}/u.test(key);
  const isTypedWithAlt = isSign && (event.getModifierState("AltGraph") || (altKey && /[[\]{}]/.test(key)));
  const modifiers = [
    (ctrlKey || metaKey) && !isTypedWithAlt && "Ctrl",
    altKey && !isTypedWithAlt && "Alt",
    shiftKey && !isSign && "Shift",
  ];
  return [...modifiers.filter(Boolean), KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key)].join("+");
}

/** A field keeps its keys, and a list those that move through it. */
function isForControl(target: EventTarget | null, name: string): boolean {
  if (target instanceof HTMLInputElement && target.type !== "checkbox") return name !== "Ctrl+S";
  if (target instanceof HTMLSelectElement) return /^(↑|↓|Home|End|Escape)$/.test(name);
  return false;
}

export function handleKey(review: Review, event: KeyboardEvent): void {
  const name = nameOfKey(event);
  const action = ACTIONS.get(name);
  const isCovered = document.querySelector("dialog[open], :popover-open") !== null;
  if (!action || isCovered || isForControl(event.target, name)) return;
  event.preventDefault();
  // A value that is being typed is committed before it is saved.
  if (name === "Ctrl+S" && event.target instanceof HTMLInputElement) event.target.blur();
  action(review);
}
