import { readFile } from "node:fs/promises";
import { explainFileError } from "./failure.ts";

/** Reads a file and parses it. Whatever is wrong with it is said with its path. */
export async function parseFile<Parsed>(
  path: string,
  parse: (bytes: Uint8Array) => Parsed | Promise<Parsed>,
): Promise<Parsed> {
  try {
    return await parse(await readFile(path));
  } catch (error) {
    // Node leaves the path out of some errors, such as that of reading a folder.
    if (error instanceof Error && "errno" in error) Object.assign(error, { path });
    throw explainFileError(path, error);
  }
}
