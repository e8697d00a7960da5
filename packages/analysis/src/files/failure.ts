import { isHeldOpen } from "@sleepgate/disk";
import { InputError } from "@sleepgate/edf-core";

const PATH_FAULTS: Record<string, string> = {
  ENOENT: "no such file or folder. Check the path.",
  ENOTDIR: "part of this path is a file, not a folder. Check the path.",
  EISDIR: "this is a folder, and a file is needed.",
  EEXIST: "a file of this name is in the way. Choose another path.",
  EACCES: "permission denied. Check who may read and write it.",
};

/** No space on the device, and no more of the user's quota. */
const FULL_DISK_CODES = ["ENOSPC", "EDQUOT"];

/** Nothing is wrong with the input, and the same work succeeds once there is room. */
export class DiskFullError extends Error {
  override name = "DiskFullError";
  readonly code = "disk-full";
}

/** Puts the system's errors in the user's terms. A fault in a path that they gave becomes an `InputError`. */
export function explainError(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error));
  const { code = "", path, dest = path }: NodeJS.ErrnoException & { dest?: string } = error;
  if (FULL_DISK_CODES.includes(code)) {
    const disk = path ? `The disk that holds ${path}` : "The disk";
    return new DiskFullError(`${disk} is full. Free some space, and run this again.`, { cause: error });
  }
  if (dest && isHeldOpen(error)) {
    const message = `${dest}: another program has it open, or it may not be changed. Close it there, and run this again.`;
    return new InputError("file-in-use", message, { cause: error });
  }
  if (path && code in PATH_FAULTS) return new InputError("bad-path", `${path}: ${PATH_FAULTS[code]}`, { cause: error });
  return error;
}

/** As `explainError`, with a message that begins with the file at fault. */
export function explainFileError(path: string, error: unknown): Error {
  const explained = explainError(error);
  if (explained instanceof DiskFullError || explained.message.startsWith(`${path}:`)) return explained;
  const message = `${path}: ${explained.message}`;
  if (explained instanceof InputError) return new InputError(explained.code, message, { cause: error });
  return new Error(message, { cause: error });
}
