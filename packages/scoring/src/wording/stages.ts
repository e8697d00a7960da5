import type { Stage } from "@sleepgate/schemas";
import { anyOf, lookUp, spellingOf, whole } from "./spelling.ts";

/** "unclear" is sleep that is none of the five stages, such as NREM or light sleep. It counts as unscored. */
export type StageWord = Stage | "unscored" | "unclear";

export const isScored = (stage: StageWord): stage is Stage => stage !== "unscored" && stage !== "unclear";

// Here and in the other lists, the languages come in the order English, German, French, Spanish, Italian.
const STAGE = anyOf("stage", "stadium", "stade", "estadio|etapa|fase", "stadio");
const SLEEP = anyOf("sleep", "schlaf", "(?:de)?sommeil", "(?:del?)?sueno", "(?:del|di)?sonno");
const FILLER = new RegExp(anyOf(STAGE, SLEEP, "epoch", "state"), "g");
const NON_REM = anyOf("n", "s", "nr", "(?:nrem|nonrem|norem|nonrapideyemovement)n?");

const STAGE_WORDS: [StageWord, RegExp][] = [
  ["W", whole("w|wk|a?wake|awa|wakefulness|s?0", "wach(?:zustand)?", "eveil|veille", "vigilia|despierto", "s?veglia")],
  ["N1", whole(`${NON_REM}?(?:1|i)`)],
  ["N2", whole(`${NON_REM}?(?:2|ii)`)],
  [
    "N3",
    whole(`${NON_REM}?(?:3|4|34|iii|iv)`, "n3n4|s3s4|sws|slowwave|deep", "tief", "(?:lent)?profond", "prof[ou]ndo"),
  ],
  ["REM", whole("r|rem|5|rapideyemovement|paradoxical", "paradoxal", "mor|paradojico", "paradosso")],
  ["unclear", whole("n|nr|nrem|nonrem|light|transitional|active|quiet", "leicht", "leger", "ligero", "leggero")],
  [
    "unscored",
    whole(
      "\\?+|[6-9]|u|uns|ns|no|l|(?:un|not)(?:scored|staged|d)|unscorable|unknown|undefined|indeterminate|missing",
      "unbekannt|unbewertet|nichtbewertet",
      "inconnu|nonscore|indetermine",
      "desconocido|sin(?:puntuar|clasificar)",
      "sconosciuto|nonclassificato",
      "m|mt|mvt|movement(?:time)?|bewegung(?:szeit)?|mouvement|movimi?ento",
      "a|art|art[ei]fa[ck]to?|artefatto",
    ),
  ],
];

/** R&K's or the AASM's name for a stage. A bare number is not a name, since programs number stages differently. */
export function stageOf(text: string): StageWord | null {
  const spelling = spellingOf(text);
  if (/^\d*$/.test(spelling)) return null;
  const name = spelling.replace(FILLER, "");
  // "Light" and "Active" say nothing of sleep unless they stand beside the word.
  if (name === spelling && /^(light|active|quiet)$/.test(name)) return null;
  return lookUp(STAGE_WORDS, name);
}

const STAGE_WORDING = new RegExp(`${STAGE}|movementtime`);

/** Whether a stage's name says that it is one, as "Sleep stage W" and "SLEEP-S0" do and a remark's "awake" does not. */
export function isWordedAsStage(text: string): boolean {
  return STAGE_WORDING.test(spellingOf(text)) || /^sleep[-_]/i.test(text);
}
