import type { Reader } from "../marks.ts";
import { CODINGS } from "../stages/codings.ts";
import { list } from "./list.ts";

const TITLE = /^\W*\[hypnogram[^\]\n]*\]/im;
const NAME = /^hypnogram(aasm|r&k)?_(excerpt|subject|patient)/i;

/** The DREAMS databases: a number for every 5 s, counting down from wake. */
export const dreams: Reader = {
  format: "list",
  program: "DREAMS",
  async read(source) {
    const [title = ""] = TITLE.exec(source.text.slice(0, 1000)) ?? [];
    const marks = title || NAME.test(source.name) ? await list.read(source) : null;
    // The AASM's rules have no stage 4, and there 0 is unscored.
    const isAasm = /aasm/i.test(title + source.name);
    const coding = isAasm ? CODINGS.descending.replace(",0=S4", "") : CODINGS.descending;
    return marks && { ...marks, suggestedNumbering: { coding, by: title ? "title" : "name" }, usualEpochSeconds: 5 };
  },
};
