import type { Signal } from "@sleepgate/edf-core";
import { expect, it } from "vitest";
import { channelsFileOf, rolesFromChannels } from "./bids.ts";

async function roles(rows: string, given?) {
  const cells = rows.split(", ").map((row) => row.split(" "));
  const signals = cells.map(([label], index) => ({ label, index, unit: "uV", transducer: "", rateHz: 100 }) as Signal);
  const table = ["name\ttype\tstatus", ...cells.map((row) => row.join("\t"))].join("\n");
  const found = await rolesFromChannels(Buffer.from(table), signals, given);
  return [found.roles, found.warnings.map(({ code }) => code)];
}

it("gives kinds where the labels do not, and leaves bad channels out", async () => {
  expect(await roles("HB_1 EEG good, X1 ECG, C3 EEG bad, SpO2 MISC, Fp1 VEOG")).toEqual([
    { "#0": "eeg", "#1": "ecg", "#2": "other", "#4": "eog" },
    ["bad-channels"],
  ]);
});

it("gives way to the user's own roles", async () => {
  expect(await roles("X1 ECG, X2 EMG bad", { x1: "emg", "#1": "emg" })).toEqual([{ x1: "emg", "#1": "emg" }, []]);
});

it("does not believe a table that calls everything EEG", async () => {
  expect(await roles("C3 EEG, Thorax EEG, X9 EEG")).toEqual([{}, ["all-eeg"]]);
});

it.each(["EEG C3\tEEG\tgood", "C3\tEEG\tgood\nEEG C4\tEEG\tbad"])(
  "warns of names that are no labels: %j",
  async (rows) => {
    const signals = ["C3", "C4"].map((label, index) => ({ label, index, unit: "uV", rateHz: 100 }) as Signal);
    const { warnings } = await rolesFromChannels(Buffer.from(`name\ttype\tstatus\n${rows}`), signals);
    expect(warnings).toMatchObject([{ code: "channels-unmatched" }]);
  },
);

it("takes the nearest table that applies", () => {
  const tables = ["task-sleep_channels.tsv", "s/sub-1_task-sleep_channels.tsv", "s/sub-1_task-rest_channels.tsv"];
  expect(channelsFileOf("s/sub-1_task-sleep_eeg.edf", tables)).toBe(tables[1]);
  expect(channelsFileOf("s/sub-2_task-sleep_eeg.edf", tables)).toBe(tables[0]);
  expect(channelsFileOf("s/night.edf", ["s/channels.tsv"])).toBeUndefined();
});
