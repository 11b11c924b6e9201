// An index that is brought up to date on each call. An agent edits a file and asks at once, and nobody reports the edit.
import { setTimeout } from 'node:timers/promises';
import { areCurrent } from '../project/stamps';
import { type PassOutcome, SearchIndex } from '../workspace/search-index';
import type { Sources } from '../workspace/sources';
import type { Project } from './tool';

export interface FreshIndexOptions {
  sources: Sources;
  distFolder: string;
  verbose?: boolean;
}

/** How long after a pass began a call still waits for it, in milliseconds. Clients commonly give up after a minute. */
const PATIENCE = {
  /** Without even std there is no answer to give. */
  empty: 45_000,
  /** A project's first index may take minutes, and std can answer meanwhile. */
  firstIndex: 2000,
  /** An edit takes a few seconds, and an answer from before it would mislead. */
  edit: 20_000,
};
const POLL_MILLIS = 100;
/** A failed build may lack a file that no stamp covers, so it is tried again this often. */
const RETRY_MILLIS = 10_000;

export class FreshIndex {
  private readonly index: SearchIndex;
  private readonly sources: Sources;
  private readonly distFolder: string;
  private readonly stopping = new AbortController();
  private readonly restored: Promise<void>;
  private pass: { startedAt: number; done: Promise<void> } | undefined;
  private last: { outcome: PassOutcome | undefined; endedAt: number } | undefined;

  constructor({ sources, distFolder, verbose }: FreshIndexOptions) {
    const log = (message: string): void => void (verbose && console.error(message));
    this.sources = sources;
    this.distFolder = distFolder;
    this.index = new SearchIndex({ distFolder, log, onChange: () => {} });
    this.restored = this.index.restore(sources).catch((error: Error) => log(`The cache could not be read: ${error}`));
    this.startPass();
  }

  /** The project with the edits made so far, or, if indexing them takes long, as much of it as is ready. */
  async current(): Promise<Project> {
    await this.restored;
    // A pass that is already running may have read a file before its latest edit.
    await this.waitForPass();
    if (!this.pass && (await this.isOutOfDate())) this.startPass();
    await this.waitForPass();
    const status = { ...this.index.status(), busy: this.pass !== undefined };
    return {
      engine: this.index.engine(),
      status,
      sources: this.sources,
      members: this.index.memberCalls(),
      distFolder: this.distFolder,
    };
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.pass?.done;
  }

  private startPass(): void {
    this.pass ??= {
      startedAt: Date.now(),
      done: this.restored.then(async () => {
        const outcome = await this.index.update(this.sources, 'changed', this.stopping.signal);
        this.last = { outcome, endedAt: Date.now() };
        this.pass = undefined;
      }),
    };
  }

  private async isOutOfDate(): Promise<boolean> {
    const { outcome, endedAt = 0 } = this.last ?? {};
    if (!outcome?.complete && Date.now() > endedAt + RETRY_MILLIS) return true;
    return outcome !== undefined && !(await areCurrent(outcome.watched));
  }

  private async waitForPass(): Promise<void> {
    while (this.pass) {
      this.index.publish();
      if (Date.now() > this.pass.startedAt + this.patience()) return;
      await Promise.race([this.pass.done, setTimeout(POLL_MILLIS)]);
    }
  }

  private patience(): number {
    const entries = this.index.entries();
    if (entries.length === 0) return PATIENCE.empty;
    return entries.some(({ scope }) => scope === 'workspace') ? PATIENCE.edit : PATIENCE.firstIndex;
  }
}
