// Finds the Cargo.toml files that a folder stands for.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ancestors } from './paths';

const DEEPEST_LEVEL = 3;
const MOST_FOLDERS = 2000;
/** What lies in these is built output, other people's code or test data. */
const PASSED_OVER = /^(\..*|target|node_modules|vendor|third[-_]party|tests?|testdata|fixtures?|fuzz|examples?)$/;

/** The nearest manifest in the folder or above it. */
export function manifestAround(folder: string): string | undefined {
  return ancestors(folder)
    .map((ancestor) => join(ancestor, 'Cargo.toml'))
    .find((manifest) => existsSync(manifest));
}

/** The manifests below a folder, nearest first. One that lies inside a package counts only if it starts a workspace. */
export function manifestsBelow(folder: string): string[] {
  const found: string[] = [];
  const queue = [{ path: folder, level: 0, inPackage: existsSync(join(folder, 'Cargo.toml')) }];
  for (const { path, level, inPackage } of queue) {
    for (const name of subfolders(path)) {
      const child = join(path, name);
      const manifest = join(child, 'Cargo.toml');
      const isPackage = existsSync(manifest);
      if (isPackage && (!inPackage || startsWorkspace(manifest))) found.push(manifest);
      if (level + 1 < DEEPEST_LEVEL && queue.length < MOST_FOLDERS) {
        queue.push({ path: child, level: level + 1, inPackage: inPackage || isPackage });
      }
    }
  }
  return found;
}

export function startsWorkspace(manifest: string): boolean {
  try {
    return /^\s*\[workspace[\].]/m.test(readFileSync(manifest, 'utf8'));
  } catch {
    return false;
  }
}

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => (entry.isDirectory() || entry.isSymbolicLink()) && !PASSED_OVER.test(entry.name))
      .map(({ name }) => name)
      .sort();
  } catch {
    return [];
  }
}
