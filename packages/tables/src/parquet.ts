import { InputError } from "@sleepgate/edf-core";
import { type Compressors, type FileMetaData, parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import { MOST_ROWS, tooManyRows } from "./row-limit.ts";

const BUILT_IN_CODECS = ["UNCOMPRESSED", "SNAPPY"];
/** A small file can unpack to any number. Upstream's tables of 1,065 conditions have ten million. */
const MOST_CELLS = 30_000_000;
/** What pandas calls the column of its row numbers, which in CSV has no heading. */
const PANDAS_INDEX = /^__index_level_\d+__$/;

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace(/T00:00:00.000Z$/, "");
  // In text, 1.234 might be over a thousand. Here it is known not to be, and a fourth decimal says so.
  if (typeof value === "number") return String(value).replace(/\.\d{3}$/, "$&0");
  const text = String(value ?? "").replace(/[\t\r\n]+/g, " ");
  return text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/** They load WebAssembly, which the page forbids, so they are left alone where the usual codecs will do. */
async function compressorsFor({ row_groups }: FileMetaData): Promise<Compressors> {
  const codecs = row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data?.codec ?? []));
  if (codecs.every((codec) => BUILT_IN_CODECS.includes(codec))) return {};
  return (await import("hyparquet-compressors")).compressors;
}

async function readRows(file: ArrayBuffer): Promise<unknown[][]> {
  const metadata = parquetMetadata(file);
  const headings = parquetSchema(metadata).children.map(({ element }) => element.name.replace(PANDAS_INDEX, ""));
  if (metadata.num_rows > MOST_ROWS) throw tooManyRows();
  if (Number(metadata.num_rows) * headings.length > MOST_CELLS) {
    const message = `The table has more than ${MOST_CELLS / 1e6} million cells. Keep only the columns that are needed.`;
    throw new InputError("bad-parquet", message);
  }
  let rows: unknown[][] = [];
  await parquetRead({
    file,
    metadata,
    compressors: await compressorsFor(metadata),
    onComplete(all) {
      rows = all;
    },
  });
  return [headings, ...rows];
}

/** A Parquet file as tab-separated text, with a line for each row and dates as ISO 8601 has them. */
export async function readParquet(bytes: Uint8Array): Promise<string> {
  try {
    const rows = await readRows(new Uint8Array(bytes).buffer);
    return rows.map((cells) => cells.map(cellText).join("\t")).join("\n");
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const message = "The Parquet file is damaged, cut short or encrypted. Write it again, or save it as CSV.";
    throw new InputError("bad-parquet", message, { cause });
  }
}
