import { compareEvents, measureAgreement, round, type Traces, tracesOf } from "@sleepgate/psg";
import type {
  ChannelRole,
  Learned,
  LearnedEvents,
  LearnedStaging,
  SensorRanges,
  Staging,
  Warning,
} from "@sleepgate/schemas";
import { AROUSALS } from "./events/arousals.ts";
import { BREATHING } from "./events/breathing.ts";
import { detect } from "./events/detect.ts";
import type { EventKind } from "./events/kind.ts";
import { eventSensorsOf, marksOf } from "./events/lesson.ts";
import type { Scorer } from "./file.ts";
import type { Part } from "./findings.ts";
import type { ModelledNight, ObservedNight } from "./night.ts";
import { sensorDifferences } from "./sensors.ts";
import { epochInputsOf, stagingSensorsOf } from "./stages/inputs.ts";
import { blendFor, stageNight } from "./stages/stage.ts";
import { PART_NAMES } from "./wording.ts";

/** One part of `learned`, and what a reader must know of it. */
interface Applied<Section> {
  section: Section | null;
  warnings: Warning[];
}

const NOT_LEARNT = { section: null, warnings: [] };

function missing(part: Part, reason: string): Applied<never> {
  const message = `No learned ${PART_NAMES[part]}: ${reason}.`;
  return { section: null, warnings: [{ code: `no-learned-${part}`, message }] };
}

function sensorWarnings(part: Part, sensors: ChannelRole[], ranges: SensorRanges): Warning[] {
  const differences = sensorDifferences(sensors, ranges);
  if (differences.length === 0) return [];
  const message = `This night's sensors are unlike those that the scorer learnt ${PART_NAMES[part]} from: ${differences.join(", and ")}. Its validation does not hold here, so check the result against the signals.`;
  return [{ code: "scorer-unlike-sensors", message }];
}

/** With a set of modalities that no night of the fit had, stages must promise this kappa for figures to rest on them. */
const LEAST_FALLBACK_KAPPA = 0.6;

export interface LearnedStages {
  staging: Staging;
  /** Whether the sleep figures may rest on them. */
  isSound: boolean;
  warnings: Warning[];
}

/** The stages come before the rest, since the measures may rest on them. */
export function learnedStagesOf({ staging: stager }: Scorer, modelled: ModelledNight | null): LearnedStages | null {
  if (!stager || !modelled) return null;
  const blend = blendFor(stager, modelled.embeddings);
  const staging = stageNight(stager, epochInputsOf(modelled));
  if (!blend || !staging) return null;
  const warnings = sensorWarnings("staging", stagingSensorsOf(modelled), stager.sensors);
  if (blend.sources.includes("model")) return { staging, isSound: true, warnings };

  const isSound = blend.kappa >= LEAST_FALLBACK_KAPPA;
  const outcome = isSound ? "" : " That is too little, so no figure rests on them.";
  const message = `The learned stages come from ${blend.modalities.join(", ")} alone. With only those, the scorer's own nights reached a kappa of ${blend.kappa.toFixed(2)}, and a new night may do worse.${outcome}`;
  return { staging, isSound, warnings: [...warnings, { code: "scorer-fewer-modalities", message }] };
}

function applyStaging(
  { staging: stager }: Scorer,
  night: ObservedNight,
  stages: LearnedStages | null,
): Applied<LearnedStaging> {
  if (!stager) return NOT_LEARNT;
  const { modelled, measures, workings } = night;
  if (!modelled) return missing("staging", "they are read from the model's embeddings, and there are none");
  if (!stages) return missing("staging", "the night has none of the modalities that the scorer learnt from");
  const { staging, warnings } = stages;
  const isScored = workings && measures.sleep?.source === "scoring";
  const agreement = isScored ? measureAgreement(workings.timeline, staging.stages) : null;
  return {
    section: { ...staging, validation: stager.validation, isAsTested: warnings.length === 0, agreement },
    warnings,
  };
}

function applyEvents(
  scorer: Scorer,
  night: ObservedNight,
  traces: Traces | null,
  kind: EventKind,
): Applied<LearnedEvents> {
  const { part } = kind;
  const detector = scorer[part];
  if (!detector) return NOT_LEARNT;
  const { measures, workings } = night;
  if (!workings || !traces) return missing(part, "only the model was asked for");
  const basis = traces.bases[part];
  if (!basis) return missing(part, `the night has too little usable ${part === "breathing" ? "airflow" : "EEG"}`);

  const found = detect(detector, kind.featuresOf(traces, measures), basis, kind);
  const marks = marksOf(workings, basis, kind);
  const { validation, sensors } = detector;
  const warnings = sensorWarnings(part, eventSensorsOf(traces, kind), sensors);
  if (basis.perHourOf !== validation.perHourOf) {
    const message = `The learned ${PART_NAMES[part]} are counted per hour of ${basis.perHourOf}, and the scorer was tested per hour of ${validation.perHourOf}. Its limits of agreement do not hold for this index.`;
    warnings.push({ code: "scorer-other-basis", message });
  }
  const section = {
    events: found.map((event) => ({ type: kind.typeOf(event, measures), ...event })),
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    eventsPerHour: round(found.length / basis.hours),
    validation,
    isAsTested: warnings.length === 0,
    agreement: marks && compareEvents(found, marks, kind.shortestSeconds),
  };
  return { section, warnings };
}

/** What the scorer says of a night that has been measured. `stages` is from `learnedStagesOf`. */
export function applyScorer(
  scorer: Scorer,
  night: ObservedNight,
  stages: LearnedStages | null,
): { learned: Learned; warnings: Warning[] } {
  const traces = night.workings && (scorer.breathing || scorer.arousals) ? tracesOf(night.workings) : null;
  const staging = applyStaging(scorer, night, stages);
  const breathing = applyEvents(scorer, night, traces, BREATHING);
  const arousals = applyEvents(scorer, night, traces, AROUSALS);
  return {
    learned: {
      scorerId: scorer.id,
      staging: staging.section,
      breathing: breathing.section,
      arousals: arousals.section,
    },
    warnings: [...staging.warnings, ...breathing.warnings, ...arousals.warnings],
  };
}
