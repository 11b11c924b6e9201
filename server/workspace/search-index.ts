// The index as the front ends see it: an engine over what is searchable now, and passes that bring it up to date.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../engine';
import { Cache, cacheKey } from './cache';
import type { CrateEntry } from '../index/crate-entry';
import { messageOf } from '../project/problem';
import { toolEnvironment } from '../project/programs';
import type { MemberCall } from '../project/scratch-compiler';
import type { Stamps } from '../project/stamps';
import type { IndexProblem, IndexStatus } from '../protocol';
import { Catalog, isPending, STD_GROUP } from './catalog';
import { IndexerPool } from './indexer-pool';
import type { Pass, Thoroughness } from './pass';
import { DEFAULT_SETTINGS } from './settings';
import { restoreSources, type Sources, type SourcesOutcome, updateSources } from './sources';

export interface SearchIndexOptions {
  /** The folder with the indexer's bundle, and the std snapshot if there is one. */
  distFolder: string;
  /** Indexes at low priority. */
  background?: boolean;
  log(message: string): void;
  /** Called whenever the status may have changed. */
  onChange(): void;
}

export interface PassOutcome extends SourcesOutcome {
  /** The files whose change calls for another pass. */
  watched: Stamps;
}

/** For the code of a problem, those of the problems that follow from it. */
const ECHOES: Record<string, string[] | undefined> = {
  'no-rust': ['no-rust', 'no-cargo', 'cargo-failed'],
  'toolchain-failed': ['toolchain-failed', 'cargo-failed'],
  'toolchain-too-old': ['toolchain-too-old', 'cargo-failed'],
  'cache-unwritable': ['cache-unwritable'],
};

export class SearchIndex {
  private readonly cache: Cache;
  private readonly catalog: Catalog;
  private readonly indexerBundle: string;
  private readonly recipe: string;
  private published: { entries: CrateEntry[]; engine?: Engine; generation: number } = { entries: [], generation: 0 };
  private activity: string | null = null;

  constructor(private readonly options: SearchIndexOptions) {
    this.cache = new Cache((message) => options.log(message));
    this.catalog = new Catalog(
      (key) => this.cache.openSegment(key),
      () => options.onChange(),
    );
    this.indexerBundle = join(options.distFolder, 'indexer.js');
    // The segment format says only whether a segment can be read. The indexer's code says what is in it.
    this.recipe = cacheKey(readFileSync(this.indexerBundle, 'latin1'));
  }

  /** The engine over the crates last published. */
  engine(): Engine {
    return (this.published.engine ??= new Engine(this.published.entries));
  }

  entries(): readonly CrateEntry[] {
    return this.published.entries;
  }

  /** How cargo compiles each target of the workspaces' members. */
  memberCalls(): MemberCall[] {
    return this.catalog.memberCalls();
  }

  /** Lets queries see the crates that have changed, and says whether any had. */
  publish(): boolean {
    const entries = this.catalog.entries();
    const old = this.published.entries;
    const describe = (entry: CrateEntry): string => JSON.stringify({ ...entry, segment: null });
    const isSame = (entry: CrateEntry, at: number): boolean =>
      entry.segment === old[at].segment && describe(entry) === describe(old[at]);
    if (entries.length === old.length && entries.every(isSame)) return false;
    this.published = { entries, generation: this.published.generation + 1 };
    return true;
  }

  status(): IndexStatus {
    const { crates, problems, std } = this.catalog.status();
    const wanted = crates.filter(({ state }) => state !== 'skipped');
    return {
      busy: this.activity !== null,
      done: wanted.filter((crate) => !isPending(crate)).length,
      total: wanted.length,
      message: this.activity ?? summarize(crates),
      generation: this.published.generation,
      std,
      crates,
      problems: withoutEchoes([...problems, ...[this.cache.problem() ?? []].flat(), ...this.formatProblems()]),
    };
  }

  /** Publishes what the cache holds for these sources, current or not, without starting any program. */
  async restore(sources: Sources): Promise<void> {
    this.activity = 'Checking the index';
    await restoreSources(
      this.startPass(sources, 'changed', new AbortController().signal),
      sources,
      this.snapshotFolder,
    );
    this.publish();
  }

  /** Brings the index up to date. Gives undefined if the signal stopped it. Passes must not overlap. */
  async update(sources: Sources, thoroughness: Thoroughness, signal: AbortSignal): Promise<PassOutcome | undefined> {
    const pass = this.startPass(sources, thoroughness, signal);
    let hasWorked = false;
    pass.report = (activity): void => {
      hasWorked = true;
      this.activity = activity;
      this.options.onChange();
    };
    try {
      signal.throwIfAborted();
      const outcome = await updateSources(pass, sources, this.snapshotFolder);
      if (hasWorked) await this.cache.trim(new Set([...this.catalog.releaseUnused(), ...pass.inUse]));
      return { ...outcome, watched: pass.watched };
    } catch (error) {
      if (!signal.aborted) this.options.log(`Indexing failed: ${(error as Error).stack}`);
      this.catalog.abandonPending(signal.aborted ? 'indexing was cancelled' : messageOf(error));
      return undefined;
    } finally {
      pass.indexers.close();
      this.catalog.releaseUnused();
      this.activity = null;
      this.publish();
      this.options.onChange();
    }
  }

  /** The cached file of each crate of std, by the crate's name. */
  stdSegmentFiles(): Map<string, string> {
    const crates = this.catalog.group(STD_GROUP)?.crates ?? [];
    return new Map(
      crates.flatMap(({ name, index }) =>
        this.cache
          .copies('segments', index?.key ?? name)
          .slice(0, 1)
          .map((file) => [name, file] as const),
      ),
    );
  }

  /** Forgets everything, on disk and in memory. No pass may be running. */
  async clear(): Promise<void> {
    this.catalog.keepOnly(() => false);
    this.catalog.releaseUnused();
    await this.cache.clear();
  }

  private get snapshotFolder(): string {
    return join(this.options.distFolder, 'std');
  }

  private startPass({ settings, trusted, onRequest }: Sources, thoroughness: Thoroughness, signal: AbortSignal): Pass {
    const { cache, catalog, recipe } = this;
    const { background = false } = this.options;
    return {
      cache,
      catalog,
      recipe,
      settings,
      thoroughness,
      onRequest,
      signal,
      background,
      env: toolEnvironment(trusted ? settings : DEFAULT_SETTINGS),
      indexers: new IndexerPool(this.indexerBundle, background),
      watched: {},
      inUse: new Set(),
      log: (message) => this.options.log(message),
      report: () => {},
    };
  }

  /** What the reader remarked on, such as a format newer than any it knows: once, however many crates share it. */
  private formatProblems(): IndexProblem[] {
    const notes = new Set(this.published.entries.flatMap(({ segment }) => segment.notes));
    return [...notes].map((message) => ({ code: 'rustdoc-format', message }));
  }
}

/** One cause that stops both std and the projects gets one message: the first, which is std's. */
function withoutEchoes(problems: IndexProblem[]): IndexProblem[] {
  return problems.filter(
    (problem, at) => !problems.slice(0, at).some(({ code }) => ECHOES[code]?.includes(problem.code)),
  );
}

function summarize(crates: IndexStatus['crates']): string {
  const searchable = crates.filter(({ items }) => items !== undefined);
  const items = searchable.reduce((sum, crate) => sum + (crate.items ?? 0), 0);
  const troubles = (['stale', 'failed'] as const).flatMap((wanted) => {
    const count = crates.filter(({ state }) => state === wanted).length;
    return count > 0 ? `, ${count} ${wanted}` : [];
  });
  return `${counted(items, 'item')} in ${counted(searchable.length, 'crate')}${troubles.join('')}`;
}

/** Groups digits by hand: `toLocaleString` would load locale data at every start. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
