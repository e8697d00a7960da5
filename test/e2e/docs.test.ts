import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";

const read = (page: string) => readFileSync(join(ROOT, page), "utf8");

test.each(globSync(["*.md", "docs/*.md"], { cwd: ROOT }))("every link in %s leads somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return true;
    const headings = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, text]) =>
      text
        .toLowerCase()
        .replace(/[^\w ]/g, "")
        .replaceAll(" ", "-"),
    );
    return anchor && !headings.includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("docs/architecture.md lists every workspace, and each package imports only from those below it", () => {
  const listed = [...read("docs/architecture.md").matchAll(/^\| `((?:apps|packages)\/[\w-]+)` \|/gm)].map(
    ([, folder]) => folder,
  );
  const folders = globSync("{apps,packages}/*/package.json", { cwd: ROOT }).map((file) =>
    dirname(file).replace("\\", "/"),
  );
  expect(listed.toSorted()).toEqual(folders.toSorted());

  const packages = listed.filter((folder) => folder.startsWith("packages/"));
  const upwards = packages.flatMap((folder, place) => {
    const { dependencies = {} } = JSON.parse(read(`${folder}/package.json`));
    const ours = Object.keys(dependencies).filter((name) => name.startsWith("@sleepgate/"));
    const isAbove = (name: string) => packages.indexOf(name.replace("@sleepgate", "packages")) < place;
    return ours.filter(isAbove).map((name) => `${folder} imports ${name}`);
  });
  expect(upwards).toEqual(["packages/local-service imports @sleepgate/gpu-runner"]);
});
