import type { Breathing, Result, Weights } from "@sleepgate/schemas";
import { describe, expect, test } from "vitest";
import { fixed, formatDuration, significant } from "./format.ts";
import { nightResult } from "./night.fixture.ts";
import { renderReport, renderReportBody } from "./report.ts";

const textOf = (markup: string): string => markup.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
const readable = (result: Result): string => textOf(renderReportBody(result));
const partOf = (text: string, from: string, to: string): string => text.slice(text.indexOf(from), text.indexOf(to));

function withWeights(weights: Weights): Result {
  const result = nightResult();
  return { ...result, model: result.model && { ...result.model, weights } };
}

describe("the report", () => {
  test("runs from the overview to the channels", () => {
    const headings = [...renderReport(nightResult()).matchAll(/<h2>(.*?)<\/h2>/g)].map(([, title]) => title);
    expect(headings).toEqual([
      "The night",
      "Conditions",
      "Sleep",
      "Breathing",
      "Oxygen",
      "Heart",
      "EEG power",
      "Channels",
    ]);
  });

  test("puts each figure beside its own name", () => {
    const text = readable(nightResult());
    for (const line of [
      "22:30 to 06:30",
      "57 years, female",
      "Total sleep 7 h 00 min",
      "AHI 11.1 per hour of sleep: mild",
      "Lights off 22:40",
      "REM latency, from sleep onset –",
      "N2 160.0 38.1%",
      "Cohen’s κ 0.74 and accuracy 81.0%",
      "4% rule 9.3 /h",
      "Time below 90% 2.5 min",
      "RMSSD 31.7 ms",
      "C4-M1 312 41.3 9.87 0.512 –",
      "Mains noise, 50 Hz",
    ]) {
      expect(text).toContain(line);
    }
  });

  test("keeps every free text as text", () => {
    const hostile = `"'></svg></title></script><img src=x onerror=alert(1)>&amp;`;
    const free = /^(label|reason|message|name|category|phecode|channel|apnea|hypopnea|format|sha256|id)$/;
    const source = { ...nightResult(), warnings: [{ code: "any", message: "" }] };
    const result = JSON.parse(JSON.stringify(source), (key, value) =>
      free.test(key) && typeof value === "string" ? hostile : value,
    );
    const page = renderReport(result, { title: hostile });
    expect(page).not.toContain("<img src=x");
    expect(page).toContain(
      "&quot;&#39;&gt;&lt;/svg&gt;&lt;/title&gt;&lt;/script&gt;&lt;img src=x onerror=alert(1)&gt;&amp;amp;",
    );
  });

  test("refers to nothing outside itself, and its body needs no inline style or script", () => {
    expect(renderReport(nightResult())).not.toMatch(/(src|href)="(?!data:)|url\(|@import/);
    expect(renderReportBody(nightResult())).not.toMatch(/<style|<script| style=| on\w+=/);
  });

  test.each([
    ["untrained", "Untrained weights"],
    ["custom", "Custom weights"],
  ] as const)("flags %s weights before any figure", (weights, banner) => {
    expect(partOf(readable(withWeights(weights)), "Sleep study", "Recording")).toContain(banner);
    expect(readable(nightResult())).not.toContain(banner);
  });

  test.each(["staging", "conditions", "sleep", "breathing", "oximetry", "heart", "spectra"] as const)(
    "says once why %s is missing",
    (key) => {
      const result = {
        ...nightResult(),
        [key]: null,
        warnings: [{ code: `no-${key}`, message: "For want of a sensor." }],
      };
      expect(readable(result).match(/For want of a sensor/g)).toHaveLength(1);
      expect(renderReportBody(result)).not.toMatch(/NaN|undefined|Infinity|>null|>false/);
    },
  );

  test("does not call an index per hour of recording the AHI", () => {
    const { breathing, ...rest } = nightResult();
    const text = readable({ ...rest, breathing: breathing && { ...breathing, perHourOf: "recording" } });
    expect(text).toContain("Breathing events 11.1 per hour of recording");
    expect(text).not.toContain("AHI");
  });
});

describe("breathing", () => {
  function withBreathing(fields: Partial<Breathing>): string {
    const { breathing, ...rest } = nightResult();
    return readable({ ...rest, breathing: breathing && { ...breathing, ...fields } });
  }

  test("names one class only where both ends of the range share it", () => {
    const narrow = withBreathing({ eventsPerHourRange: [11.14, 14.9] });
    expect(narrow).toContain("AHI 11.1 per hour of sleep, perhaps up to 14.9: mild ODI");
    expect(narrow).toContain("Range of the index 11.1 to 14.9 /h Severity class Mild Apneas");
    const wide = withBreathing({ eventsPerHourRange: [11.14, 31] });
    expect(wide).toContain("perhaps up to 31.0: mild to severe");
    expect(wide).toContain("Severity class Mild to severe");
  });

  test("gives each part of the night its index, and our events against the lab's", () => {
    const part = { onset: 0, duration: 3600, hours: 1 };
    const text = withBreathing({
      eventsPerHourWithArousals: 13,
      supineEventsPerHour: 20,
      supineHours: 2,
      nonSupineEventsPerHour: 7.6,
      nonSupineHours: 5,
      offPapEventsPerHour: 40,
      onPapEventsPerHour: 0,
      sensors: [
        { ...part, channel: "Airflow", role: "thermal", eventCount: 40, eventsPerHour: 40 },
        { ...part, channel: "CFLOW", role: "pap-flow", eventCount: 0, eventsPerHour: 0 },
      ],
      agreement: { scoredCount: 10, foundCount: 8, matchedCount: 6, sensitivity: 0.6, precision: 0.75, f1: 0.6667 },
    });
    expect(text).toContain("3% or arousal 13.0 /h");
    expect(text).toContain("Supine, over 2 h 00 min 20.0 /h Non-supine, over 5 h 00 min 7.6 /h");
    expect(text).toContain("Off PAP 40.0 /h On PAP 0.0 /h");
    expect(text).toContain("CFLOW (PAP flow) 1 h 00 min 0 0.0 /h");
    expect(text).toContain("Sensitivity 0.60 Precision 0.75 F1 0.67");
    expect(text).not.toContain("Arousals are not scored");
  });

  test("leads with the lab's index beside ours", () => {
    const { scoredEvents, ...rest } = nightResult();
    const text = readable({ ...rest, scoredEvents: scoredEvents && { ...scoredEvents, eventsPerHour: 17 } });
    expect(text).toContain("AHI 11.1 per hour of sleep: mild Scored AHI 17.0 per hour of sleep, by the lab’s scoring");
  });

  test("claims nothing that an older result lacks", () => {
    expect(withBreathing({})).not.toMatch(/Range of|perhaps|upine|PAP|Sensitivity|irregular rhythm/);
  });
});

describe("conditions", () => {
  const leading = (result: Result): string => partOf(readable(result), "Conditions with a published", "All conditions");

  test("with a cohort, those with a C-index lead, by percentile", () => {
    expect(leading(nightResult())).toContain(
      "Stroke 1.82× 91 0.78 Death 1.00× 50 0.84 Parkinson&#39;s disease 0.24× 12 0.89 The",
    );
  });

  test("without one, the scores are unranked and the way to a cohort is given", () => {
    const result = nightResult({ cohort: false });
    expect(leading(result)).toContain("Death 2.75 0.84 Parkinson&#39;s disease 0.75 0.89 Stroke 3.75 0.78");
    expect(readable(result)).toContain("sleepgate cohort build");
    expect(readable(result)).not.toContain("Percentile");
  });

  test("those of the other sex are left out, and counted", () => {
    const text = readable(nightResult());
    expect(text).toContain("Breast cancer 174");
    expect(text).not.toContain("prostate");
    expect(text).toContain("other sex: 1 condition.");
  });

  test("the paper's figure is not claimed for other weights", () => {
    expect(leading(withWeights("custom"))).toContain("not with these");
    expect(leading(nightResult())).not.toContain("not with these");
  });
});

test("numbers round without carrying errors or a negative zero", () => {
  expect([59.6, 90, 3599, 7170].map(formatDuration)).toEqual(["1 min", "1 min 30 s", "1 h 00 min", "2 h 00 min"]);
  expect([fixed(-0.004, 2), fixed(-1.5, 1), fixed(Number.NaN)]).toEqual(["0.00", "−1.5", "–"]);
  expect([0, 0.00004, 1234.5, null].map(significant)).toEqual(["0", "4.0e-5", "1235", "–"]);
});
