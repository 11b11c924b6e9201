// Tells whether files have changed without reading them, so that a warm start needs no cargo.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';

/** Each path's stamp. A path that does not exist has one too, so its creation is a change. */
export type Stamps = Record<string, string>;

const ABSENT = '';
const UNSETTLED = '?';
/** A file's time comes from a coarser clock than `Date.now()`. */
const CLOCK_TICK_MILLIS = 20;
const STATS_BETWEEN_PAUSES = 200;

/** A file modified since `readAt` may have been read before the change, so it gets a stamp that never matches. */
export function stamp(path: string, readAt = Infinity): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return ABSENT;
    const unsettled = stats.mtimeMs >= readAt - CLOCK_TICK_MILLIS && stats.mtimeMs <= Date.now() + CLOCK_TICK_MILLIS;
    return unsettled ? UNSETTLED : `${stats.mtimeMs} ${stats.size}`;
  } catch {
    return ABSENT;
  }
}

export function stampAll(paths: Iterable<string>, readAt?: number): Stamps {
  return Object.fromEntries([...paths].map((path) => [path, stamp(path, readAt)]));
}

/** Pauses now and then, so that checking a large workspace holds up no query. */
export async function areCurrent(stamps: Stamps): Promise<boolean> {
  let count = 0;
  for (const path in stamps) {
    if (stamp(path) !== stamps[path]) return false;
    if (++count % STATS_BETWEEN_PAUSES === 0) await setImmediate();
  }
  return true;
}

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}
