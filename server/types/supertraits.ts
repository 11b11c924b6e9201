// What a bound implies: `I: DoubleEndedIterator<Item = u8>` is also `I: Iterator<Item = u8>`.
import { findBinding } from './inference';
import { positionalCount, substitute, Tag, type Term } from './term';
import type { TypeWorld } from './world';

export class Supertraits {
  private readonly closures = new Map<number, Set<number>>();

  constructor(private readonly world: TypeWorld) {}

  /** The trait and all above it. */
  closure(trait: number): ReadonlySet<number> {
    let closure = this.closures.get(trait);
    if (!closure) {
      closure = new Set([trait]);
      for (const each of closure) {
        for (const { tag, head } of this.world.definition(each).body) if (tag === Tag.Trait) closure.add(head);
      }
      this.closures.set(trait, closure);
    }
    return closure;
  }

  /** The bounds by `trait` that follow from `self: bound`, each with all the bindings met on the way. */
  implied(self: Term, bound: Term, trait: number, path: number[] = []): Term[] {
    if (bound.tag !== Tag.Trait || path.includes(bound.head) || !this.closure(bound.head).has(trait)) return [];
    if (bound.head === trait) return [bound];
    const count = positionalCount(bound);
    const values = [self, ...bound.args.slice(0, count)];
    return this.world.definition(bound.head).body.flatMap((written) => {
      const above = substitute(written, values);
      const inherited = bound.args.slice(count).filter(({ name }) => !findBinding(above, name));
      return this.implied(self, above.withArgs([...above.args, ...inherited]), trait, [...path, bound.head]);
    });
  }

  /** The trait, this one or one above it, that declares an associated type. */
  declaring(trait: number, name: string): number | undefined {
    for (const each of this.closure(trait))
      if (this.world.associatedTypes(each).some((type) => type.name === name)) return each;
    return undefined;
  }
}
