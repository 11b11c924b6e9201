// The call keys (see `signature-table.ts`) of all crates together. A direct key fits only types with that very head.
// An indirect one, which is `Any`, a trait or an alias, fits others too; this says which may lead to it.
import type { Knowledge } from '../../index/knowledge';
import type { LinkedCrate } from '../../index/linked-crate';
import { findKey, postingsEnd, postingsStart } from '../../index/postings';
import { postingKey, type Role } from '../../index/signature-table';
import { isStdCrate } from '../../model/crate';
import { hasBuiltinImpls } from '../../types/builtin-impls';
import { Head } from '../../types/heads';
import { equal, innerHead, Tag, withoutReferences } from '../../types/term';

/** A stretch of one crate's call postings. */
export interface Span {
  crate: LinkedCrate;
  start: number;
  end: number;
}

const NO_KEYS: readonly number[] = [];
const MAX_KEPT_KEYS = 4000;

export class KeyIndex {
  /** By key, its place in `indirect`; 0 for a direct key. */
  readonly slots: Int32Array;
  /** Place 0 is unused. */
  readonly indirect: number[] = [-1];
  /** The keys that any type may fit. */
  readonly universal: number[] = [];
  /** The traits that a type may have with no impl of its own. */
  readonly open = new Set<number>();
  /** By trait, the keys that blanket impls may give to a type that has it; by head, its aliases. */
  private readonly followers = new Map<number, number[]>();
  private readonly spans = new Map<number, Span[]>();

  constructor(private readonly knowledge: Knowledge) {
    const { index } = knowledge;
    this.slots = new Int32Array(index.idCount);
    this.add(Head.Any);
    for (const crate of index.crates) for (const key of crate.columns.indirectKeys) this.add(crate.link(key >> 1));
  }

  /** The other keys that a type may fit for having this head, or this trait. */
  following(head: number): readonly number[] {
    return this.followers.get(head) ?? NO_KEYS;
  }

  /** Where the signatures are that have the key in this role. */
  posted(key: number, role: Role): readonly Span[] {
    let spans = this.spans.get(postingKey(key, role));
    if (spans) return spans;
    spans = [];
    for (const crate of this.knowledge.index.cratesNaming(key)) {
      const span = spanOf(crate, postingKey(crate.unlink(key), role));
      if (span) spans.push(span);
    }
    if (this.spans.size >= MAX_KEPT_KEYS) this.spans.clear();
    this.spans.set(postingKey(key, role), spans);
    return spans;
  }

  private add(key: number): void {
    if (this.slots[key]) return;
    this.slots[key] = this.indirect.push(key) - 1;
    const { types, solver } = this.knowledge;
    const isTrait = key !== Head.Any && types.isTrait(key);
    if (isTrait && (this.isOfAbsentStd(key) || !solver.impls.isOpenToAll(key))) return;
    if (isTrait) this.open.add(key);
    const sources = isTrait ? this.sourcesOf(key) : this.targetsOf(key);
    if (!sources) this.universal.push(key);
    for (const source of new Set(sources))
      if (!this.followers.get(source)?.push(key)) this.followers.set(source, [key]);
  }

  /** Without std nothing can be proved of its traits, and taking them all for met would make every function a candidate. */
  private isOfAbsentStd(trait: number): boolean {
    return isStdCrate(this.knowledge.index.phantom(trait)?.path.split('::', 1)[0] ?? '');
  }

  /** The heads that an alias stands for, or undefined for any. It may hide an `Option` with what is wanted inside. */
  private targetsOf(key: number): number[] | undefined {
    if (key === Head.Any) return undefined;
    const heads = this.knowledge.types
      .definition(key)
      .body.flatMap((target) => [target, ...target.args.slice(0, 1)])
      .map(innerHead);
    return heads.includes(Head.Any) ? undefined : heads;
  }

  /** Traits of which a type needs an impl of one to have this one, or undefined if it needs none. */
  sourcesOf(trait: number, path: number[] = []): number[] | undefined {
    const { types } = this.knowledge;
    if (path.includes(trait)) return [];
    if (hasBuiltinImpls(types, trait) || !(types.isIndexed(trait) || this.isOfAbsentStd(trait))) return undefined;
    const sources = [trait];
    for (const impl of types.impls(trait, Head.Any)) {
      const { self, predicates, negative } = impl.scheme();
      if (negative) continue;
      let needed: number[] | undefined;
      for (const { args } of predicates) {
        if (args[1].tag === Tag.Trait && equal(args[0], withoutReferences(self)))
          needed ??= this.sourcesOf(args[1].head, [...path, trait]);
      }
      if (!needed) return undefined;
      sources.push(...needed);
    }
    return sources;
  }
}

export function spanOf(crate: LinkedCrate, key: number): Span | undefined {
  const { callPostings } = crate.columns;
  const at = findKey(callPostings, key);
  return at ? { crate, start: postingsStart(callPostings, at), end: postingsEnd(callPostings, at) } : undefined;
}
