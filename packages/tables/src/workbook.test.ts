import { expect, it } from "vitest";
import { MOST_TEXT_BYTES } from "./decode.ts";
import { decodeSheets, scanTableFile } from "./sheets.ts";
import { sheetDataOf, workbookOf } from "./workbook.fixture.ts";

it("finds a table on whichever sheet has it", async () => {
  const workbook = workbookOf(sheetDataOf("Notes\nnone"), sheetDataOf("Cohort 2\nid\tage\n007x\t61.5"));
  const rows: string[][] = [];
  await scanTableFile(
    workbook,
    (columns) => columns.includes("age"),
    ({ cells }) => rows.push(cells),
  );
  expect(rows).toEqual([["007x", "61.5"]]);
});

it.each([
  ["unpacks to too much", () => " ".repeat(MOST_TEXT_BYTES + 1)],
  ["has a cell far from the others", () => '<row r="1000000"><c r="ZZ1000000"><v>1</v></c></row>'],
  ["nests too deep", () => "<a>".repeat(200) + "</a>".repeat(200)],
])(
  "refuses a workbook that %s",
  async (_, sheet) => {
    await expect(decodeSheets(workbookOf(sheet()))).rejects.toMatchObject({ code: "workbook-too-large" });
  },
  60_000,
);

it("refuses a workbook that is cut short, and Excel's format of 1997", async () => {
  const whole = workbookOf(sheetDataOf("id\tage"));
  await expect(decodeSheets(whole.subarray(0, 200))).rejects.toMatchObject({ code: "bad-workbook" });
  await expect(decodeSheets(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0))).rejects.toThrow(/Save it as CSV/);
});
