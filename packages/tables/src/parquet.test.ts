import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { MOST_ROWS } from "./row-limit.ts";
import { decodeSheets } from "./sheets.ts";

const parquetOf = (...columnData) => new Uint8Array(parquetWriteBuffer({ columnData }));

test("each type of column becomes the text that CSV would hold, and no decimal can pass for a thousand", async () => {
  const bytes = parquetOf(
    { name: "id", data: ["a", '"b"\tc'], type: "STRING" },
    { name: "days", data: [1436n, null], type: "INT64" },
    { name: "years", data: [1.234, 0.5], type: "DOUBLE" },
    { name: "died", data: [true, false], type: "BOOLEAN" },
    { name: "seen", data: [new Date("2020-03-01"), null], type: "TIMESTAMP" },
  );
  expect(await decodeSheets(bytes)).toEqual([
    'id\tdays\tyears\tdied\tseen\na\t1436\t1.2340\ttrue\t2020-03-01\n"""b"" c"\t\t0.5\tfalse\t',
  ]);
});

test("a file that is cut short, or has too many rows, is refused", async () => {
  const whole = parquetOf({ name: "id", data: new Int32Array(MOST_ROWS + 1), type: "INT32" });
  await expect(decodeSheets(whole)).rejects.toThrow("more than 1,048,576 rows");
  await expect(decodeSheets(whole.subarray(0, -9))).rejects.toThrow("cut short");
});

test.each([
  ["Stata", "<stata_dta><header><release>118"],
  ["Stata", "\x72\x02\x01\x00\x03\x00"],
  ["SPSS", "$FL2@(#) IBM SPSS STATISTICS"],
  ["SAS", "HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!"],
  ["SAS", `${"\0".repeat(12)}\xc2\xea\x81\x60\xb3\x14\x11\xcf\xbd\x92`],
])("a file of %s is known by its first bytes", async (program, start) => {
  await expect(decodeSheets(Buffer.from(start, "latin1"))).rejects.toThrow(`Export it from ${program} as CSV with`);
});
