import type { Device } from "@sleepgate/analysis";

export const DEFAULTS = {
  host: "127.0.0.1",
  pollSeconds: 1,
  jobSeconds: 1800,
  /** Long enough for the longest analysis and its upload. */
  drainSeconds: 1860,
};

export interface ModelSettings {
  /** Null to compute the measures alone. */
  modelFolder: string | null;
  device?: Device;
  threads?: number;
  /** The path of a cohort file. */
  cohort?: string;
  /** The path of a heads file. */
  heads?: string;
  /** The path of a scorer. */
  scorer?: string;
}

export interface RunnerOptions extends ModelSettings, Partial<typeof DEFAULTS> {
  url: string;
  key: string;
  /** For /healthz and /metrics. 0 takes a free port; without it nothing listens. */
  port?: number;
  /** Where recordings lie while they are analysed. By default the system's temporary folder. */
  workDir?: string;
  log?(entry: LogEntry): void;
}

type Level = "info" | "warn" | "error";

/** Holds no URL, token or text from a recording. */
export interface LogEntry {
  time: string;
  level: Level;
  event: string;
  [field: string]: unknown;
}

export type Log = (level: Level, event: string, fields?: object) => void;
