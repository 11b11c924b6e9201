// One pass over everything that is to be searchable, and the steps that its sources share.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { blamesFullDisk, type Cache, cacheKey } from './cache';
import type { Segment } from '../index/segment';
import { findCargo } from '../project/cargo';
import { configSources, type ConfiguredPaths, mayConfigurePaths, readConfiguredPaths } from '../project/config';
import { messageOf } from '../project/problem';
import type { Environment, Supervision } from '../project/process';
import { areCurrent, stampAll, type Stamps } from '../project/stamps';
import { probeToolchain, type Toolchain, type ToolchainChoice, toolchainInputs } from '../project/toolchain';
import type { IndexSettings } from '../protocol';
import type { Catalog } from './catalog';
import type { IndexerPool, SegmentOptions } from './indexer-pool';
import { WorkQueue } from './work-queue';

/**
 * How far a pass trusts earlier work. `changed` starts no program where the files look as before and all went well;
 * `verify` asks cargo in any case; `rebuild` also documents the members again.
 */
export type Thoroughness = 'changed' | 'verify' | 'rebuild';

export interface Pass extends Supervision {
  cache: Cache;
  catalog: Catalog;
  indexers: IndexerPool;
  /** Stands for the code that builds segments, in every key. */
  recipe: string;
  settings: IndexSettings;
  env: Environment;
  thoroughness: Thoroughness;
  /** As in `Sources`. */
  onRequest: string[] | undefined;
  /** The files whose change calls for another pass. Each source adds its own. */
  watched: Stamps;
  /** The names of the cache entries in use, besides segments. */
  inUse: Set<string>;
  /** Says what is being done. A pass that never calls it had nothing to do. */
  report(activity: string): void;
}

/** A value that holds while some files stay as they are. */
export interface Remembered<T> {
  value: T;
  stamps: Stamps;
}

/** rustdoc and the indexer can each take a gigabyte. */
export const JOBS = Math.min(4, availableParallelism());

/** What cargo's configuration names in this folder. Without `mayAsk`, only an earlier answer of cargo's is used. */
export async function configuredPaths(pass: Pass, cwd: string, mayAsk = true): Promise<ConfiguredPaths> {
  const sources = configSources(cwd, pass.env, pass.settings.cargoArgs);
  if (!mayConfigurePaths(sources)) return {};
  const key = cacheKey('configured paths', cwd, sources);
  let paths = pass.cache.readNote<ConfiguredPaths>(key);
  if (!paths && mayAsk) {
    paths = await readConfiguredPaths(findCargo(cwd, pass.env, pass.settings), pass);
    if (paths) pass.cache.writeNote(key, paths);
  }
  return paths ?? {};
}

export async function toolchainOf(pass: Pass, choice: ToolchainChoice): Promise<Toolchain> {
  const remembered = pass.thoroughness === 'changed' && (await recallToolchain(pass, choice));
  if (remembered) return remembered;
  const stamps = stampAll(toolchainInputs(choice));
  Object.assign(pass.watched, stamps);
  const value = await probeToolchain(choice, pass);
  Object.assign(stamps, { ...stampAll(toolchainInputs(choice, value)), ...stamps });
  Object.assign(pass.watched, stamps);
  pass.cache.writeNote(toolchainKey(choice), { value, stamps } satisfies Remembered<Toolchain>);
  return value;
}

export async function recallToolchain(pass: Pass, choice: ToolchainChoice): Promise<Toolchain | undefined> {
  const note = pass.cache.readNote<Remembered<Toolchain>>(toolchainKey(choice));
  if (!note || !(await areCurrent(note.stamps))) return undefined;
  Object.assign(pass.watched, note.stamps);
  return note.value;
}

function toolchainKey({ rustc, cwd, env }: ToolchainChoice): string {
  return cacheKey('toolchain', rustc, cwd, env.RUSTUP_TOOLCHAIN, env.RUSTUP_HOME);
}

/** Builds a segment into the cache, from the JSON file that `makeJson` gives when lent an empty folder. */
export async function storeSegment(
  pass: Pass,
  key: string,
  options: SegmentOptions,
  makeJson: (folder: string) => Promise<string> | string,
): Promise<Segment> {
  const { cache } = pass;
  const segment = await survivingFullDisk(pass, () =>
    cache.withScratch(async (folder) => {
      pass.indexers.warmUp();
      const job = { jsonFile: await makeJson(folder), segmentFile: join(folder, 'segment'), options };
      await pass.indexers.build(job, pass.signal);
      return cache.adoptSegment(key, job.segmentFile);
    }),
  );
  pass.catalog.hold(key, segment);
  pass.log(`Indexed ${segment.crateName} ${segment.crateVersion ?? ''}`.trimEnd() + `: ${segment.itemCount} items`);
  return segment;
}

/** Does work that writes to the cache, and does it again in the spare folder if the disk fills up. */
export async function survivingFullDisk<T>({ cache }: Pass, work: () => Promise<T>): Promise<T> {
  cache.prepare();
  const folder = cache.activeFolder;
  try {
    return await work();
  } catch (error) {
    if (blamesFullDisk(messageOf(error))) cache.divert('the disk is full');
    if (cache.activeFolder === folder) throw error;
    cache.prepare();
    return work();
  }
}

/** Works through the items in order, a few at a time. Rejects only once all the work has stopped. */
export async function inParallel<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
  const queue = new WorkQueue(JOBS);
  for (const item of items) queue.add(0, () => work(item));
  await queue.finish();
}
