// Signatures in the two forms that are matched.
import type { Knowledge } from '../index/knowledge';
import type { LinkedCrate } from '../index/linked-crate';
import { toSignature } from '../types/records';
import { WrittenSignature } from '../types/written';
import { type Callable, toCallable } from './calls/callable';

/** A few megabytes. Past it everything is dropped, and made again as it is needed. */
const MAX_KEPT = 4000;

export class SignatureCache {
  private readonly callables = new Map<number, Callable>();

  constructor(private readonly knowledge: Knowledge) {}

  /** Not kept: it is quick to make, and few are met twice. */
  written(crate: LinkedCrate, id: number): WrittenSignature {
    const signature = toSignature(crate.passingTerm(crate.columns.signatureTerms[id]));
    return new WrittenSignature(signature, this.knowledge.types);
  }

  callable(crate: LinkedCrate, id: number): Callable {
    // A crate has no more signatures than items, so its base keeps their numbers apart.
    let callable = this.callables.get(crate.base + id);
    if (!callable) {
      callable = toCallable(toSignature(crate.term(crate.columns.signatureTerms[id])), this.knowledge.types);
      this.callables.set(crate.base + id, callable);
    }
    return callable;
  }

  /** Call between queries. */
  trim(): void {
    if (this.callables.size <= MAX_KEPT) return;
    this.callables.clear();
    this.knowledge.types.expander.forget();
    for (const crate of this.knowledge.index.crates) crate.forget();
  }
}
