import type Papaparse from "papaparse";

export interface Row {
  /** From 1, as an editor counts. */
  line: number;
  cells: string[];
}

const DELIMITERS = ["\t", ";", ",", "|"];
/** Stands for any run of spaces and tabs. */
const SPACES = " ";
/** Stands for a tab or two spaces and more, as between columns of fixed width whose cells have single spaces. */
const GAPS = "  ";
/** The top of a file has room for its titles and its header. RemLogic lists every kind of event above its table. */
const TOP_LINES = 200;
/** Lines after the first that passes this length are not part of the top, so that a wide table's is quick to split. */
const TOP_CHARACTERS = 2 ** 16;

/** Loaded when first needed, and kept: a scan reads small texts by the hundred thousand, and each `import` takes time. */
let parser: Promise<{ default: typeof Papaparse }> | undefined;

/** Excel keeps a cell as text by writing it as ="007" or '007. */
function cellText(raw: string): string {
  // Most cells of a large table are plain numbers.
  if (/^[\w.-]*$/.test(raw)) return raw;
  return raw
    .normalize("NFKC")
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/s, "$1$2");
}

function withEvenSpacing(text: string, delimiter: string): string {
  return text.replace(/[ \t]{2,}|\t/g, delimiter).replace(/^ +| +$/gm, "");
}

/** Hands over each row that holds anything but a comment, with its cells trimmed. */
export async function scanRows(whole: string, delimiter: string, onRow: (row: Row) => void): Promise<void> {
  parser ??= import("papaparse");
  const { default: Papa } = await parser;
  const text = delimiter === SPACES || delimiter === GAPS ? withEvenSpacing(whole, delimiter) : whole;
  let line = 0;
  function take(raw: string[]): void {
    line++;
    const cells = raw.map(cellText);
    if (cells.some(Boolean) && !/^#(\s|$)/.test(cells[0])) onRow({ line, cells });
  }
  let rowStart = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      // A quote that is never closed, as in a technician's remark, would swallow the rows below it.
      if (errors.length === 0) take(data);
      else
        for (const row of text.slice(rowStart, meta.cursor).replace(/\n$/, "").split("\n")) take(row.split(delimiter));
      rowStart = meta.cursor;
    },
  });
}

export async function readRows(text: string, delimiter: string): Promise<Row[]> {
  const rows: Row[] = [];
  await scanRows(text, delimiter, (row) => rows.push(row));
  return rows;
}

export function topOf(text: string): string {
  const end = text.indexOf("\n", TOP_CHARACTERS);
  return (end < 0 ? text : text.slice(0, end)).split("\n", TOP_LINES).join("\n");
}

/** The first delimiter under which `isRight` accepts the rows at the top of the file. */
export async function findDelimiter(text: string, isRight: (top: Row[]) => boolean): Promise<string | null> {
  const top = topOf(text);
  for (const delimiter of DELIMITERS) {
    if (isRight(await readRows(top, delimiter))) return delimiter;
  }
  for (const delimiter of [SPACES, GAPS]) {
    const topRows = await readRows(top, delimiter);
    if (!isRight(topRows)) continue;
    // Spaces part the cells only if they part every row alike. Otherwise some cell has one inside, or is missing.
    const widths: number[] = [];
    await scanRows(text, delimiter, ({ cells }) => widths.push(cells.length));
    // Titles may stand above columns of fixed width. With single spaces, a title cannot be told from a header.
    const first = delimiter === GAPS ? widths.indexOf(widths[widths.length - 1]) : 0;
    const areTitles = first === 0 || (isRight(topRows.slice(first)) && !isRight(topRows.slice(0, first)));
    if (areTitles && new Set(widths.slice(first)).size === 1) return delimiter;
  }
  return null;
}

/** All the rows, under the delimiter that `findDelimiter` finds. */
export async function findRows(text: string, isRight: (top: Row[]) => boolean): Promise<Row[] | null> {
  const delimiter = await findDelimiter(text, isRight);
  return delimiter === null ? null : readRows(text, delimiter);
}
