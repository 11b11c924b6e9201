import { realpathSync } from 'node:fs';
import { dirname, sep } from 'node:path';

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** Compares letter for letter, so both must be spelt by the editor, or both by `realPath` and cargo. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(dirname(folder) === folder ? folder : folder + sep);
}

/** With links resolved, and in the disk's own letter case. A path that does not exist stays as it is. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
