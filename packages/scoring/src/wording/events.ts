import type { ScoredEventType } from "@sleepgate/schemas";
import { withoutDetails } from "./details.ts";
import { anyOf, lookUp, spellingOf, whole } from "./spelling.ts";

const APNEA = `(?:sleep|schlaf)?${anyOf("apno?ea", "apnoe", "apnee")}`;
const HYPOPNEA = anyOf("hypo?pno?ea", "hypopnoe", "hypopnee", "h?ipopnea", "hypo?");
const OBSTRUCTIVE = anyOf("obs(?:tr?)?", "obstru[ck]t(?:ive?|iva|ion)?", "ostruttiva");
const CENTRAL = anyOf("[cz]entr?", "[cz]entrale?");
const MIXED = anyOf("mix(?:ed)?", "gemischte?", "mixt[ea]", "mista");
const ANY_KIND = anyOf(OBSTRUCTIVE, CENTRAL, MIXED);
const AROUSAL = anyOf("arousal", "weckreaktion", "micro(?:r?eveil|despertar|risveglio)");
const DESATURATION = anyOf("desat(?:uration|uracion|urazione)?", "(?:ent|de)sa?e?ttigung");
const OXYGEN = anyOf(
  "s[pa]o2",
  "o2",
  "(?:hemoglobin)?oxygen",
  "sauerstoff",
  "(?:en|de|di)(?:oxygene|oxigeno|ossigeno|o2)",
);
const SIDE = anyOf("left|right|both|l|r|b", "links|rechts", "gauche|droite?", "izquierda|derecha", "sinistra|destra");
const LIMB_MOVEMENT = anyOf(
  `(?:periodic|isolated|respiratoryrelated)?(?:${SIDE}lower)?(?:limb|leg)(?:movement|mvt)|p?lm|plm(?:rr)?lm|rrlm`,
  "[pi]marker|lm(?:resp|bodyposition)",
  "(?:periodische)?beinbewegung",
  "mj|mpj|mouvement(?:periodique)?des?(?:la)?jambes?",
  "movimiento(?:periodico)?de(?:las?)?piernas?",
  "movimento(?:periodico)?(?:dell[ae]|di)?gamb[ae]",
);
const AROUSAL_CAUSE = anyOf(
  "eeg|emg|sleep|asda|micro|mikro|cortical|external|internal|spontaneous|spontane?[rs]?|spont?",
  "resp(?:iratory|iratorische[rs]?)?|apnea|hypopnea|flowlimitation|flusslimitation(?:en)?|herzfrequenz|desat|spo2|cardiac|heartrate",
  "p?lm[lrb]?|limb|leg|snor(?:e|ing)|schnarch(?:en)?",
);
/** What follows the word in a summary's heading, or names an arousal of the pulse alone. */
const NO_AROUSAL = anyOf("s$", "s?(?:index|count|total|per)", "s(?:noted|seen|with)", ".*autonom");
/** As in "Hypopnea w/ Arousal": what comes with an event has a row of its own. */
const WITH = `(?:(?:w|with)${anyOf(AROUSAL, DESATURATION, "respiratory")})?`;

/** "Central apnea" or "Apnée centrale"; Noxturnal's "A. Central"; UCDDB's "APNEA-C"; or "CA". */
const apneaOf = (kind: string, letter: string): string =>
  anyOf(`${kind}${APNEA}`, `(?:${APNEA}|a)${kind}`, `${APNEA}${letter}`, `${letter}a`) + WITH;

/** Whole texts only, so that a technician's "no apnea seen" is not an event. Only an arousal may go on as it likes. */
const EVENT_WORDS: [ScoredEventType, RegExp][] = [
  ["obstructive-apnea", whole(apneaOf(OBSTRUCTIVE, "o"))],
  ["central-apnea", whole(apneaOf(CENTRAL, "c"), `clearairway(?:${APNEA})?`)],
  // "MA" is also a micro-arousal.
  ["mixed-apnea", whole(`(?!ma$)${apneaOf(MIXED, "m")}`)],
  ["apnea", whole(`(?:unclassified)?${APNEA}(?:unclassified)?${WITH}`)],
  ["hypopnea", whole(`${ANY_KIND}?${HYPOPNEA}(?:${ANY_KIND}|[ocm34])?${WITH}`, `h${ANY_KIND}`)],
  ["rera", whole("(?:resp)?rera|respiratoryeffortrelatedarousal(?:rera)?")],
  ["arousal", whole(`${AROUSAL_CAUSE}?${AROUSAL}(?!${NO_AROUSAL}).*`)],
  ["desaturation", whole(`(?:relative)?${OXYGEN}?${DESATURATION}${OXYGEN}?(?:relative)?${WITH}`)],
  [
    "limb-movement",
    whole(`${SIDE}?${LIMB_MOVEMENT}(?:${SIDE}|isolated|periodic)?${WITH}`, `(?:left|right|both)legs?${WITH}`),
  ],
];

export function eventOf(text: string): ScoredEventType | null {
  const named = (name: string | null): ScoredEventType | null =>
    name === null ? null : lookUp(EVENT_WORDS, spellingOf(name).replace(/^resp(iratory)?event/, ""));
  return named(text) ?? named(withoutDetails(text));
}

const SPINDLE = whole(
  "(?:fast|slow)?(?:sleep)?spindles?(?:fast|slow)?",
  "(?:schlaf)?spindeln?",
  "fuseaux?(?:d[eu]sommeil)?",
  "husos?(?:del?sueno)?",
  "fus[oi]delsonno",
);

export const isSpindle = (text: string): boolean => SPINDLE.test(spellingOf(text));

const LIGHTS = anyOf("lights?", "licht", "lumieres?", "luces|luz", "luc[ei]");
const LIGHTS_WORDS: ["off" | "on", RegExp][] = [
  [
    "off",
    whole(
      LIGHTS + anyOf("off|out", "aus", "eteintes?", "apagadas?", "spent[ae]"),
      "extinctiondeslumieres|beginningoftimeinbed",
    ),
  ],
  [
    "on",
    whole(
      LIGHTS + anyOf("on", "an|ein", "allumees?", "encendidas?", "acces[ae]"),
      "allumagedeslumieres|endoftimeinbed",
    ),
  ],
];

export function lightsOf(text: string): "off" | "on" | null {
  return lookUp(LIGHTS_WORDS, spellingOf(text));
}
