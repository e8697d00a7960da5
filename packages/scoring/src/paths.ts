// Paths come from every system, and a browser has no node:path.
export const foldersOf = (path: string): string[] => path.split(/[\\/]/).slice(0, -1);
export const baseNameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? "";
