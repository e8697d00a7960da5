import { InputError, parseClock, type Start } from "@sleepgate/edf-core";
import { EPOCH_SECONDS, type ScoringDoubt } from "@sleepgate/schemas";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { parseSmallNumber } from "../text/numbers.ts";
import { quote } from "../text/table.ts";
import type { Marks } from "./marks.ts";
import { numberedStages, type ScoringOptions } from "./options.ts";
import { isScored, stageOf } from "./wording/index.ts";

/** Every element is parsed as a list under its name in lower case, and a leaf is its text. */
type Element = string | { [name: string]: Element[] };

function children(parent: Element | undefined, name: string): Element[] {
  return (typeof parent === "object" && parent[name]) || [];
}

function textOf(parent: Element | undefined, name: string): string {
  const [child] = children(parent, name);
  return typeof child === "string" ? child : "";
}

function numberOf(text: string, what: string): number {
  const value = parseSmallNumber(text);
  if (Number.isFinite(value) && (value >= 0 || what !== "Duration")) return value;
  throw new InputError("bad-scoring", `The scoring has ${quote(text)} as a ${what}. Export it again.`);
}

function parse(text: string): Element {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    throw new InputError("bad-scoring", `The XML is cut short or damaged (line ${verdict.err.line}). Export it again.`);
  }
  const parser = new XMLParser({
    processEntities: false,
    parseTagValue: false,
    removeNSPrefix: true,
    transformTagName: (name) => name.toLowerCase(),
    isArray: () => true,
  });
  try {
    return parser.parse(text);
  } catch (cause) {
    const message = "The XML has declarations or nesting that no scoring file has. Export it again.";
    throw new InputError("bad-scoring", message, { cause });
  }
}

/** NSRR's dates are stand-ins, so only the time of day is kept. */
function startOf(events: Element[]): Start | undefined {
  const marker = events.find((event) => /^recording start time/i.test(textOf(event, "eventconcept")));
  const clock = textOf(marker, "clocktime").split(/\s+/).at(-1) ?? "";
  const seconds = parseClock(clock.replaceAll(".", ":"));
  return seconds === null ? undefined : { date: null, seconds };
}

/** NSRR's `PSGAnnotation` or Compumedics Profusion's `CMPStudyConfig`. Null for any other XML. */
export function readXml(text: string, options: ScoringOptions): (Marks & { format: "nsrr" | "profusion" }) | null {
  if (!/<(\w+:)?(PSGAnnotation|CMPStudyConfig)\b/i.test(text)) return null;
  const document = parse(text.trim());
  const [nsrr] = children(document, "psgannotation");
  const root = nsrr ?? children(document, "cmpstudyconfig")[0];
  const events = children(root, "scoredevents").flatMap((list) => children(list, "scoredevent"));
  const notes = events.flatMap((event) => {
    const name = textOf(event, "eventconcept") || textOf(event, "name");
    if (/^recording start time/i.test(name)) return [];
    const duration = numberOf(textOf(event, "duration") || "0", "Duration");
    // NSRR's cohorts use this tag for hypopneas in which the flow falls by more than half.
    const isHypopnea = /^unsure/i.test(name) && /^respiratory/i.test(textOf(event, "eventtype"));
    return [{ onset: numberOf(textOf(event, "start"), "Start"), duration, text: isHypopnea ? "Hypopnea" : name }];
  });
  if (nsrr) {
    const stages = notes.flatMap(({ text, ...span }) => {
      const stage = stageOf(text);
      return stage && isScored(stage) ? [{ stage, ...span }] : [];
    });
    return { format: "nsrr", stages, notes, start: startOf(events) };
  }
  const duration = numberOf(textOf(root, "epochlength") || `${options.epochSeconds ?? EPOCH_SECONDS}`, "Duration");
  const meaningOf = numberedStages([], options.stageNumbers ?? "rk", new Set<ScoringDoubt>());
  const stages = children(children(root, "sleepstages")[0], "sleepstage").map((code, epoch) => ({
    stage: stageOf(`${code}`) ?? meaningOf(numberOf(`${code}` || "9", "SleepStage")),
    onset: epoch * duration,
    duration,
  }));
  return { format: "profusion", stages, notes };
}
