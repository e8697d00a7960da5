import type { Reader } from "../marks.ts";
import { alice } from "./alice.ts";
import { bareTable } from "./bare-table.ts";
import { bids } from "./bids.ts";
import { domino } from "./domino.ts";
import { dreams } from "./dreams.ts";
import { hmc } from "./hmc.ts";
import { list } from "./list.ts";
import { luna } from "./luna.ts";
import { noxturnal } from "./noxturnal.ts";
import { nsrr, profusion } from "./nsrr.ts";
import { remLogicText, remLogicXml } from "./remlogic.ts";
import { stagesCohort } from "./stages-cohort.ts";
import { table } from "./table.ts";
import { twin } from "./twin.ts";
import { ucddbEvents, ucddbStages } from "./ucddb.ts";
import { visbrain } from "./visbrain.ts";
import { wisconsin } from "./wisconsin.ts";
import { wonambi } from "./wonambi.ts";

/** Each of these knows its own program's files. To add a program, add its reader here and its sample to `samples/`. */
export const PROGRAM_READERS: Reader[] = [
  nsrr,
  profusion,
  remLogicXml,
  alice,
  wonambi,
  domino,
  remLogicText,
  noxturnal,
  stagesCohort,
  hmc,
  luna,
  twin,
  wisconsin,
  visbrain,
  dreams,
  ucddbStages,
  ucddbEvents,
];

/** For the files that none of those knows, from the layout that says most to the one that says least. */
export const COMMON_READERS: Reader[] = [bids, table, bareTable, list];
