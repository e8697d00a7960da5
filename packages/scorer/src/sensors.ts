import type { ChannelRole, SensorRanges } from "@sleepgate/schemas";

const countOf = (sensors: ChannelRole[], role: string): number => sensors.filter((own) => own === role).length;

/** From each night's sensors. */
export function sensorRangesOf(nights: ChannelRole[][]): SensorRanges {
  const roles = [...new Set(nights.flat())].sort();
  return Object.fromEntries(
    roles.map((role) => {
      const counts = nights.map((sensors) => countOf(sensors, role));
      return [role, { least: Math.min(...counts), most: Math.max(...counts) }];
    }),
  );
}

/** Each way in which a night's sensors differ from those of every night that was learnt from. */
export function sensorDifferences(sensors: ChannelRole[], ranges: SensorRanges): string[] {
  return [...new Set([...Object.keys(ranges), ...sensors])].flatMap((role) => {
    const { least, most } = ranges[role] ?? { least: 0, most: 0 };
    const count = countOf(sensors, role);
    if (count >= least && count <= most) return [];
    if (count === 0) return `it has no usable ${role} signal`;
    if (most === 0) return `its ${role} signal is new`;
    return `it has ${count} ${role} where they had ${least === most ? least : `${least} to ${most}`}`;
  });
}
