import { setTimeout } from 'node:timers/promises';

/** Long enough for a loaded machine. Only a failing test waits it out. */
export const PATIENCE_MS = Number(process.env.RUST_TYPE_SEARCH_TEST_PATIENCE ?? 60) * 1000;
/** For steps that may have to document std first. */
export const INDEXING_PATIENCE_MS = 900_000;

/** Runs `check` until it stops throwing. */
export async function eventually<T>(check: () => T | Promise<T>, patience = PATIENCE_MS): Promise<T> {
  for (const deadline = Date.now() + patience; ; await setTimeout(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
