import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";
import { canMakeSmallDisk, mounting } from "../support/small-disk.ts";

const home = scratchFolder();
const read = (path: string) => readFileSync(join(home, path), "utf8");

// The small disk exists only for this script, which therefore copies out what each run left on it.
const SCRIPT = `
  run() { name=$1; shift; "$NODE" "$MAIN" analyze --model none --out disk/out "$@" >$name.log 2>&1; echo "exit $?" >>$name.log; cp -R disk/out $name; }
  run first studies/a.edf
  head -c 32768 /dev/zero >disk/little
  cat /dev/zero >disk/ballast 2>/dev/null
  run full studies --force
  rm disk/little
  run nearly-full studies --force
  rm disk/ballast
  run freed studies`;

test.skipIf(!canMakeSmallDisk())(
  "a full disk stops a folder run, harms nothing, and the next run finishes",
  async () => {
    for (const folder of ["studies", "disk"]) mkdirSync(join(home, folder));
    for (const name of ["a", "b"]) {
      writeFileSync(join(home, `studies/${name}.edf`), await encodeEdf(synthesizeStudy({ minutes: 10 })));
    }
    const env = {
      ...process.env,
      SLEEPGATE_HOME: home,
      NODE: process.execPath,
      MAIN: join(ROOT, "apps/cli/src/main.ts"),
    };
    spawnSync("unshare", mounting(join(home, "disk"), 4096, ["sh", "-c", SCRIPT]), { cwd: home, env });

    for (const run of ["full", "nearly-full"]) {
      expect(read(`${run}.log`)).toMatch(
        /^error: The disk .*is full\. Free some space, and run this again\.\nexit 1\n$/m,
      );
      expect(read(`${run}/a/result.json`)).toBe(read("first/a/result.json"));
      expect(readdirSync(join(home, run, "a"))).toEqual(readdirSync(join(home, "first/a")));
      expect(readdirSync(join(home, run)).filter((name) => /^b|^\.sleepgate-(?!nights)/.test(name))).toEqual([]);
    }
    expect(read("freed.log")).toMatch(/1 done, 1 skipped, 0 failed.*\nexit 0\n$/);
    expect(JSON.parse(read("freed/b/result.json")).recording.durationSeconds).toBe(600);
  },
);
