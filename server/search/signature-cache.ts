// Signatures in the two forms that are matched, each made once and kept for later queries.
import type { Knowledge } from '../index/knowledge';
import type { LinkedCrate } from '../index/linked-crate';
import { type Signature, toSignature } from '../types/records';
import { WrittenSignature } from '../types/written';
import { type Callable, toCallable } from './calls/callable';

/** A few megabytes. Past it everything is dropped, and made again as it is needed. */
const MAX_KEPT = 4000;

export class SignatureCache {
  private readonly writtenForms = new Map<number, WrittenSignature>();
  private readonly callables = new Map<number, Callable>();

  /** Signatures decoded since the crates last let go of their terms. */
  private made = 0;

  constructor(private readonly knowledge: Knowledge) {}

  // A crate has no more signatures than items, so its base keeps their numbers apart.
  written(crate: LinkedCrate, id: number): WrittenSignature {
    let form = this.writtenForms.get(crate.base + id);
    if (!form)
      this.writtenForms.set(
        crate.base + id,
        (form = new WrittenSignature(this.decode(crate, id), this.knowledge.types)),
      );
    return form;
  }

  callable(crate: LinkedCrate, id: number): Callable {
    let callable = this.callables.get(crate.base + id);
    if (!callable)
      this.callables.set(crate.base + id, (callable = toCallable(this.decode(crate, id), this.knowledge.types)));
    return callable;
  }

  /** Call between queries. */
  trim(): void {
    // These are quick to make, and few are met twice.
    if (this.writtenForms.size > MAX_KEPT / 4) this.writtenForms.clear();
    if (this.made <= MAX_KEPT) return;
    this.made = 0;
    this.callables.clear();
    this.knowledge.types.expander.forget();
    for (const crate of this.knowledge.index.crates) crate.forget();
  }

  private decode(crate: LinkedCrate, id: number): Signature {
    this.made++;
    return toSignature(crate.term(crate.columns.signatureTerms[id]));
  }
}
