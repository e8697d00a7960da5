export { decodeText, MOST_TEXT_BYTES } from "./decode.ts";
export { isJsonObject, JSON_ADVICE, type JsonObject, parseJsonObject } from "./json.ts";
export { type DecimalMark, decimalMarkOf, parseNumber, parseSmallNumber } from "./numbers.ts";
export { checkRowCount, MOST_ROWS } from "./row-limit.ts";
export { findRows, type Row, readRows, topOf } from "./rows.ts";
export { CODE_PAGES, decodeSheets, isWorkbook, scanTableFile } from "./sheets.ts";
export { columnKey, findTable, type Header, isBlank, quote, type Table } from "./table.ts";
export * from "./time-units.ts";
