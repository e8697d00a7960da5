// A table of nights is obeyed. What looks like a slip of whoever typed it is only pointed out.
import type { Warning } from "@sleepgate/schemas";
import { quote } from "@sleepgate/tables";
import { hasScoringEnding } from "../names.ts";
import type { TableNight } from "./row.ts";

/** Scorings under another heading would only pass through. */
function unreadScoringWarnings(nights: TableNight[]): Warning[] {
  if (nights.some(({ scorings }) => scorings.length > 0)) return [];
  const holdsFiles = (heading: string): boolean => nights.some(({ columns }) => hasScoringEnding(columns[heading]));
  const heading = Object.keys(nights[0].columns).find(holdsFiles);
  if (heading === undefined) return [];
  const message = `The column ${quote(heading)} names files, which were not read. If they are the nights' scorings, call it "scoring".`;
  return [{ code: "unread-scorings", message }];
}

/** As when a cell was filled down. The halves of one recording rightly share theirs. */
function sharedScoringWarnings(nights: TableNight[]): Warning[] {
  const firstUsers = new Map<string, TableNight>();
  for (const night of nights) {
    for (const scoring of night.scorings) {
      const first = firstUsers.get(scoring) ?? night;
      firstUsers.set(scoring, first);
      if (first.recordings[0] === night.recordings[0]) continue;
      const message = `Lines ${first.line} and ${night.line} give one scoring to two recordings. Check that it belongs to both.`;
      return [{ code: "shared-scoring", message }];
    }
  }
  return [];
}

export const slipWarnings = (nights: TableNight[]): Warning[] => [
  ...unreadScoringWarnings(nights),
  ...sharedScoringWarnings(nights),
];
