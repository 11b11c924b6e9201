import { setFlagsFromString } from 'node:v8';

/**
 * A search makes much short-lived garbage and keeps little, beside a rust-analyzer that needs the memory. Left
 * alone, V8 lets the heap grow to several times what is kept. These change heuristics only, so may be set late.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=20');
  // Inlining makes the compiler's thread hold more memory, and for longer, than it saves time in a short query.
  setFlagsFromString('--no-turbo-inlining');
}
