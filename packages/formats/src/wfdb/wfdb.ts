import { decodeText } from "@sleepgate/tables";
import type { Format } from "../format.ts";
import { framesToRead, textOf, unreadVariant } from "../reading.ts";
import { isWfdbHeader, parseWfdbHeader } from "./header.ts";
import { SignalFile } from "./signal-file.ts";

/** PhysioNet's format: a header, and the signal files that it names. A `.mat` file is one with some bytes to skip. */
export const wfdb: Format = {
  name: "WFDB",
  recognises: (head) => isWfdbHeader(decodeText(head)),
  async read(file, companions) {
    const { frameRateHz, frameCount: declared, start, signals, sex } = parseWfdbHeader(await textOf(file));
    if (signals.some(({ file: name }) => name === "~"))
      throw unreadVariant("WFDB's layout headers, which name no signal file");
    const groups = [...Map.groupBy(signals, (signal) => signal.file)];
    const files: SignalFile[] = [];
    for (const [name, own] of groups) files.push(new SignalFile(await companions(name), own));
    const { frameCount, warnings } = framesToRead(declared, Math.min(...files.map((each) => each.frameCount)));
    const channels = groups.flatMap(([, own], at) =>
      own.map(({ description, unit, samplesPerFrame, stepsPerUnit, baseline }) => ({
        label: description,
        unit,
        samplesPerFrame,
        gain: 1 / stepsPerUnit,
        offset: -baseline / stepsPerUnit,
        rails: files[at].rails,
      })),
    );
    return {
      patient: { sex },
      start,
      frameRateHz,
      frameCount,
      channels,
      notes: [],
      restarts: [],
      warnings,
      readFrames: async (first, count) =>
        (await Promise.all(files.map((each) => each.read(first, count, frameCount)))).flat(),
    };
  },
};
