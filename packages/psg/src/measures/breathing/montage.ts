import type { ChannelRole } from "@sleepgate/schemas";
import { sum } from "../statistics.ts";
import type { Excursion } from "./excursion.ts";
import { withoutInterference } from "./interference.ts";
import { blockAt } from "./rhythm.ts";
import { type Sensor, sensorOf } from "./sensor.ts";
import { NO_TESTIMONY, witnessesOf } from "./witnesses.ts";

/** The sensor in use at each second, or undefined while none shows breathing. */
export type Rota = (Sensor | undefined)[];

export interface Montage {
  flows: Sensor[];
  belts: Sensor[];
  apnea: Rota;
  hypopnea: Rota;
}

/** The AASM's order: a PAP device's flow, else heat for apneas and pressure for hypopneas. */
const FOR_APNEAS: ChannelRole[] = ["pap-flow", "thermal", "nasal-pressure", "airflow"];
const FOR_HYPOPNEAS: ChannelRole[] = ["pap-flow", "nasal-pressure", "thermal", "airflow"];
/** A sensor gives way to one that shows breathing over twice as regularly. */
const LEAST_RELATIVE_REGULARITY = 0.5;

function rotaOf(flows: Sensor[], order: ChannelRole[]): Rota {
  const ranked = order.flatMap((wanted) =>
    flows.filter(({ role }) => role === wanted).toSorted((a, b) => sum(b.valid) - sum(a.valid)),
  );
  const seconds = Math.max(...flows.map(({ valid }) => valid.length));
  return Array.from({ length: seconds }, (_, second) => {
    const block = blockAt(second);
    let chosen: Sensor | undefined;
    for (const sensor of ranked) {
      if (!sensor.valid[second]) continue;
      if (!chosen || chosen.regularity[block] < LEAST_RELATIVE_REGULARITY * sensor.regularity[block]) chosen = sensor;
    }
    return chosen;
  });
}

/** Chooses the sensors second by second, among those that show breathing. Null when no flow sensor ever does. */
export function montageOf(excursions: Excursion[], saturations: Float32Array | undefined): Montage | null {
  const { airflow = [], effort = [] } = Object.groupBy(excursions, ({ kind }) => kind);
  const isEverValid = ({ valid }: Sensor): boolean => valid.includes(1);
  const belts = effort.map((belt) => sensorOf(belt, NO_TESTIMONY)).filter(isEverValid);
  const testimonyOn = witnessesOf(belts, saturations);
  const flows = withoutInterference(
    airflow.map((flow) => sensorOf(flow, testimonyOn(flow))).filter(isEverValid),
    belts,
  );
  if (flows.length === 0) return null;
  return { flows, belts, apnea: rotaOf(flows, FOR_APNEAS), hypopnea: rotaOf(flows, FOR_HYPOPNEAS) };
}
