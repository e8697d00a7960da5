import { expect, it } from "vitest";
import { meaningOf } from "./index.ts";

const WORDS: Record<string, string[]> = {
  "bare W": ["Wake", "Wach", "Éveil", "Vigilia", "Veglia", "SRO:Wake", "SDO:WakeState"],
  "stage N2": [
    "Sleep stage N2",
    "Stage2",
    "SLEEP-S2",
    "Stadium 2",
    "Stade 2",
    "Fase 2",
    "Stadio N2",
    "Stage 2 sleep|2",
  ],
  "bare REM": ["REM", "Sommeil paradoxal", "Sueño REM", "Sonno REM", "SRO:RapidEyeMovement"],
  "obstructive-apnea": [
    ...["ObstructiveApnea", "APNEA-OBSTRUCTIVE", "apnea_obstructive", "A. Obstructive", "Obstructive apnoea"],
    ...["Obstruktive Apnoe", "Apnée obstructive", "Apnea obstructiva", "Apnea ostruttiva"],
  ],
  "central-apnea": ["CentralApnea", "Zentrale Apnoe", "Apnée centrale", "Apnea central", "Apnea centrale"],
  "mixed-apnea": ["MixedApnea", "Gemischte Apnoe", "Apnée mixte", "Apnea mixta", "Apnea mista"],
  hypopnea: ["Hypopnea", "H. Obstructive", "Hypopnoe", "Hypopnée", "Hipopnea", "Ipopnea", "HYP-C"],
  arousal: [
    ...["Arousal (ASDA)", "arousal_standard", "AROUSAL-SPONT", "Schnarchen Arousal (EEG)", "SDO:SleepArousalFinding"],
    ...["Micro-éveil", "Microdespertar", "Microrisveglio"],
  ],
  desaturation: [
    "RelativeDesaturation",
    "SRO:SpO2Desaturation",
    "Entsättigung",
    "Désat",
    "Desaturación",
    "Desaturazione",
  ],
  "limb-movement": ["LegMovement", "plm_left", "PLM-LM", "P-Marker", "MJ", "Beinbewegung"],
  supine: ["POSITION-SUPINE", "Rücken", "Dos", "Decúbito supino", "Supino"],
  "lights off": ["LightsOff", "Licht aus", "Lumières éteintes", "Luces apagadas", "Luci spente"],
  harmless: ["Body event", "MCAP-A1", "artifact_SpO2", "Activity-REMstart", "Rapide", "Arousal (Autonomic)", "n/a"],
};

it.each(Object.entries(WORDS))("knows the words for %s, in any case, joined or spaced", (meaning, words) => {
  const spellings = words.flatMap((word) => [word, word.toUpperCase(), word.replaceAll(" ", "")]);
  expect(spellings.filter((word) => meaningOf(word) !== meaning)).toEqual([]);
});

it.each(["no apnea seen", "Snoring with hypopnea", "Arousal index", "Arousals", "Apnea?", "2"])(
  "makes nothing of %j",
  (text) => expect(meaningOf(text)).toBeNull(),
);
