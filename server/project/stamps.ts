// Tells whether files have changed without reading them, so that a warm start needs no cargo.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';

/** Each path's stamp. A path that does not exist has one too, so its creation is a change. */
export type Stamps = Record<string, string>;

const ABSENT = '';
/** A file's time comes from a coarser clock than `Date.now()`. */
const CLOCK_TICK_MILLIS = 20;
const STATS_BETWEEN_PAUSES = 200;

export function stamp(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.mtimeMs} ${stats.size}` : ABSENT;
  } catch {
    return ABSENT;
  }
}

export function stampAll(paths: string[]): Stamps {
  return Object.fromEntries(paths.map((path) => [path, stamp(path)]));
}

/**
 * Stamps files that a program has read at some time since `readAt`. One modified meanwhile may have been read before
 * the change, so it gets a stamp that never matches. But if the same befell it the last time and its content is the
 * same, a build script rewrites it on each run, and another run would not help.
 */
export function stampSinceRead(paths: string[], readAt: number, earlier: Stamps): Stamps {
  const stamps = stampAll(paths);
  for (const path in stamps) {
    const modifiedAt = parseFloat(stamps[path]);
    if (!(modifiedAt >= readAt - CLOCK_TICK_MILLIS && modifiedAt <= Date.now() + CLOCK_TICK_MILLIS)) continue;
    const unsettled = `? ${contentHash(path)}`;
    if (earlier[path] !== unsettled) stamps[path] = unsettled;
  }
  return stamps;
}

function contentHash(path: string): string {
  try {
    return createHash('sha1').update(readFileSync(path)).digest('hex');
  } catch {
    return ABSENT;
  }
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
