// Which call keys (see `signature-table.ts`) a value could be passed for, and which could give a wanted type.
// These tests may say yes wrongly, but never no.
import type { Knowledge } from '../index/knowledge';
import { hasBuiltinImpls } from '../types/builtin-impls';
import { Head } from '../types/heads';
import { bound, equal, innerHead, isUnit, Tag, type Term, withoutReferences } from '../types/term';
import type { Wanted } from './call-match';
import type { Offer } from './offer';

export interface KeyFilter {
  /** The direct keys that it accepts, or undefined if they cannot be listed. */
  heads: readonly number[] | undefined;
  accepts(key: number): boolean;
}

export const ANY_KEY: KeyFilter = { heads: undefined, accepts: () => true };

export class CallKeys {
  private readonly blankets = new Map<number, boolean>();

  constructor(private readonly knowledge: Knowledge) {}

  ofOffer(offer: Offer): KeyFilter {
    const { heads, keys } = offer;
    if (!heads) return ANY_KEY;
    const types = offer.places.map(({ type }) => type);
    return this.filter(heads, keys, (trait) =>
      this.mayImplement(
        types,
        offer.views.map(({ type }) => type),
        trait,
      ),
    );
  }

  ofWanted({ type, goals, isLenient }: Wanted, hasInputs: boolean): KeyFilter {
    const { types } = this.knowledge;
    const target = withoutReferences(type);
    if (target.tag !== Tag.Variable) {
      if (isLenient && hasInputs && isUnit(type)) return ANY_KEY;
      const heads = innerHead(type) === Head.Any ? [] : [innerHead(type)];
      return this.filter(
        heads,
        new Map(),
        (trait) => target.tag === Tag.Rigid || this.mayImplement([target], [type, target], trait),
      );
    }
    const trait = goals.find(({ args }) => args[0] === target)?.args[1].head;
    // An `async fn` is keyed by its output, which says nothing of its being a future.
    if (trait === undefined || trait === types.lang.future || this.isOpenToAll(trait)) return ANY_KEY;
    const isIndirect = (key: number): boolean =>
      key === Head.Any || key === Head.Opaque || types.isTrait(key) || types.isAlias(key);
    return {
      heads: undefined,
      accepts: remembering(new Map(), (key) => isIndirect(key) || types.impls(trait, key).length > 0),
    };
  }

  private filter(
    heads: readonly number[],
    known: Map<number, boolean>,
    mayImplement: (trait: number) => boolean,
  ): KeyFilter {
    const { types } = this.knowledge;
    const accepts = (key: number): boolean => {
      if (key === Head.Any || heads.includes(key)) return true;
      if (key < Head.FirstDefinition) return false;
      if (types.isTrait(key)) return mayImplement(key);
      const target = types.isAlias(key) ? types.definition(key).body[0] : undefined;
      // An alias hides whether it is of an `Option` or a `Result`, with what is wanted inside.
      return (
        target !== undefined &&
        [target, ...target.args.slice(0, 1)].some((each) => [Head.Any, ...heads].includes(innerHead(each)))
      );
    };
    return { heads, accepts: remembering(known, accepts) };
  }

  private mayImplement(places: Term[], views: Term[], trait: number): boolean {
    const { types, solver } = this.knowledge;
    if (hasBuiltinImpls(types, trait) || !types.isIndexed(trait)) return true;
    let isAbstract = false;
    for (const type of places) {
      if (type.tag === Tag.Reference) continue;
      const head = innerHead(type);
      if (head !== Head.Any && types.impls(trait, head).length) return true;
      isAbstract ||=
        type.tag !== Tag.Named && type.tag !== Tag.Slice && type.tag !== Tag.Array && type.tag !== Tag.Tuple;
    }
    if (!isAbstract && !this.isOpenToAll(trait)) return false;
    const candidates = isAbstract && !this.isOpenToAll(trait) ? places : [...places, ...views];
    // That any variable could be given a bound is no reason to offer all of that trait's methods.
    const holds = this.isOpenToAll(trait) ? solver.mayHold.bind(solver) : solver.holds.bind(solver);
    return candidates.some((type) => holds(type, bound(trait)));
  }

  /** Whether it has a blanket impl, other than one that passes a reference on to its target's impl. */
  private isOpenToAll(trait: number): boolean {
    const { types } = this.knowledge;
    let isOpen = this.blankets.get(trait);
    if (isOpen === undefined) {
      isOpen =
        hasBuiltinImpls(types, trait) ||
        types.impls(trait, Head.Any).some((impl) => {
          const { self, predicates, negative } = impl.scheme();
          const forwards = predicates.some(
            ({ args }) => args[1].head === trait && equal(args[0], withoutReferences(self)),
          );
          return !negative && !forwards;
        });
      this.blankets.set(trait, isOpen);
    }
    return isOpen;
  }
}

function remembering(known: Map<number, boolean>, test: (key: number) => boolean): (key: number) => boolean {
  return (key) => {
    let answer = known.get(key);
    if (answer === undefined) known.set(key, (answer = test(key)));
    return answer;
  };
}
