import { expect, test } from "vitest";
import { soak } from "../soak/soak.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();

test("studies come through killed runners, a restarted edge and lost replies", async () => {
  const figures = await soak({ seed: 7, studies: 12, runners: 3, kills: 2, restarts: 1, limitMinutes: 8, home });
  for (const fault of ["runnersKilled", "edgeRestarts", "repliesDropped", "repliesCut"]) {
    expect(figures[fault], fault).toBeGreaterThan(0);
  }
});
