import type { Mark, Reader } from "../marks.ts";
import { isScored, stageOf } from "../wording/index.ts";
import { children, type Element, rootOf, secondsOf, textOf } from "./xml.ts";

/** Epochs, events and bookmarks all have a `<prefix>_start` and a `<prefix>_end`. */
function markOf(kind: Mark["kind"], label: string, element: Element, prefix: string): Mark {
  return { kind, label, onset: secondsOf(element, `${prefix}_start`), end: secondsOf(element, `${prefix}_end`) };
}

function marksOf(rater: Element | undefined): Mark[] {
  return [
    ...children(rater, "stages", "epoch").map((epoch) => markOf("stage", textOf(epoch, "stage"), epoch, "epoch")),
    ...children(rater, "events", "event_type").flatMap((type) =>
      children(type, "event").map((event) => markOf("event", textOf(type, "type"), event, "event")),
    ),
    ...children(rater, "bookmarks", "bookmark").map((bookmark) =>
      markOf("event", textOf(bookmark, "bookmark_name"), bookmark, "bookmark"),
    ),
  ];
}

const hasStaged = (rater: Element): boolean =>
  children(rater, "stages", "epoch").some((epoch) => isScored(stageOf(textOf(epoch, "stage")) ?? "unscored"));

/** Wonambi's XML, which may hold several raters. The first who has staged anything is read. */
export const wonambi: Reader = {
  format: "xml",
  program: "Wonambi",
  async read({ text }) {
    const raters = children((await rootOf(text, "annotations")) ?? undefined, "rater");
    if (raters.length === 0) return null;
    const [first = raters[0], ...others] = raters.filter(hasStaged);
    return { rows: marksOf(first), findings: { otherStagings: others.length } };
  },
};
