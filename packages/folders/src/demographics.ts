import { InputError } from "@sleepgate/edf-core";
import { decodeText, findTable, isBlank, parseSmallNumber, quote, type Row, stemOf } from "@sleepgate/psg";
import type { AnalysisOptions, Sex } from "@sleepgate/schemas";

type Person = Pick<AnalysisOptions, "age" | "sex">;
/** Null for a recording that the table does not have. A bad row is an error only for the nights that need it. */
export type Demographics = (path: string) => Person | null;

/** Each in order of preference. */
const NAME_COLUMNS = [
  /^(edf)?(file|filename|filepath|path)$|^(recording|record|night|edf)$/,
  /id$/,
  /^(subject|participant|patient|study|name)$/,
];
const AGE_COLUMNS = [/^(nsrr)?age(in)?(years?|yrs?)?$/, /^age(s\d|at(psg|study|recording|visit))$/];
const SEX_COLUMNS = [/^(nsrr)?sex$/, /^gender$/];
const CODE_PAGES = ["windows-1252", "windows-1250", "windows-1251", "macintosh", "gbk", "shift_jis", "euc-kr", "big5"];
const SEXES: [Sex, RegExp][] = [
  ["female", /^(f|w|female|woman|weiblich|femme|f[eé]minin)\.?$/i],
  ["male", /^(m|male|man|männlich|homme|masculin)\.?$/i],
];

function columnsLike(columns: string[], patterns: RegExp[]): number[] {
  return patterns.flatMap((pattern) => [...columns.keys()].filter((at) => pattern.test(columns[at])));
}

/** A spreadsheet drops the zeros in front of an id, and may add ".0" behind it. */
function keyOf(name: string): string {
  const folders = name
    .normalize("NFKC")
    .split(/[\\/]/)
    .slice(0, -1)
    .filter((folder) => folder && folder !== ".");
  const key = [...folders, stemOf(name).normalize("NFKC")].join("/").toLowerCase();
  return key.replace(/^0*(\d+)([.,]0+)?$/, "$1");
}

/** What a table may call a recording, the most exact first: its path, its name, the start of its name, its number. */
function keysOf(path: string): string[] {
  const parts = keyOf(path).split("/");
  const stem = stemOf(path);
  const numbers = stem.split(/[-_. ]/).filter((word) => /^\d+$/.test(word));
  return [
    ...parts.map((_, i) => parts.slice(i).join("/")),
    ...Array.from(stem.matchAll(/[-_. ]/g), ({ index }) => stem.slice(0, index)).reverse(),
    ...(numbers.length === 1 && !/(ses|run|night|visit)[-_. ]\d/i.test(stem) ? numbers : []),
  ].map(keyOf);
}

function personOf({ line, cells }: Row, ageAt: number | undefined, sexAt: number | undefined): Person {
  const [ageCell, sexCell] = [ageAt, sexAt].map((at) => cells[at ?? -1] ?? "");
  const age = parseSmallNumber(ageCell.replace(/ ?(y|yrs?|years?)$/i, ""));
  const [sex] = SEXES.find(([, pattern]) => pattern.test(sexCell)) ?? [];
  const refuse = (fault: string): InputError =>
    new InputError("bad-demographics", `Line ${line} of the demographics has ${fault}`);
  if (!isBlank(ageCell) && !(age >= 0 && age <= 120)) {
    throw refuse(`${quote(ageCell)} as an age. Write years from 0 to 120, or leave the cell empty.`);
  }
  if (!sex && !isBlank(sexCell) && !/^([xuo]|other|not reported)$/i.test(sexCell)) {
    throw refuse(`${quote(sexCell)} as a sex, and cohorts code it in different ways. Write female or male.`);
  }
  return { ...(age >= 0 && { age }), ...(sex && { sex }) };
}

async function readTable(text: string): Promise<Demographics> {
  const has = (columns: string[], patterns: RegExp[]): boolean => columnsLike(columns, patterns).length > 0;
  const table = await findTable(text, (row) => has(row, NAME_COLUMNS) && has(row, [...AGE_COLUMNS, ...SEX_COLUMNS]));
  if (!table) {
    throw new InputError(
      "bad-demographics",
      "No header was found. Save it as CSV with the columns file (or id), age and sex.",
    );
  }
  const [[nameAt], [ageAt], [sexAt]] = [NAME_COLUMNS, AGE_COLUMNS, SEX_COLUMNS].map((of) =>
    columnsLike(table.columns, of),
  );
  const byPath = Map.groupBy(table.rows, ({ cells }) => keyOf(cells[nameAt]));
  // A table may give folders from another machine. Its row is taken if it is the only one of that name.
  const byName = Map.groupBy(table.rows, ({ cells }) => keyOf(stemOf(cells[nameAt])));
  const foreign = (path: string): Row[] | undefined =>
    byName.get(keyOf(stemOf(path)))?.filter(({ cells }) => /^([a-z]:)?[\\/]/i.test(cells[nameAt]));
  return (path) => {
    const rows =
      keysOf(path)
        .map((key) => byPath.get(key))
        .find(Boolean) ??
      foreign(path) ??
      [];
    const people = rows.map((row) => personOf(row, ageAt, sexAt));
    const other = people.findIndex(({ age, sex }) => age !== people[0].age || sex !== people[0].sex);
    if (other < 0) return people[0] ?? null;
    const lines = `Lines ${rows[0].line} and ${rows[other].line} of the demographics`;
    throw new InputError(
      "bad-demographics",
      `${lines} disagree about this recording. Keep one, or name each file by its path.`,
    );
  };
}

/** A file does not say which code page it is in, but only the right one spells a recording's name. */
export async function readDemographics(bytes: Uint8Array): Promise<Demographics> {
  const [likeliest, ...others] = new Set(CODE_PAGES.map((codePage) => decodeText(bytes, codePage)));
  const tables = [await readTable(likeliest)];
  for (const text of others) tables.push(await readTable(text).catch(() => () => null));
  return (path) => tables.reduce<Person | null>((person, lookUp) => person ?? lookUp(path), null);
}
