// A scorer's validation as rows of text, each with the learned figure and that of Sleepgate as it comes.
import type { EventFigures, EventValidation, StagingValidation } from "@sleepgate/schemas";
import { counted, fixed, quantity } from "../format.ts";

export function testedOn({ nights, people }: StagingValidation | EventValidation): string {
  return `${counted(nights, "night")} of ${people} people`;
}

export const formatLimits = ({ limits }: EventFigures): string => `${fixed(limits[0], 1)} to ${fixed(limits[1], 1)}`;

export function stagingRows(validation: StagingValidation): string[][] {
  const both = [validation, validation.baseline];
  return [
    ["Cohen’s kappa", ...both.map(({ kappa }) => fixed(kappa, 2))],
    ["Accuracy", ...both.map(({ accuracy }) => quantity(100 * accuracy, "%", 1))],
  ];
}

export function eventRows(validation: EventValidation): string[][] {
  const both = [validation, validation.baseline];
  return [
    ["F1", ...both.map(({ f1 }) => fixed(f1, 2))],
    ["The index’s mean error, per hour", ...both.map(({ meanAbsoluteError }) => fixed(meanAbsoluteError, 1))],
    ["The index less the lab’s, on average", ...both.map(({ bias }) => fixed(bias, 1))],
    ["95% limits of agreement", ...both.map(formatLimits)],
  ];
}
