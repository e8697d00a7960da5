// A night's files, opened: its recording as one, its scoring on that clock, and its options.
import { openRecordings, parseFile, type Recording } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { rolesFromChannels } from "@sleepgate/nights";
import { checkStudyLimits } from "@sleepgate/psg";
import { type AnalysisOptions, LIMITS, type Scoring } from "@sleepgate/schemas";
import { checkAnyFound, findNights } from "./find.ts";
import type { Found } from "./found.ts";
import { type ScoringChoices, scoringOfNight } from "./scorings.ts";
import type { Search } from "./search.ts";
import { Sidecars } from "./sidecars.ts";

type Warn = (message: string) => void;

export interface OpenNight extends Recording {
  readScoring(): Promise<Scoring | undefined>;
}

/** A night's own row comes before what was chosen for every night. */
export function optionsOfNight({ age, sex, from, to }: Found, shared: AnalysisOptions): AnalysisOptions {
  const own = Object.entries({ age, sex, from, to }).filter(([, value]) => value !== undefined);
  return { ...shared, ...Object.fromEntries(own) };
}

export async function openNight(found: Found, choices: ScoringChoices, sidecars: Sidecars): Promise<OpenNight> {
  const recording = await openRecordings(found.recordings, {
    maxSignals: LIMITS.signals,
    maxBytes: LIMITS.bytes,
    checkHeader: checkStudyLimits,
  });
  return { ...recording, readScoring: () => scoringOfNight(found, recording, choices, sidecars) };
}

/** The options, with the roles that a BIDS `channels.tsv` gives. */
export async function withChannels(
  options: AnalysisOptions,
  path: string | undefined,
  { edf }: Recording,
  warn: Warn,
): Promise<AnalysisOptions> {
  if (path === undefined) return options;
  const { roles, warnings } = await parseFile(path, (bytes) =>
    rolesFromChannels(bytes, edf.header.signals, options.roles),
  );
  for (const { message } of warnings) warn(`${path}: ${message}`);
  return Object.keys(roles).length > 0 ? { ...options, roles } : options;
}

/** Opens the one night that a search finds. */
export async function openOnlyNight(search: Search): Promise<{ found: Found; warnings: string[] } & OpenNight> {
  const sidecars = new Sidecars();
  const finds = await findNights(search, sidecars);
  checkAnyFound(finds, search.paths);
  const [found, second] = finds.nights;
  if (second) {
    const remedy = `Choose one by its id, as in --night ${JSON.stringify(found.id)}.`;
    throw new InputError("many-nights", `${search.paths.join(", ")} has ${finds.nights.length} nights. ${remedy}`);
  }
  return { found, warnings: finds.warnings, ...(await openNight(found, search.scorings, sidecars)) };
}
