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

const anyOf = (roles: string[]): string => new Intl.ListFormat("en-GB", { type: "disjunction" }).format(roles);

/** Each way in which a night's sensors differ from those of every night that was learnt from. */
export function sensorDifferences(sensors: ChannelRole[], ranges: SensorRanges): string[] {
  const lacking = Object.keys(ranges).filter((role) => ranges[role].least > 0 && countOf(sensors, role) === 0);
  const others = [...new Set(sensors)].flatMap((role) => {
    if (!ranges[role]) return `its ${role} signal is new`;
    const { least, most } = ranges[role];
    const count = countOf(sensors, role);
    if (count >= least && count <= most) return [];
    return `it has ${count} ${role} where they had ${least === most ? least : `${least} to ${most}`}`;
  });
  return [...(lacking.length > 0 ? [`it has no usable ${anyOf(lacking)} signal`] : []), ...others];
}
