import { type Start, secondsBetween } from "@sleepgate/edf-core";
import type { Note, Restart } from "../format.ts";
import { parseDigitsStart, UNKNOWN_START } from "../moments.ts";
import { badHeader } from "../reading.ts";
import { fieldsOf, parseSections } from "./sections.ts";

export interface Markers {
  start: Start;
  notes: Note[];
  restarts: Restart[];
}

/** The amplifier's own markers. Their type stays in the text, so that the trigger "S  2" cannot pass for a stage. */
const TRIGGER = /^(stimulus|response|syncstatus|optic|toggle|dc correction)$/i;

function textOfMarker(type: string, description: string): string {
  if (!description) return type;
  if (TRIGGER.test(type)) return `${type}/${description}`;
  return /stage/i.test(type) && !/stage/i.test(description) ? `Sleep stage ${description}` : description;
}

/** A "New Segment" has the time at which the recorder was started, or started again. */
export function parseMarkers(text: string): Markers {
  const notes: Note[] = [];
  const segments: { frame: number; start: Start | null }[] = [];
  for (const [key, value] of parseSections(text).get("marker infos") ?? []) {
    if (!/^mk\d+$/.test(key)) continue;
    const [type, description = "", position = "", size = "", , date = ""] = fieldsOf(value);
    if (!/^\d+$/.test(position)) throw badHeader(`Marker ${key.slice(2, 12)} has no position.`);
    const frame = Math.max(0, Number(position) - 1);
    if (/^"?new\s+segment"?$/i.test(type)) segments.push({ frame, start: parseDigitsStart(date) });
    else
      notes.push({ frame, frameCount: Number(size) > 1 ? Number(size) : null, text: textOfMarker(type, description) });
  }
  const start = segments.find(({ frame }) => frame === 0)?.start;
  const restarts = segments
    .filter(({ frame }) => frame > 0)
    .map(({ frame, start: again }) => ({ frame, onsetSeconds: start && again ? secondsBetween(start, again) : null }));
  return { start: start ?? UNKNOWN_START, notes, restarts };
}
