// The cache folder: segments by key, small notes, and the folders that cargo builds in.
// All of it is derived data. Files arrive by rename, so several windows can share it, and what
// cannot be read counts as absent. Where it cannot be written, a folder under the system's temp takes over.
import envPaths from 'env-paths';
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { readdir, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, ProblemError } from '../project/problem';
import type { IndexProblem } from '../protocol';
import { Segment, SegmentError } from '../index/segment';

/** Everything lies in this one subfolder. */
const LAYOUT = 'index-v1';
const AREAS = ['segments', 'notes', 'builds', 'tools', 'scratch'] as const;
type Area = (typeof AREAS)[number];

/** The names that we give to entries. Nothing else is ever removed, since the folder may be one that the user chose. */
const OWN_NAME =
  /^([0-9a-f]{24}(\.lock)?|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|recorder-[0-9a-f]{12}(\.exe)?|draft-\w{6})$/;
/** Tells backup programs, and our own search for a build script's inputs, to pass a folder over. */
const CACHE_TAG = 'Signature: 8a477f597d28d172789f06886806bc55\n';

const MEGABYTE = 2 ** 20;
const DEFAULT_CAP_MEGABYTES = 8192;
/** Less than this does not hold std's JSON. */
const LEAST_FREE_BYTES = 100 * MEGABYTE;
const HOUR_MILLIS = 3_600_000;
const TRIM_INTERVAL_MILLIS = HOUR_MILLIS / 6;
const ABANDONED_MILLIS = 24 * HOUR_MILLIS;

export function cacheKey(...parts: unknown[]): string {
  return createHash('sha1').update(JSON.stringify(parts)).digest('hex').slice(0, 24);
}

/** Whether a message from Node, cargo or rustdoc blames a full disk. A bare `ENOSPC` may be a name in the user's code. */
export function blamesFullDisk(message: string): boolean {
  return /no space left on device|dis[ck] quota exceeded|not enough space on the disk/i.test(message);
}

/** Throws if the file is missing or is no sound segment. It stays closed between reads: there may be thousands. */
export function openSegmentFile(file: string): Segment {
  return Segment.open({
    size: fs.statSync(file).size,
    read(offset, length) {
      const bytes = new Uint8Array(length);
      const descriptor = fs.openSync(file, 'r');
      try {
        return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, offset));
      } finally {
        fs.closeSync(descriptor);
      }
    },
  });
}

export class Cache {
  /** Why the chosen folder is not being written to, if it is not. */
  private diversion: string | null = null;
  private readonly spare = join(tmpdir(), `rust-type-search-${process.getuid?.() ?? 'cache'}`);

  constructor(
    private readonly log: (message: string) => void,
    readonly folder = resolve(process.env.RUST_TYPE_SEARCH_CACHE || envPaths('rust-type-search', { suffix: '' }).cache),
  ) {}

  /** The folder being written to. */
  get activeFolder(): string {
    return this.diversion === null ? this.folder : this.spare;
  }

  /** A place to write to, once `prepare` has been called. */
  path(area: Area, name = ''): string {
    return join(this.activeFolder, LAYOUT, area, name);
  }

  /** Makes the cache ready for writing. Throws if not even the spare folder can be written. */
  prepare(): void {
    try {
      if (this.diversion !== null) this.claimSpare();
      for (const area of AREAS) fs.mkdirSync(this.path(area), { recursive: true });
      const tag = join(this.activeFolder, LAYOUT, 'CACHEDIR.TAG');
      if (!fs.existsSync(tag)) fs.writeFileSync(tag, CACHE_TAG);
      const probe = this.path('scratch', randomUUID());
      fs.writeFileSync(probe, 'probe');
      fs.rmSync(probe);
      const { bavail, bsize, blocks } = fs.statfsSync(this.activeFolder);
      if (blocks > 0 && bavail * bsize < LEAST_FREE_BYTES) throw new Error('the disk is full');
    } catch (error) {
      if (this.divert(messageOf(error))) return this.prepare();
      throw new ProblemError(this.unwritable(`nor can ${this.spare} (${messageOf(error)})`));
    }
  }

  /** Tells of the spare folder, if that is in use. */
  problem(): IndexProblem | undefined {
    return this.diversion === null ? undefined : this.unwritable(`so ${this.spare} is used instead`);
  }

  /** Sends writes to the spare folder from now on. False if they already go there. */
  divert(cause: string): boolean {
    if (this.diversion !== null) return false;
    this.diversion = cause;
    return true;
  }

  /** Lends an empty folder on the cache's disk. */
  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = this.path('scratch', randomUUID());
    fs.mkdirSync(folder, { recursive: true });
    try {
      return await work(folder);
    } finally {
      await remove(folder);
    }
  }

  openSegment(key: string): Segment | undefined {
    for (const file of this.copies('segments', key)) {
      try {
        const segment = openSegmentFile(file);
        markUsed(file);
        return segment;
      } catch (error) {
        this.log(`The cached index ${file} is unusable and will be built again: ${messageOf(error)}`);
        if (error instanceof SegmentError) discard(file);
      }
    }
    return undefined;
  }

  /** Moves a finished segment from a scratch folder into place. */
  async adoptSegment(key: string, file: string): Promise<Segment> {
    const target = this.path('segments', key);
    await rename(file, target).catch((error: unknown) => {
      // Windows does not replace a file that another window is reading, which then holds the same.
      if (!fs.existsSync(target)) throw error;
    });
    return openSegmentFile(target);
  }

  async removeSegment(key: string): Promise<void> {
    await remove(this.path('segments', key));
  }

  readNote<T>(key: string): T | undefined {
    for (const file of this.copies('notes', key)) {
      try {
        const text = fs.readFileSync(file, 'utf8');
        const body = text.slice(text.indexOf('\n') + 1);
        if (!text.startsWith(cacheKey(body))) continue;
        markUsed(file);
        return JSON.parse(body) as T;
      } catch {
        // As good as absent.
      }
    }
    return undefined;
  }

  /** A note only saves work, so failing to write one is no error. */
  writeNote(key: string, value: unknown): void {
    const body = JSON.stringify(value);
    try {
      this.prepare();
      const draft = this.path('scratch', randomUUID());
      fs.writeFileSync(draft, `${cacheKey(body)}\n${body}`);
      fs.renameSync(draft, this.path('notes', key));
    } catch (error) {
      this.log(`A note could not be written to the cache: ${messageOf(error)}`);
    }
  }

  async clear(): Promise<void> {
    const roots = [this.folder, ...(this.ownsSpare() ? [this.spare] : [])];
    for (const area of roots.flatMap((root) => AREAS.map((name) => join(root, LAYOUT, name)))) {
      await Promise.all((await entriesIn(area)).map((name) => remove(join(area, name))));
    }
    this.diversion = null;
  }

  /** Removes what was used longest ago until the cache fits its cap, sparing `kept` names and locked builds. */
  async trim(kept: Set<string>): Promise<void> {
    const cap = (Number(process.env.RUST_TYPE_SEARCH_CACHE_MB) || DEFAULT_CAP_MEGABYTES) * MEGABYTE;
    // Weighing the build folders takes seconds, which not every refresh should cost.
    const lastTrimKey = cacheKey('trimmed', cap);
    if (Math.abs(Date.now() - (this.readNote<number>(lastTrimKey) ?? 0)) < TRIM_INTERVAL_MILLIS) return;
    this.writeNote(lastTrimKey, Date.now());

    const candidates = [];
    let total = 0;
    for (const area of AREAS) {
      for (const name of await entriesIn(this.path(area))) {
        const path = this.path(area, name);
        const usedAt = (await stat(path).catch(() => null))?.mtimeMs ?? 0;
        if (area === 'scratch' && usedAt < Date.now() - ABANDONED_MILLIS) await remove(path);
        if (area === 'scratch' || area === 'tools' || name.endsWith('.lock')) continue;
        const size = await sizeOf(path);
        total += size;
        const isRecentNote = area === 'notes' && usedAt > Date.now() - ABANDONED_MILLIS;
        if (!kept.has(name) && !isRecentNote) candidates.push({ path, size, usedAt });
      }
    }
    for (const { path, size } of candidates.sort((a, b) => a.usedAt - b.usedAt)) {
      if (total <= cap) break;
      const lockedAt = (await stat(`${path}.lock`).catch(() => null))?.mtimeMs ?? 0;
      if (lockedAt > Date.now() - HOUR_MILLIS) continue;
      await remove(path);
      total -= size;
    }
  }

  /** The copies of an entry that exist, the newest first. */
  copies(area: Area, name: string): string[] {
    const roots = this.ownsSpare() ? [this.spare, this.folder] : [this.folder];
    const files = roots.map((root) => join(root, LAYOUT, area, name)).filter((file) => fs.existsSync(file));
    return files.length > 1 && modifiedAt(files[0]) < modifiedAt(files[1]) ? files.reverse() : files;
  }

  private unwritable(consequence: string): IndexProblem {
    const message = `The cache folder ${this.folder} cannot be written (${this.diversion}), ${consequence}. Set RUST_TYPE_SEARCH_CACHE to choose another.`;
    return { code: 'cache-unwritable', message };
  }

  private claimSpare(): void {
    fs.mkdirSync(this.spare, { recursive: true, mode: 0o700 });
    if (!this.ownsSpare()) throw new Error(`${this.spare} belongs to another user`);
  }

  /** Programs are run from the cache, so a folder that another user has put in the shared temp is not ours to use. */
  private ownsSpare(): boolean {
    const stats = fs.existsSync(this.spare) && fs.lstatSync(this.spare);
    return stats && stats.isDirectory() && (!process.getuid || stats.uid === process.getuid());
  }
}

/** An entry's time of modification is when it was last used, to the hour. */
export function markUsed(path: string): void {
  try {
    if (modifiedAt(path) < Date.now() - HOUR_MILLIS) fs.utimesSync(path, new Date(), new Date());
  } catch {
    // A read-only cache is never trimmed either.
  }
}

async function entriesIn(area: string): Promise<string[]> {
  return (await readdir(area).catch(() => [])).filter((name) => OWN_NAME.test(name));
}

function discard(file: string): void {
  try {
    fs.rmSync(file);
  } catch {
    // The new one will take its place, or be found first.
  }
}

function modifiedAt(path: string): number {
  return fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

async function sizeOf(path: string): Promise<number> {
  const stats = await fs.promises.lstat(path).catch(() => null);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const names = await readdir(path).catch(() => []);
  return (await Promise.all(names.map((name) => sizeOf(join(path, name))))).reduce((sum, size) => sum + size, 0);
}

/** What cannot be removed now, because Windows has it open or the disk is read-only, is left for a later trim. */
function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 2 }).catch(() => {});
}
