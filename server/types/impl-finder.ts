// Narrows the impl table to what a goal could use, by outlines alone.
import { hasBuiltinImpls } from './builtin-impls';
import { Head } from './heads';
import { findBinding, mayUnify } from './inference';
import type { Supertraits } from './supertraits';
import { equal, innerHead, positionalCount, Tag, type Term, withoutReferences } from './term';
import type { ImplCandidate, TypeWorld } from './world';

export class ImplFinder {
  private readonly openTraits = new Map<number, boolean>();

  constructor(
    private readonly world: TypeWorld,
    private readonly supertraits: Supertraits,
  ) {}

  /** The impls for the type's own head, then the blanket ones. */
  likely(self: Term, bound: Term): ImplCandidate[] {
    const head = innerHead(self);
    const likely: ImplCandidate[] = [];
    if (head !== Head.Any) this.addLikely(self, bound, head, likely);
    this.addLikely(self, bound, Head.Any, likely);
    return likely;
  }

  /** Whether a type may have the trait with no impl of its own. Passing a reference on to its target does not count. */
  isOpenToAll(trait: number): boolean {
    let isOpen = this.openTraits.get(trait);
    if (isOpen === undefined) this.openTraits.set(trait, (isOpen = this.hasOpenImpls(trait)));
    return isOpen;
  }

  private addLikely(self: Term, bound: Term, selfHead: number, likely: ImplCandidate[]): void {
    const argument = positionalCount(bound) ? bound.args[0] : undefined;
    const argumentHead = argument ? innerHead(argument) : Head.Any;
    const isKnown = argument && (argumentHead !== Head.Any || withoutReferences(argument).tag === Tag.Rigid);
    const mayBeFnPointer = self.tag === Tag.FnPointer || self.tag === Tag.Variable;
    const impls = this.world.impls(bound.head, selfHead);
    for (let at = 0; at < impls.length; at++) {
      const impl = impls[at];
      if (isKnown && impl.argumentHead !== argumentHead && impl.argumentHead !== Head.Any) continue;
      const { self: implSelf, trait, predicates } = impl.scheme();
      if (!mayUnify(implSelf, self)) continue;
      // `impl<F: FnPtr> PartialEq for F` is how std writes an impl for function pointers. It is no bound to ask of a `T`.
      if (selfHead === Head.Any && !mayBeFnPointer && predicates[0]?.args[1].head === this.world.lang.fnPtr) continue;
      // `From<T> for T` asks that the two be alike.
      const wanted = argument && trait.args[0];
      if (!wanted || mayUnify(equal(wanted, implSelf) ? self : wanted, argument)) likely.push(impl);
    }
  }

  private hasOpenImpls(trait: number): boolean {
    const { world } = this;
    const isBlanket = (impl: ImplCandidate): boolean => {
      const { self, predicates, negative } = impl.scheme();
      const isOfTarget = ({ args }: Term): boolean =>
        equal(args[0], withoutReferences(self)) && this.supertraits.closure(args[1].head).has(trait);
      return !negative && !(self.tag === Tag.Reference && predicates.some(isOfTarget));
    };
    return hasBuiltinImpls(world, trait) || !world.isIndexed(trait) || world.impls(trait, Head.Any).some(isBlanket);
  }
}

/** Whether one of the impls might have the associated types that the bound asks for. */
export function mayAnyBind(impls: readonly ImplCandidate[], self: Term, bound: Term): boolean {
  const first = positionalCount(bound);
  for (let each = 0; each < impls.length; each++) {
    const scheme = impls[each].scheme();
    let at = first;
    for (; at < bound.args.length; at++) {
      const wanted = bound.args[at];
      const given = wanted.head === 1 ? undefined : findBinding(scheme.trait, wanted.name);
      if (given && !mayUnify(equal(given, scheme.self) ? self : given, wanted.args[0])) break;
    }
    if (at === bound.args.length) return true;
  }
  return false;
}
