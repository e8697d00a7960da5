import { recall } from "../state/memory.ts";
import { connectFor } from "../state/session.ts";
import { saveFile, withoutExtension } from "./save-file.ts";

export const RESULT_FILE = "result.json";

/** Saves one of a study's files under the recording's own name, which only this browser knows. */
export async function download(id: string, name: string): Promise<void> {
  const { studies } = connectFor(id);
  const content = name === RESULT_FILE ? JSON.stringify(await studies.result(id)) : await studies.artifact(id, name);
  saveFile(`${withoutExtension(recall(id)?.name ?? id)}-${name}`, content);
}
