// Whether `value.name()` would reach a given method. rustc walks the receiver's dereferences, trying each by
// value, then by `&`, then by `&mut`, and takes the first method of that name that fits: inherent before trait.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { Flag, Kind } from '../../model/crate';
import { type Callable, toCallable } from './callable';
import { Borrow, type Value } from './value';
import { mayUnify } from '../../types/inference';
import { SignatureFlag } from '../../types/records';
import { equal, reference, Tag, type Term } from '../../types/term';

export class MethodLookup {
  private preludeMethods: Map<string, ItemId[]> | undefined;
  private readonly callables = new Map<ItemId, Callable | undefined>();

  constructor(private readonly knowledge: Knowledge) {}

  /** `method` is the declaration, and `receiver` the type that it is to be given. */
  reaches(value: Value, method: ItemId, receiver: Term): boolean {
    const { index, types } = this.knowledge;
    const name = index.name(method);
    const isInherent = (index.flags(method) & Flag.InImpl) !== 0;
    const rivals: ItemId[] = [];
    for (const head of value.heads ?? []) {
      // An unstable method gives way, with a warning.
      for (const item of types.inherentMembers(head).get(name) ?? [])
        if (item !== method && !(index.flags(item) & (Flag.Unstable | Flag.Private))) rivals.push(item);
    }
    const inTraits = this.inPrelude(name).filter((item) => item !== method);
    if (isInherent && !rivals.length && !inTraits.length) return true;

    for (const { type: place, isUnsized } of value.places) {
      if (place.tag === Tag.Variable) return false;
      for (let borrow = isUnsized ? Borrow.Shared : Borrow.None; borrow <= Borrow.Mutable; borrow++) {
        const type = borrow === Borrow.None ? place : reference(place, borrow === Borrow.Mutable);
        if (rivals.some((item) => this.takes(item, type))) return false;
        const isIntended = equal(type, receiver);
        if (isIntended && isInherent) return true;
        if (inTraits.some((item) => this.takes(item, type))) return false;
        if (isIntended) return !this.isSkipped(method, type);
        if (!isInherent && this.takes(method, type)) return false;
      }
    }
    return false;
  }

  /** Whether `Type::name` could mean another trait's function than this one. */
  hasRivalInPrelude(method: ItemId): boolean {
    return this.inPrelude(this.knowledge.index.name(method)).some((item) => item !== method);
  }

  /** Before the 2024 edition, `into_iter()` on a boxed slice passes over the by-value impl. */
  private isSkipped(method: ItemId, { head, tag, args }: Term): boolean {
    const { index } = this.knowledge;
    return (
      index.owner(method) === index.lang.intoIterator &&
      tag === Tag.Named &&
      head === index.lang.box &&
      args[0].tag === Tag.Slice
    );
  }

  /** Lookup weighs the impl's or the trait's bounds, and not the method's own. */
  private takes(method: ItemId, type: Term): boolean {
    const { index, types, solver } = this.knowledge;
    if (!this.callables.has(method)) {
      const signature = index.signature(method);
      this.callables.set(
        method,
        signature && signature.flags & SignatureFlag.Receiver ? toCallable(signature, types) : undefined,
      );
    }
    const callable = this.callables.get(method);
    if (!callable || !mayUnify(callable.inputs[0], type)) return false;
    return solver.scoped(() => {
      const { inference } = solver;
      const goals: Term[] = [];
      const receiver = inference.freshen(type);
      const { predicates } = types.expander.scheme(callable.signature.outer);
      const typeArguments = inference.freshList(callable.paramCount);
      for (const each of predicates) goals.push(inference.instantiate(each, typeArguments, goals));
      return (
        inference.unify(inference.instantiate(callable.inputs[0], typeArguments, goals), receiver) &&
        solver.settle(goals)?.needs.length === 0
      );
    });
  }

  private inPrelude(name: string): ItemId[] {
    const { index, paths } = this.knowledge;
    if (!this.preludeMethods) {
      this.preludeMethods = new Map();
      for (const trait of new Set([...paths.preludeItems().values()].flat())) {
        if (index.kind(trait) !== Kind.Trait) continue;
        for (const [each, item] of index.members(trait)) {
          if (!(index.flags(item) & Flag.Unstable))
            this.preludeMethods.set(each, [...(this.preludeMethods.get(each) ?? []), item]);
        }
      }
    }
    return this.preludeMethods.get(name) ?? [];
  }
}
