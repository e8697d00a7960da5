import { openEdf } from "@sleepgate/edf-core";
import type { RoleMap } from "@sleepgate/schemas";
import { describe, expect, test } from "vitest";
import { file, ramp } from "../../../edf-core/src/file.fixture.ts";
import { chooseChannels } from "./choose.ts";
import { pairElectrodes } from "./references.ts";
import { assignRoles } from "./roles.ts";
import { parseRoles } from "./roles-file.ts";

const signalsOf = async (labels: string[]) =>
  (await openEdf(file({ signals: labels.map((label) => ramp({ label, unit: "uV" })) }))).header.signals;

test.each([
  ["Flow", "airflow"],
  ["Flow, Cannula", "thermal, nasal-pressure"],
  ["Flow, Thermistor", "nasal-pressure, thermal"],
  ["Flow, Thermistor, Nasal Pressure, cRIP Flow", "airflow, thermal, nasal-pressure, other"],
  ["AIRFLOW, NEW AIR", "thermal, thermal"],
  ["Flow Patient, Flow Patient, Flow Patient", "nasal-pressure, thermal, pap-flow"],
  ["PFLO, TFLO, CFLO, CPAP Press", "nasal-pressure, thermal, pap-flow, other"],
  ["EEG Therm, EEG Press, EEG Chest, EEG M1", "thermal, nasal-pressure, effort, reference"],
  ["A1-A2, M1-C4, EEG A2-CLE", "reference, eeg, reference"],
  ["Heart Rate Varia, PosSensor", "other, position"],
])("the montage %s has the roles %s", (labels, roles) => {
  expect(assignRoles(labels.split(", ").map((label) => ({ label }))).join(", ")).toBe(roles);
});

test("A1 and A2 are no mastoids in a cap that numbers its electrodes", () => {
  expect(assignRoles([{ label: "A1" }, { label: "A2" }, { label: "A3" }])).not.toContain("reference");
});

describe("the user's roles", () => {
  const choose = async (roles: RoleMap) => chooseChannels(await signalsOf(["X1", "Flow", "Flow"]), { roles }).channels;

  test("reach the measures and the model, by label or by index", async () => {
    expect(await choose({ x1: "ecg", Flow: "thermal", "#2": "other" })).toMatchObject([
      { kind: "ecg", role: "ecg", modality: "EKG" },
      { kind: "airflow", role: "thermal", modality: "RESP" },
      { kind: "other", role: "other", modality: null },
    ]);
  });

  test("must name channels of the file, once", async () => {
    await expect(choose({ X9: "ecg" })).rejects.toThrow('"X9" is not in the file');
    await expect(choose({ X1: "ecg", x1: "emg" })).rejects.toThrow("both ecg and emg");
  });

  test("are read from a file as Windows saves it, in any spelling", () => {
    const bytes = Buffer.from('\uFEFF{"Débit": "Nasal pressure",\r\n"X2": "ECG"}', "utf16le");
    expect(parseRoles(bytes)).toEqual({ Débit: "nasal-pressure", X2: "ecg" });
  });

  test.each([
    ["Jane Doe, 1957", /^The roles file must be(?!.*Jane)/],
    ['{"Flow": "thermal", "Flow": "pap-flow"}', /names "Flow" twice.*"#3"/],
    ['["ecg"]', /one JSON object/],
    ['{"X2": "heart"}', /"X2" the role "heart". Use one of eeg/],
  ])("in the file %s are refused", (text, message) => {
    expect(() => parseRoles(text)).toThrow(message);
  });
});

test.each<[string, RoleMap, string[]]>([
  ["C3, C4, Cz, M1, M2", {}, ["C3-M2", "C4-M1", "Cz-M1"]],
  ["EEG Fp1-REF, EEG A1-REF, EEG A2-REF", {}, ["Fp1-A2"]],
  ["C3-M2, EEG2, M1, M2", {}, []],
  ["C3, A1-A2", {}, []],
  ["X1, X2", { X1: "eeg", X2: "reference" }, ["X1-X2"]],
])("the spectra of %s with the roles %j are of %j", async (labels, roles, derivations) => {
  const signals = await signalsOf(labels.split(", "));
  const pairs = pairElectrodes(signals, chooseChannels(signals, { roles }).channels);
  expect([...pairs.values()].map(({ derivation }) => derivation)).toEqual(derivations);
});

test("a montage with more channels than the model takes gives it the usual ones, and a warning", async () => {
  const usual = ["F3", "F4", "C3", "C4", "O1", "O2", "M1", "M2", "E1", "ECG", "Chin", "Airflow"];
  const signals = await signalsOf([...Array.from({ length: 70 }, (_, i) => `EEG ${i + 10}`), ...usual]);
  const { channels, warnings } = chooseChannels(signals);
  expect(channels.filter(({ modality }) => modality).map(({ label }) => label)).toEqual(usual);
  expect(warnings.map(({ code }) => code)).toEqual(["too-many-channels"]);
});
