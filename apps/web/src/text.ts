import { ApiError, InputError } from "@sleepgate/client";

export function messageOf(error: unknown): string {
  if (error instanceof InputError || error instanceof ApiError) return error.message;
  // From another thread, a DOMException comes as a plain error of its name.
  if (error instanceof Error && /^Not(Readable|Found)Error$/.test(error.name)) {
    return "The file cannot be read. It may be a folder, or have been moved or changed. Choose the file again.";
  }
  return `Something went wrong: ${error instanceof Error ? error.message : String(error)}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))}\u00a0${["bytes", "kB", "MB", "GB"][power]}`;
}

export function formatMoment(timestamp: string): string {
  return new Date(timestamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
