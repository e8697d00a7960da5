import { randomBytes, randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sendFile, serveLoopback } from "../../../test/support/loopback.ts";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { downloadRanges, retry } from "./index.ts";

const folder = scratchFolder();
const file = randomBytes(10_000);

async function fetchFrom(listener: RequestListener, rangeBytes: number): Promise<Buffer> {
  await using server = await serveLoopback(listener);
  const path = join(folder, randomUUID());
  await downloadRanges(path, (init) => fetch(server.url, init), {
    size: file.length,
    rangeBytes,
    persist: (action, signal) => retry(action, { signal, firstDelayMs: 1, attempts: 9 }),
  });
  return await readFile(path);
}

test.each([999, 2500, 10_000, 20_000])("ranges of %i bytes make the file, though they are cut", async (rangeBytes) => {
  const cutting: RequestListener = (request, response) => sendFile(request, response, file, 1500);
  expect(await fetchFrom(cutting, rangeBytes)).toEqual(file);
});

test("four ranges are asked for before any is answered, and they may arrive in any order", async () => {
  const waiting: (() => void)[] = [];
  const lastFirst: RequestListener = (request, response) => {
    waiting.unshift(() => sendFile(request, response, file));
    if (waiting.length === 4) for (const answer of waiting) answer();
  };
  expect(await fetchFrom(lastFirst, 2500)).toEqual(file);
});

test("a server that ignores ranges, or loses one, gives an error and never a wrong file", async () => {
  await expect(fetchFrom((_, response) => response.end(file), 2500)).rejects.toMatchObject({ status: 200 });
  const losing: RequestListener = (request, response) =>
    request.headers.range === "bytes=5000-7499" ? response.writeHead(404).end() : sendFile(request, response, file);
  await expect(fetchFrom(losing, 2500)).rejects.toMatchObject({ status: 404 });
});
