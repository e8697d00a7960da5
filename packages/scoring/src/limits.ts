import { InputError } from "@sleepgate/edf-core";
import { SCORING_LIMITS, type Scoring } from "@sleepgate/schemas";

export function checkLimits(scoring: Scoring): Scoring {
  const { stages, events, positions = [], spindles = [], lightsOff, lightsOn } = scoring;
  const times = [...stages, ...events, ...positions, ...spindles].flatMap(({ onset, duration }) => [onset, duration]);
  if (![...times, lightsOff ?? 0, lightsOn ?? 0].every((time) => Math.abs(time) <= SCORING_LIMITS.seconds)) {
    const hours = SCORING_LIMITS.seconds / 3600;
    const remedy = "Its times must be in seconds, and a list of epochs shorter than 30 s needs --epoch-seconds.";
    throw new InputError("scoring-too-long", `The scoring runs past ${hours} hours. ${remedy}`);
  }
  const most = SCORING_LIMITS;
  if (stages.length > most.stages || events.length > most.events || positions.length > most.positions) {
    const limits = `${most.stages} changes of stage, ${most.events} events or ${most.positions} changes of position`;
    throw new InputError("scoring-too-large", `The scoring has more than ${limits}. Give one night at a time.`);
  }
  return scoring;
}
