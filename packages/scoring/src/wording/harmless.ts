import { anyOf, spellingOf } from "./spelling.ts";

/** What scorers and programs mark, and no figure of ours depends on. A label may go on after one of these. */
const HARMLESS = anyOf(
  // What --labels calls a label to pass over.
  "ignore",
  // Placeholders.
  "$|na$|nan$|null$|none$",
  // Breathing that is no apnea or hypopnea.
  "(?:single|nasal)?snor(?:e|ing)|schnarch|atemgera?e?usch|(?:trainde)?ronflement|ronquido|russamento",
  "flowlimit|flusslimit|limitation?d[eu]debit|limitaciondel?flujo|limitazionedi?e?l?flusso|flattening",
  "periodic(?:breathing|respiration)|(?:pb|cs)(?:event)?$|resp(?:breath|movement)|cheynestokes|(?:respiratory|respiration)?paradox|hypoventilation|(?:normal|invalid)?breath$",
  "absolutedesaturation",
  // The heart.
  "(?:sinus|narrowcomplex|widecomplex)?(?:tachy|brady|taqui|bradi|tachi)[ck]ard|rapide$|lent$|heartrate|longrr|ptt|arrhythmia",
  "asystol|pulsewave|plethysm|ekg|atrialfibrillation|autonom|.*arousalautonom",
  // The EEG's details.
  "m?cap(?:a[123]|$)|(?:sleep)?spindle|spindel|fuseau|kcomplex|kkomplex|slowwave$|rswa|bruxism|(?:alpha)?activit|aktivita?e?t|sloweyemovement",
  // Movements of the body, and series of the legs'.
  "bodyevent|ko?e?rperereignis|(?:body)?movement$|plms(?:eries)?$|alternatinglegmuscle",
  // Bad signals.
  "(?:signal|s[pa]o2|[et]+c?co2|respiratory|eeg|ecg|(?:proximal|distal)ph|bloodpressure|bodytemperature)?art[ei]fa[ckt]",
  "signalquality|invaliddata|baddata|channelfail|oximeterevent|disconnect|leak|reservedselection|(?:proximal|distal)ph$",
  // The running of the study.
  "(?:recording|analysis|study)(?:start|stop|end|resumed|paused)|(?:start|stop|end|beginning)(?:of)?(?:the)?(?:recording|analysis|study|measurement)",
  "(?:debut|fin)del(?:analyse|enregistrement)|analyse(?:start|beginn|ende)|(?:beginn|ende)der(?:messung|analyse)|(?:inicio|fin)delanalisis|(?:inizio|fine)analisi",
  "customuserevent|start$|stop$|ende?$|notification|comment$|(?:tech(?:nician)?)?notes?$|gain$|montage|impedan[cz]|(?:bio)?[ck]alibr|biocal|video",
);
const HARMLESS_START = new RegExp(`^${HARMLESS}`);
/** "Snoring with hypopnea" is more than snoring. */
const MATTERS = /^(?!.*autonom).*(pno?e|arousal)/;

/** Whether a label is known to bear on no stage, scored event, light or position. */
export function isHarmless(text: string): boolean {
  const spelling = spellingOf(text);
  return HARMLESS_START.test(spelling) && !MATTERS.test(spelling);
}
