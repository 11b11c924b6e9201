// Keeps the index fresh in a long-running server: decides when a pass runs, and that only one does.
import { basename, dirname, relative, sep } from 'node:path';
import { manifestAround, startsWorkspace } from '../project/discover';
import { isWithin, realPath } from '../project/paths';
import { areCurrent } from '../project/stamps';
import type { Thoroughness } from './pass';
import type { PassOutcome, SearchIndex } from './search-index';
import type { Sources } from './sources';

/** Saving all files, or switching branches, gives a burst of changes. */
const DEBOUNCE_MILLIS = 200;
/** For what no editor reports: a new toolchain, a path dependency elsewhere, an included text file. */
const POLL_MILLIS = 10_000;

export class Scheduler {
  private running: Promise<void> = Promise.resolve();
  /** Stops the running pass and those queued behind it. */
  private controller = new AbortController();
  private last: PassOutcome | undefined;
  private debounce: NodeJS.Timeout | undefined;
  private readonly poll = setInterval(() => this.last && this.checkSoon(), POLL_MILLIS).unref();
  private isCheckQueued = false;
  /** A change was reported that the last pass's stamps cannot be relied on to show. */
  private isSuspect = false;
  private lastVisited: string | undefined;
  private readonly visitedManifests = new Set<string>();

  constructor(
    private readonly index: SearchIndex,
    private sources: Sources,
  ) {}

  start(): void {
    this.enqueue((signal) => this.pass('changed', signal));
  }

  configure(sources: Sources): void {
    if (JSON.stringify(sources) === JSON.stringify(this.sources)) return;
    this.sources = sources;
    void this.cancel();
    this.start();
  }

  reindex(): void {
    void this.cancel();
    this.enqueue((signal) => this.pass('rebuild', signal));
  }

  async clearCache(): Promise<void> {
    void this.cancel();
    this.enqueue(async () => {
      await this.index.clear();
      // The snapshot stands in until std is built again.
      await this.index.restore(this.sources);
    });
    const cleared = this.running;
    this.start();
    await cleared;
  }

  /** Resolves once every program has ended. Nothing starts again until a change is reported or a pass asked for. */
  cancel(): Promise<void> {
    clearTimeout(this.debounce);
    this.controller.abort();
    this.controller = new AbortController();
    this.isCheckQueued = false;
    return this.running;
  }

  stop(): Promise<void> {
    clearInterval(this.poll);
    return this.cancel();
  }

  filesChanged(files: string[]): void {
    const isBuildOutput = (file: string): boolean =>
      this.sources.folders.some(
        (folder) => isWithin(file, folder) && relative(folder, file).split(sep).includes('target'),
      );
    const sources = files.filter((file) => !isBuildOutput(file));
    // A new manifest may be a new project, and a new file may be the one that a failing crate lacks.
    const isNewManifest = (file: string): boolean =>
      basename(file) === 'Cargo.toml' && !this.last?.manifests.has(realPath(file));
    // A watched file is judged by its stamp, or one that a build script rewrites would start pass after pass.
    const mayBeLacked = (file: string): boolean =>
      !this.last || (!this.last.complete && !(realPath(file) in this.last.watched));
    this.isSuspect ||= sources.some((file) => mayBeLacked(file) || isNewManifest(file));
    if (this.isSuspect || this.last) this.checkSoon();
  }

  /** The user has turned to this file. If it is in a workspace that the search of the folders passed over, that joins. */
  fileVisited(file: string): void {
    this.lastVisited = file;
    if (!this.last || !this.sources.folders.some((folder) => isWithin(file, folder))) return;
    const manifest = manifestAround(realPath(dirname(file)));
    if (!manifest || this.last.manifests.has(manifest) || this.visitedManifests.has(manifest)) return;
    // Without a workspace of its own, a package that lies inside another is a vendored or excluded dependency.
    const outer = manifestAround(dirname(dirname(manifest)));
    if (outer && this.last.manifests.has(outer) && !startsWorkspace(manifest)) return;
    this.visitedManifests.add(manifest);
    this.start();
  }

  private checkSoon(): void {
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => {
      if (this.isCheckQueued) return;
      this.isCheckQueued = true;
      this.enqueue(async (signal) => {
        this.isCheckQueued = false;
        if (this.isSuspect || !this.last || !(await areCurrent(this.last.watched))) await this.pass('changed', signal);
      });
    }, DEBOUNCE_MILLIS);
  }

  private enqueue(work: (signal: AbortSignal) => Promise<void>): void {
    const { signal } = this.controller;
    this.running = this.running.then(() => work(signal));
  }

  private async pass(thoroughness: Thoroughness, signal: AbortSignal): Promise<void> {
    this.isSuspect = false;
    const folders = this.sources.folders.map(realPath);
    const manifests = [...this.visitedManifests].filter((manifest) =>
      folders.some((folder) => isWithin(manifest, folder)),
    );
    this.last = await this.index.update({ ...this.sources, manifests }, thoroughness, signal);
    if (this.lastVisited && !signal.aborted) this.fileVisited(this.lastVisited);
  }
}
