/** Long enough for a person to answer the browser's question of where to save it. */
const LINK_LIFE_MS = 60_000;

/** Hands a file to the browser's downloads, which never replace a file without asking. */
export function saveFile(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), LINK_LIFE_MS);
}

export const withoutExtension = (recordingName: string): string =>
  recordingName.replace(/\.(edf|bdf|rec)(\.gz)?$/i, "");
