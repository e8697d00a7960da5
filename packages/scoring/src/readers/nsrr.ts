import { EPOCH_SECONDS } from "@sleepgate/schemas";
import type { Mark, Reader } from "../marks.ts";
import { children, type Element, rootOf, secondsOf, textOf } from "./xml.ts";

const START_MARKER = /^recording start time/i;

const scoredEventsOf = (root: Element): Element[] => children(root, "scoredevents", "scoredevent");
const nameOf = (event: Element): string => textOf(event, "eventconcept") || textOf(event, "name");

function markOf(event: Element, kind: Mark["kind"]): Mark {
  const name = nameOf(event);
  // NSRR's cohorts use this tag for hypopneas in which the flow falls by more than half.
  const isHypopnea = /^unsure/i.test(name) && /^respiratory/i.test(textOf(event, "eventtype"));
  const label = isHypopnea ? "Hypopnea" : name;
  return { kind, label, onset: secondsOf(event, "start"), duration: secondsOf(event, "duration", 0) };
}

/** The National Sleep Research Resource's XML, in which stages are events too. */
export const nsrr: Reader = {
  format: "nsrr",
  program: "NSRR",
  async read({ text }) {
    const root = await rootOf(text, "PSGAnnotation");
    if (root === null) return null;
    const events = scoredEventsOf(root);
    const marker = events.find((event) => START_MARKER.test(nameOf(event)));
    // The dates are stand-ins, so only the time of day is kept. Midnight is one too.
    const clock = textOf(marker, "clocktime").split(/\s+/).at(-1) ?? "";
    return {
      rows: events.filter((event) => event !== marker).map((event) => markOf(event, "any")),
      start: /[1-9]/.test(clock) ? clock : undefined,
    };
  },
};

/** Compumedics Profusion's XML, which NSRR's is made from. It lists a number for each epoch. */
export const profusion: Reader = {
  format: "profusion",
  program: "Compumedics Profusion",
  async read({ text }) {
    const root = await rootOf(text, "CMPStudyConfig");
    if (root === null) return null;
    const duration = secondsOf(root, "epochlength", EPOCH_SECONDS);
    const stages = children(root, "sleepstages", "sleepstage").map(
      (code, epoch): Mark => ({ kind: "stage", label: textOf(code), onset: epoch * duration, duration }),
    );
    return { rows: [...stages, ...scoredEventsOf(root).map((event) => markOf(event, "event"))], numbering: "rk" };
  },
};
