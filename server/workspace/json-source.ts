// Makes the user's ready-made rustdoc JSON files searchable.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { cacheKey } from './cache';
import type { Segment } from '../index/segment';
import { manifestAround } from '../project/discover';
import { messageOf } from '../project/problem';
import { stamp, stampAll } from '../project/stamps';
import { readToml } from '../project/toml';
import type { IndexProblem } from '../protocol';
import type { CrateRecord } from './catalog';
import { inParallel, type Pass, storeSegment } from './pass';

export const JSON_GROUP = 'json';
const JSON_EXTENSION = /\.json(\.gz|\.zst)?$/i;

/** Shows the files that are in the cache, and lists the others as waiting. */
export function restoreJsonFiles(pass: Pass, paths: string[]): CrateRecord[] {
  const problems: IndexProblem[] = [];
  const files = new Set(paths.flatMap((path) => filesAt(path, problems)));
  Object.assign(pass.watched, stampAll([...paths, ...files]));
  const crates = [...files].map((file) => recordOf(pass, file));
  pass.catalog.set(JSON_GROUP, { crates, problems });
  return crates;
}

export async function updateJsonFiles(pass: Pass, paths: string[]): Promise<void> {
  const waiting = restoreJsonFiles(pass, paths).filter(({ index }) => !index);
  await inParallel(waiting, async ({ id: file }) => {
    pass.report(`Reading ${basename(file)}`);
    pass.catalog.update(JSON_GROUP, file, { state: 'indexing' });
    try {
      const root = sourceRootOf(file);
      await storeSegment(pass, keyOf(pass, file), { spanRoot: root, sourceRoot: root }, () => file);
      pass.catalog.update(JSON_GROUP, file, recordOf(pass, file));
    } catch (error) {
      pass.signal.throwIfAborted();
      pass.catalog.update(JSON_GROUP, file, { state: 'failed', reason: messageOf(error) });
    }
  });
}

function filesAt(path: string, problems: IndexProblem[]): string[] {
  let cause: string;
  try {
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => JSON_EXTENSION.test(name) && !name.startsWith('.'));
    if (names.length > 0) return names.sort().map((name) => join(path, name));
    cause = 'the folder holds no .json, .json.gz or .json.zst file';
  } catch (error) {
    cause = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such file or folder' : messageOf(error);
  }
  problems.push({ code: 'rustdoc-json', message: `Cannot read rustdoc JSON from ${path}: ${cause}.` });
  return [];
}

function recordOf(pass: Pass, file: string): CrateRecord {
  const key = keyOf(pass, file);
  const segment = pass.catalog.segment(key);
  const root = sourceRootOf(file);
  return {
    id: file,
    name: segment?.crateName ?? basename(file).replace(JSON_EXTENSION, ''),
    version: segment?.crateVersion ?? null,
    scope: 'dependency',
    state: segment ? 'ready' : 'waiting',
    index: segment && { key, sourceRoot: isBuiltFrom(segment, root) ? root : null },
  };
}

function keyOf({ recipe }: Pass, file: string): string {
  return cacheKey('json', recipe, file, stamp(file), sourceRootOf(file));
}

interface Manifest {
  package: { name?: string; version?: unknown };
  lib: { name?: string };
  bin: { name?: string }[];
}

/** Whether the package at the crate's root file is that crate. Downloaded JSON names a `src/lib.rs` too. */
function isBuiltFrom(segment: Segment, root: string | null): boolean {
  if (root === null) return false;
  const rootFile = resolve(root, segment.string(segment.columns.files[0]));
  const manifest = readToml<Manifest>(manifestAround(dirname(rootFile)) ?? '');
  const foundBin = /[\\/]src[\\/]bin[\\/]([^\\/.]+)/.exec(rootFile)?.[1];
  const targets = [manifest.package, manifest.lib, manifest.bin, { name: foundBin }].flat();
  const version = manifest.package?.version;
  return (
    targets.some((target) => String(target?.name).replaceAll('-', '_') === segment.crateName) &&
    (typeof version !== 'string' || version === (segment.crateVersion ?? version))
  );
}

/** Cargo writes the JSON below the workspace, and the file names in it start there. */
function sourceRootOf(file: string): string | null {
  const manifest = manifestAround(dirname(file));
  return manifest ? dirname(manifest) : null;
}
