import { HeadsFile } from "@sleepgate/schemas";
import { expect, test } from "vitest";
import { applyHeads } from "./apply.ts";
import release from "./release-0.2.0.json" with { type: "json" };

test("a heads file that release 0.2.0 wrote predicts what that release did", () => {
  expect(applyHeads(release.result as never, HeadsFile.parse(release.file)).heads).toEqual(release.predicted);
});
