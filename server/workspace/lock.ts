import { setTimeout } from 'node:timers/promises';
import type { Pass } from './pass';

/** A lock whose holder has not renewed it for this long belongs to a process that was killed. */
const STALE_MILLIS = 8000;
const RETRY_MILLIS = 250;

/** Keeps two windows from doing the same work at once. Results arrive by rename, so a lost lock only costs time. */
export async function withLock<T>(pass: Pass, path: string, work: () => Promise<T>): Promise<T> {
  // Loaded late: it patches `fs` and hooks signals, which a warm start has no use for.
  const { lock } = await import('proper-lockfile');
  const options = { stale: STALE_MILLIS, update: 1000, realpath: false, onCompromised: (): void => {} };
  for (;;) {
    const release = await lock(path, options).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ELOCKED') throw error;
    });
    if (release) {
      try {
        return await work();
      } finally {
        await release().catch(() => {});
      }
    }
    pass.report('Waiting for another window that is indexing');
    await setTimeout(RETRY_MILLIS, undefined, { signal: pass.signal });
  }
}
