import { openEdf, type Signal, seededRandom } from "@sleepgate/edf-core";
import { describe, expect, test } from "vitest";
import { file, ramp } from "../../../edf-core/src/file.fixture.ts";
import { chooseChannels } from "./choose.ts";
import { classifySignal } from "./classify.ts";
import { assessQuality } from "./quality.ts";
import { chooseSpan } from "./study.ts";

const signalsOf = async (...labels: string[]) =>
  (await openEdf(file({ signals: labels.map((label) => ramp({ label })) }))).header.signals;

describe("kinds", () => {
  const LABELS = {
    eeg: ["EEG Fpz-Cz", "cp5_a2", "FC6:AVG", "Po8.", "F4 / M1", "Électroencéphalo"],
    eog: ["EOG gauche", "Auge links", "Ojo derecho", "e2-fpz", "EEG LOC-REF", "Oeil droit"],
    ecg: ["EKG links", "ECG derivación I", "EEG EKG1-REF", "MLII", "V5"],
    emg: ["EMG RAT", "Menton", "Jambe gauche", "Kinn", "Bein re", "Pierna izq", "Mentón", "Tibialis ant L"],
    airflow: [
      "Resp nasal",
      "Débit",
      "Flux nasal",
      "Atemfluss",
      "Flujo",
      "Cánula",
      "Termistor",
      "Machine flow",
      "Thermocouple",
    ],
    effort: ["Tórax", "Brust", "Bauchgurt", "Sangle abdo", "Esfuerzo torácic", "Resp Thorax", "Ribcage"],
    spo2: ["Saturación", "Sauerstoffsättig", "SatO2", "Sp02", "OSAT", "Oxygen saturatio"],
    snore: ["Ronflement", "Schnarchen", "Ronquido", "Mikrofon"],
    pulse: ["Pouls", "Puls", "Pulso", "Herzfrequenz", "Fréquence cardia", "Frecuencia cardí", "ECG HR"],
    position: ["Körperlage", "Posición", "Body position"],
    other: [
      "Kinn Impedanz",
      "ECG Impedancia",
      "SpO2 Status",
      "Atemfrequenz",
      "Fréq. resp.",
      "Flow limitation",
      "Pleth",
      "Temp rectal",
      "EtCO2",
      "CPAP",
      "Fuite",
      "Light",
      "-",
    ],
  };
  test.each(Object.entries(LABELS))("%s", (kind, labels) => {
    expect(
      labels.filter((label) => [label, label.toUpperCase()].some((text) => classifySignal({ label: text }) !== kind)),
    ).toEqual([]);
  });

  test.each([
    [{ label: "C3", unit: "kOhm" }, "other"],
    [{ label: "O2", unit: "%" }, "spo2"],
    [{ label: "ECG", unit: "bpm" }, "pulse"],
    [{ label: "Pulse", unit: "mV", rateHz: 128 }, "other"],
    [{ label: "Ch 7", transducer: "Thermistor" }, "airflow"],
    [{ label: "Ch 7", unit: "L/min", rateHz: 25 }, "airflow"],
    [{ label: "Ch 7", unit: "L/min", rateHz: 0.5 }, "other"],
  ])("%j is %s", (signal, kind) => {
    expect(classifySignal(signal)).toBe(kind);
  });
});

describe("the choice", () => {
  const modalities = (signals: Signal[], options: object) =>
    chooseChannels(signals, options).channels.map(({ modality }) => modality);

  test("takes the model's list before the rules, and the user's map in place of both", async () => {
    const signals = await signalsOf("PLETH", "Resp nasal", "Light");
    const known = { EMG: ["Pleth"] };
    expect(modalities(signals, { known })).toEqual(["EMG", "RESP", null]);
    expect(modalities(signals, { known, map: { BAS: ["light"] } })).toEqual([null, null, "BAS"]);
  });

  test("refuses a map that it cannot follow, and more channels than the model takes", async () => {
    const signals = await signalsOf(...Array.from({ length: 65 }, (_, i) => `EEG ${i}`));
    expect(() => modalities(signals, { map: { BAS: ["C9"] } })).toThrow('"C9" is not in the file');
    expect(() => modalities(signals, { map: { BAS: ["EEG 1"], EMG: ["EEG 1"] } })).toThrow("both BAS and EMG");
    expect(() => modalities(signals, { map: { BAS: signals.map(({ label }) => label) } })).toThrow("the limit is 64");
    expect(modalities(signals, { modelRuns: false })).toHaveLength(65);
  });
});

describe("quality", () => {
  const random = seededRandom(1);
  const noise = () => 100 * random.noise();
  const hum = (hertz: number) => (t: number) => noise() + 150 * Math.sin(2 * Math.PI * hertz * t);
  test.each([
    ["eeg", noise, { verdict: "good" }],
    ["eeg", () => 7, { verdict: "flat" }],
    ["eeg", () => Math.max(-1000, Math.min(1000, 8 * noise())), { verdict: "clipped" }],
    ["eeg", (t: number) => (t < 12 ? 0 : noise()), { verdict: "dropouts", dropoutShare: 0.2 }],
    ["eeg", hum(50), { verdict: "mains", mainsHz: 50 }],
    ["emg", hum(60), { verdict: "mains", mainsHz: 60 }],
    ["spo2", (t: number) => (t < 50 ? 1000 : 990), { verdict: "good" }],
    ["spo2", (t: number) => (t < 6 ? -1 : 960), { verdict: "dropouts", dropoutShare: 0.1 }],
  ] as const)("%s (%#)", async (kind, wave, expected) => {
    const [signal] = await signalsOf("Any");
    expect(
      assessQuality({ ...signal, rateHz: 200 }, kind, [Int16Array.from({ length: 12_000 }, (_, i) => wave(i / 200))]),
    ).toMatchObject(expected);
  });
});

describe("the part to analyse, of 8 hours from 22:30", () => {
  const span = (times: object) => chooseSpan(times, { date: null, seconds: 81_000 }, 28_800);

  test.each([
    [{ from: "23:00", to: "01:00" }, [1800, 7200]],
    [{ from: "22:00", to: "07:00" }, [0, 28_800]],
    [{ from: 60, to: 1e6 }, [60, 28_740]],
  ])("%j", (times, expected) => {
    expect(Object.values(span(times))).toEqual(expected);
  });

  test.each([{ from: "08:00" }, { from: 100, to: 50 }, { from: "02:00", to: "01:00" }, { to: "22:00" }])(
    "%j is refused",
    (times) => {
      expect(() => span(times)).toThrow("Nothing lies between");
    },
  );
});
