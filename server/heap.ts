import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Both halves together. At V8's first size nearly every query meets a collection; at its last they take 32 MB. */
const YOUNG_BYTES = 8 * 2 ** 20;
const BALLAST_BYTES = 2 ** 16;

/**
 * A search makes much short-lived garbage and keeps little, beside a rust-analyzer that needs the memory. Left
 * alone, V8 lets the heap grow to several times what is kept. These change heuristics only, so may be set late.
 */
export function keepHeapSmall(): void {
  fixYoungGeneration();
  setFlagsFromString('--heap-growing-percent=20');
  // Inlining makes the compiler's thread hold more memory, and for longer, than it saves time in a short query.
  setFlagsFromString('--no-turbo-inlining');
}

/** Its size can be given only on Node's command line. But it grows when enough survives in it, and can be stopped. */
function fixYoungGeneration(): void {
  setFlagsFromString('--semi-space-growth-factor=4');
  const ballast: unknown[] = [];
  while (youngBytes() < YOUNG_BYTES && ballast.length < YOUNG_BYTES / BALLAST_BYTES)
    ballast.push(new Array(BALLAST_BYTES / 8));
  setFlagsFromString('--semi-space-growth-factor=1');
}

function youngBytes(): number {
  return getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')?.space_size ?? Infinity;
}
