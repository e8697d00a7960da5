import type { ChannelKind } from "@sleepgate/schemas";

/** A kind, or one of the sorts of `other` that are worth telling apart. */
export type Sort = ChannelKind | "impedance" | "status" | "derived" | "pleth";

/** Lower case, no accents, and one space wherever words, numbers or punctuation meet: "Chin2_L" is "chin 2 l". */
export function words(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])/g, " ")
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

export const anyOf = (...alternatives: string[]): RegExp => new RegExp(alternatives.join("|"));
export const word = (alternatives: string): string => `\\b(${alternatives})\\b`;

/** The 10-20 and 10-10 sites, the ears and the mastoids. A zero is often typed for the O. */
export const SITE = "((fp|af|fc|ft|cp|tp|po|[fctpoi]) ?(z|10|[1-9])|[am] ?[12]|0[12])";
const EYE = "(e ?[12]|[lr]oc)";
const REFERENCE = `( ?(${SITE}|${EYE}|ref|avg?|le|car|gnd|x|\\d))*`;
const PREFIX = "^((psg|pol|ch|hb) )?";

/**
 * The first rule that matches a label's words decides. They cover English, French, German, Spanish and Italian, and
 * use stems, since a label is cut at 16 characters.
 */
export const RULES: [Sort, RegExp][] = [
  ["impedance", anyOf("imped(?!ance (resp|pneu|thor))", word("impe?|ohm"), "widerst")],
  [
    "status",
    anyOf(
      "stat(us|e)?\\b",
      word("sta|etat|estado|crc|sqi|off|lead off"),
      "quali",
      "calid",
      "check",
      "batt",
      "marker",
      "\\btrig",
      "event",
      "valid",
      "artifact",
      "artefa",
      "confid",
    ),
  ],
  [
    "derived",
    anyOf(
      "\\b(resp\\w*|breath\\w*|atem|br) ?(rate|freq|frec)",
      "\\b(freq|frec|rate)\\w* (de )?resp",
      "flow ?lim|limitat|flatten|leak|fuite|fuga|lecka",
      "tid(al)? ?vol|tidal|min ?vent|ventila|\\b(ie)?ratio\\b",
      "phase|\\bhrv|variab|interval|\\bamp(l|\\b)|power|spectr|index|perfus|baseline",
      word("ptt|pwa|rr|r r|rri|ibi|rmi|pi|tv|vt"),
    ),
  ],
  [
    "other",
    anyOf(
      "co 2",
      "capno",
      "\\b(tc ?p|fi|et) ?o 2",
      "\\btemp(\\b|er)",
      "blood",
      "arteri",
      word("n?i?bp|abp|ph|eda|gsr"),
    ),
  ],
  [
    "pleth",
    anyOf(
      "^(?!.*(thor|abd|chest|resp|induct)).*pl(eth|esm|etis|th)",
      "ppg",
      "\\bbvp",
      "puls\\w* ?(wav|wel|kurv)",
      "ond[ae] (de )?p",
    ),
  ],
  [
    "snore",
    anyOf(
      "snor",
      "ronfl",
      "schnarch",
      "ronq",
      "russam",
      "\\bmi[ck]ro",
      "audio",
      "sound",
      "sonido",
      "nasal ?sn",
      word("mic|snr|son"),
    ),
  ],
  [
    "pulse",
    anyOf(
      "heart ?(rate|freq)",
      "herzf",
      "\\b(freq|frec)\\w* card",
      "^(?!.*(ox|sp ?o 2)).*(puls|pouls)",
      "puls\\w* ?rate",
      word("d?hr|h r|hrate|pr|bpm"),
      "^(hf|fc)$",
    ),
  ],
  [
    "spo2",
    anyOf(
      "s[ap] ?(o 2|02)",
      "\\bs ?o 2",
      "sat(ur|t?ig)",
      "saettig",
      "oxim|oxym|oxyg|oxig|sauerst",
      word("o?sat|sato"),
      "\\bo 2 (masimo|nonin|nellcor)",
    ),
  ],
  ["position", anyOf("posit|posic|postur|pos ?angle|lage\\b", word("b?pos|body ?pos|body"))],
  ["ecg", anyOf("e[ck]g", "cardio", "^(lead |ml ?)?(i{1,3}|av[lrf])$", "^(lead )?v [1-6]$")],
  [
    "eog",
    anyOf(
      "eog",
      "ocul|okul",
      "eyes?\\b",
      "\\bauge",
      word("oeil|yeux|ojos?"),
      `${PREFIX}(eeg )?${EYE}${REFERENCE}$`,
      "^[am] [12] e [12]$",
      word("[lr]oc"),
    ),
  ],
  [
    "emg",
    anyOf(
      "emg|myogra|miogra",
      "(?<!ma)chin|ment(on|al)|subm|kinn|milo|barbil|jaw|mass[ea]t|temporalis|scalen|intercost|diaphr",
      "leg(s?[lr]?\\b)|jamb|gamba|bein|pierna|tib|\\bplm|limb",
      "\\b[lr]?arms?[lr]?\\b|forearm|\\bbra(s|zo)|foot|feet|\\bpied|fuss|flexor|extensor|deltoid|should",
      word("[lr]at|[lr]ta|ta [lr]|mass|scm|sub[lr]|ic [12]"),
      "^[12] [2f]$", // Nox calls its chin electrodes 1, 2 and F.
    ),
  ],
  ["eeg", anyOf("eeg|encephal|encefal")],
  ["derived", anyOf("\\b(rip|x) ?flow")],
  [
    "effort",
    anyOf(
      "thor|torax|torac[ie]|chest|brust|pecho|poitr|rib ?cage",
      "abd|addom|bauch|ventre|belly",
      "effort|esfuerz|belt|sangle|gurt|banda|induct|o?esoph",
      word("tho|thx|rips?|x?sum|summe|somme|suma|pes|resp [ac]"),
    ),
  ],
  ["airflow", anyOf("flow|flux|fluss|flujo|debit|pneumo|ptaf")],
  // A machine's set pressure, as opposed to the pressure of the breath at the nose.
  ["derived", anyOf("pap\\b|\\bx?c?pap|mask|masq|\\bepr")],
  [
    "airflow",
    anyOf(
      "nas(al|e|or)|naso|nariz|\\bnez\\b|nose|oral|bucc?al|mund",
      "cann?ul|kanul|lunet|th?erm|\\bther\\b",
      "\\batem|atmung|breath|^new ?a|\\bair|\\bresp(ir|\\b)",
      "^n ?pres",
    ),
  ],
  ["eeg", anyOf(`${PREFIX}${SITE}${REFERENCE}$`)],
];
