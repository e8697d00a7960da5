import type { Mark, Reader } from "../marks.ts";
import { isScored, stageOf } from "../wording/index.ts";
import { children, type Element, rootOf, secondsOf, textOf } from "./xml.ts";

/** Only changes of stage are listed, under the name of the rules that were used, such as `NeuroAdultAASMStaging`. */
function stagingOf(root: Element, by: string, endSeconds: number): Mark[] {
  const [staging] = children(root, "scoringdata", "stagingdata", by);
  const rules = Object.keys(typeof staging === "object" ? staging : {});
  const stagings = rules.map((name) =>
    children(staging, name, "stage").map((stage, i, all): Mark => {
      const onset = secondsOf(stage, "start");
      const end = i === all.length - 1 && endSeconds > onset ? endSeconds : undefined;
      return { kind: "stage", label: textOf(stage, "type"), onset, end };
    }),
  );
  return stagings.find((marks) => marks.some(({ label }) => isScored(stageOf(label) ?? "unscored"))) ?? [];
}

function eventOf(event: Element): Mark {
  const onset = secondsOf(event, "start");
  return { kind: "event", label: textOf(event, "type"), onset, duration: secondsOf(event, "duration", 0) };
}

function positionOf(item: Element): Mark {
  return { kind: "event", label: `Position ${textOf(item, "position")}`, onset: secondsOf(item, "start") };
}

function lightsOf(session: Element | undefined): Mark[] {
  const switches = ["lightsoff", "lightson"].filter((name) => secondsOf(session, name, 0) > 0);
  return switches.map((label) => ({ kind: "event", label, onset: secondsOf(session, label) }));
}

/** Philips Alice and Sleepware's RML, in seconds from the start of the recording. */
export const alice: Reader = {
  format: "xml",
  program: "Philips Alice or Sleepware",
  async read({ text }) {
    const root = await rootOf(text, "PatientStudy");
    if (root === null) return null;
    const sessions = children(root, "acquisition", "sessions", "session");
    const endSeconds = sessions.reduce((sum: number, session) => sum + secondsOf(session, "duration", 0), 0);
    const byScorer = stagingOf(root, "userstaging", endSeconds);
    const byMachine = byScorer.length > 0 ? [] : stagingOf(root, "machinestaging", endSeconds);
    return {
      rows: [
        ...byScorer,
        ...byMachine,
        ...children(root, "scoringdata", "events", "event").map(eventOf),
        ...children(root, "bodypositionstate", "bodypositionitem").map(positionOf),
        ...lightsOf(sessions[0]),
      ],
      start: textOf(sessions[0], "recordingstart"),
      findings: { machineStages: byMachine.length },
    };
  },
};
