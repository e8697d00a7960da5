import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cellXml(text: string, column: number, row: number): string {
  const address = `${String.fromCharCode(65 + column)}${row + 1}`;
  if (/^-?\d+(\.\d+)?$/.test(text)) return `<c r="${address}"><v>${text}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${text.replaceAll("&", "&amp;")}</t></is></c>`;
}

/** A sheet's rows, from text with tabs between its cells. */
export function sheetDataOf(text: string): string {
  const rows = text.split("\n").map((line, row) => line.split("\t").map((cell, column) => cellXml(cell, column, row)));
  return rows.map((cells, row) => `<row r="${row + 1}">${cells.join("")}</row>`).join("");
}

/** An .xlsx workbook with a sheet for each of these runs of `<row>` elements. */
export function workbookOf(...sheets: string[]): Uint8Array {
  const listed = sheets.map((_, i) => `<sheet name="Sheet${i}" sheetId="${i + 1}" r:id="r${i}"/>`);
  const links = sheets.map((_, i) => `<Relationship Id="r${i}" Type="${RELATIONS}/worksheet" Target="s${i}.xml"/>`);
  const parts = [
    ["xl/workbook.xml", `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links.join("")}</Relationships>`],
    ...sheets.map((rows, i) => [`xl/s${i}.xml`, `<worksheet ${MAIN}><sheetData>${rows}</sheetData></worksheet>`]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}
