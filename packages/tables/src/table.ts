import { findDelimiter, type Row, scanRows } from "./rows.ts";

export interface Header {
  /** In lower case, without spaces, punctuation or a unit in brackets. */
  columns: string[];
  /** The same headings as they were written. */
  headings: string[];
}

export interface Table extends Header {
  /** Each has as many cells as there are columns. */
  rows: Row[];
}

export function columnKey(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[([][^()[\]]*[)\]]\s*$/, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Whether a cell says that there is no value. */
export function isBlank(cell: string): boolean {
  return /^(|[-–—.?]|--|#?n\/?a|nan|null|none|unknown)$/i.test(cell);
}

/**
 * Hands over each row under the first that `isHeader` accepts, whatever the delimiter and the titles above it. The
 * rows are not kept, so a table may be large. Null if there is no such header.
 */
export async function scanTable(
  text: string,
  isHeader: (columns: string[]) => boolean,
  onRow: (row: Row, header: Header) => void,
): Promise<Header | null> {
  const delimiter = await findDelimiter(text, (top) => top.some(({ cells }) => isHeader(cells.map(columnKey))));
  if (delimiter === null) return null;
  let header: Header | null = null;
  await scanRows(text, delimiter, ({ line, cells }) => {
    if (!header) {
      const columns = cells.map(columnKey);
      if (isHeader(columns)) header = { columns, headings: cells };
      return;
    }
    const isHeaderAgain = header.columns.every((column, i) => columnKey(cells[i] ?? "") === column);
    if (!isHeaderAgain) onRow({ line, cells: header.columns.map((_, i) => cells[i] ?? "") }, header);
  });
  return header;
}

/** The whole of the table that `scanTable` finds. */
export async function findTable(text: string, isHeader: (columns: string[]) => boolean): Promise<Table | null> {
  const rows: Row[] = [];
  const header = await scanTable(text, isHeader, (row) => rows.push(row));
  return header && { ...header, rows };
}

/** A cell as an error message may quote it. */
export function quote(cell: string): string {
  return JSON.stringify(cell.length > 24 ? `${cell.slice(0, 24)}…` : cell);
}
