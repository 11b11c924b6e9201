// The list of crates whose code is counted, and the folders that a run works in.
import envPaths from 'env-paths';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A `dependency` is a library that the others need anyway, so it is built with only the features that they ask for. */
const ROLES = ['application', 'library', 'dependency'] as const;

export interface CorpusCrate {
  role: (typeof ROLES)[number];
  name: string;
  version: string;
}

export const cacheFolder = process.env.USAGE_CACHE ?? envPaths('rust-type-search-usage', { suffix: '' }).cache;

/** Where the compiler's output for a crate is kept: one file for each of its library and programs. */
export function outputFolder({ name, version }: CorpusCrate): string {
  return join(cacheFolder, 'thir', `${name}-${version}`);
}

export function readCorpus(file = join(__dirname, 'corpus.txt')): CorpusCrate[] {
  const lines = readFileSync(file, 'utf8').split(/\r?\n/);
  return lines.flatMap((line, at) => {
    if (!line.trim() || line.startsWith('#')) return [];
    const [first, name, version] = line.trim().split(/\s+/);
    const role = ROLES.find((known) => known === first);
    if (!role || !version) throw new Error(`${file}:${at + 1}: expected ${ROLES.join(' or ')}, a name and a version`);
    return [{ role, name, version }];
  });
}
