import { parseFile } from "@sleepgate/analysis/files";
import { type Annotation, formatClock, formatStart, signalStatistics, type Warning } from "@sleepgate/edf-core";
import { assignRoles, kindOfRole, parseRoles } from "@sleepgate/psg";
import { hoursAndMinutes } from "../../summary.ts";
import { print, printJson, table } from "../../terminal.ts";
import { warn, withEdf } from "./files.ts";

export interface InfoFlags {
  json?: boolean;
  stats?: boolean;
  roles?: string;
  identity?: boolean;
}

const brief = (value: number | null | undefined): string =>
  typeof value === "number" ? String(Number(value.toPrecision(6))) : "-";

export function info(path: string, flags: InfoFlags): Promise<void> {
  return withEdf(path, async (edf, converted) => {
    const format = converted?.format ?? edf.header.format;
    const { recordCount, declaredRecordCount, leftoverBytes, recordDuration, patient, recording } = edf.header;
    const timeline = await edf.timeline();
    const statistics = flags.stats ? await signalStatistics(edf) : [];
    const given = flags.roles === undefined ? undefined : await parseFile(flags.roles, parseRoles);
    const roles = assignRoles(edf.header.signals, given);
    const signals = edf.header.signals.map((signal) => {
      const { index, label, unit, rateHz, sampleCount, transducer, prefiltering, calibration } = signal;
      return {
        index,
        label,
        kind: kindOfRole(roles[index]),
        role: roles[index],
        unit,
        rate: rateHz,
        sampleCount: converted?.sampleCounts[index] ?? sampleCount,
        transducer,
        prefiltering,
        calibration,
        ...statistics[index],
      };
    });
    const strays = signals.flatMap(({ label, outOfRange }): Warning[] =>
      outOfRange
        ? [
            {
              code: "out-of-range",
              message: `"${label}" has ${outOfRange} samples outside its digital range. They were not clamped.`,
            },
          ]
        : [],
    );
    const warnings = [...edf.header.warnings, ...timeline.warnings, ...strays];
    const { annotations, gaps, start, duration } = timeline;
    const segments = timeline.segments.map(({ onset, duration }) => ({ onset, duration }));
    if (flags.json) {
      const records = { recordCount, declaredRecordCount, leftoverBytes, recordDuration };
      return printJson({
        format,
        ...(converted && { readAs: edf.header.format }),
        start: formatStart(start),
        ...(flags.identity && { patient, recording }),
        ...records,
        segments,
        annotations,
        warnings,
        signals,
      });
    }

    const clock = start.seconds === null ? "time unknown" : formatClock(start.seconds);
    const words = (subfields: object): string => Object.values(subfields).flat().filter(Boolean).join(" ") || "-";
    print(
      ...table([
        ["Format", converted ? `${format}, read as ${edf.header.format}` : format],
        ["Start", formatStart(start)?.replace("T", " ") ?? `${start.date ?? "date unknown"}, ${clock}`],
        ["Length", `${hoursAndMinutes(duration)}: ${recordCount} records of ${recordDuration} s`],
        ...gaps.slice(0, 10).map((gap) => ["Gap", `${gap.duration} s at ${gap.onset} s`]),
        ...(gaps.length > 10 ? [["", `and ${gaps.length - 10} more gaps`]] : []),
        ["Annotations", String(annotations.length)],
        ...(flags.identity
          ? [
              ["Patient", words(patient)],
              ["Recording", words(recording)],
            ]
          : []),
      ]),
    );
    const heading = ["#", "Label", "Kind", "Hz", "Unit", "Range", ...(flags.stats ? ["Mean", "Min", "Max"] : [])];
    const rows = signals.map(({ index, label, kind, role, rate, unit, calibration, mean, min, max }) => {
      const range = calibration ? `${calibration.physicalMin} to ${calibration.physicalMax}` : "uncalibrated";
      return [
        String(index),
        label,
        role === kind ? kind : `${kind} (${role})`,
        brief(rate),
        unit,
        range,
        ...(flags.stats ? [mean, min, max].map(brief) : []),
      ];
    });
    if (rows.length > 0) print("", ...table([heading, ...rows]));
    warn(warnings);
  });
}

export function listAnnotations(path: string, { json }: { json?: boolean }): Promise<void> {
  return withEdf(path, async (edf) => {
    const { annotations, start, warnings } = await edf.timeline();
    warn([...edf.header.warnings, ...warnings]);
    if (json) return printJson(annotations);
    const clock = (onset: number): string => (start.seconds === null ? "-" : formatClock(start.seconds + onset));
    const row = ({ onset, duration, text }: Annotation): string[] => [
      String(onset),
      clock(onset),
      String(duration ?? "-"),
      text,
    ];
    for (const line of table([["Onset", "Clock", "Duration", "Text"], ...annotations.map(row)])) print(line);
  });
}
