// Which call keys (see `signature-table.ts`) a value could be passed for, and which could give a wanted type.
// These tests may say yes wrongly, but never no.
import type { Knowledge } from '../index/knowledge';
import { Head } from '../types/heads';
import { bound, innerHead, isUnit, Tag, type Term, TermMap, withoutReferences } from '../types/term';
import type { Wanted } from './call-match';
import type { Offer } from './offer';

export interface KeyFilter {
  /** The direct keys that it accepts, or undefined if they cannot be listed. */
  heads: readonly number[] | undefined;
  accepts(key: number): boolean;
}

const enum KeyKind {
  Type,
  Alias,
  Trait,
  /** A trait that a type may have with no impl of its own. */
  OpenTrait,
}

const ANY_KEY: KeyFilter = { heads: undefined, accepts: () => true };
const MAX_KEPT = 200;

export class CallKeys {
  private readonly kinds = new Map<number, KeyKind>();
  private readonly ofOffers = new WeakMap<Offer, KeyFilter>();
  private readonly ofTypes = new TermMap<KeyFilter>();

  constructor(private readonly knowledge: Knowledge) {}

  ofOffer(offer: Offer): KeyFilter {
    if (!offer.heads) return ANY_KEY;
    let filter = this.ofOffers.get(offer);
    if (!filter) {
      const views = offer.views.filter(({ isContrived }) => !isContrived);
      const places = offer.places.map(({ type }) => type).filter(({ tag }) => tag !== Tag.Reference);
      this.ofOffers.set(
        offer,
        (filter = this.filter(offer.heads, places, [...places, ...views.map(({ type }) => type)])),
      );
    }
    return filter;
  }

  ofWanted({ type, goals, isLenient }: Wanted, hasInputs: boolean): KeyFilter {
    const { types, solver } = this.knowledge;
    const target = withoutReferences(type);
    if (isLenient && hasInputs && isUnit(type)) return ANY_KEY;
    if (target.tag === Tag.Rigid)
      return { heads: [], accepts: (key) => key === Head.Any || this.kindOf(key) !== KeyKind.Type };
    if (target.tag !== Tag.Variable) {
      if (this.ofTypes.size > MAX_KEPT) this.ofTypes.clear();
      // Whether a variable meets a bound depends on the query, so any open trait may be met.
      return this.ofTypes.get(type) ?? this.ofTypes.add(type, this.filter([innerHead(type)], [target], undefined));
    }
    const trait = goals.find(({ args }) => args[0] === target)?.args[1].head;
    // An `async fn` is keyed by its output, which says nothing of its being a future.
    if (trait === undefined || trait === types.lang.future || solver.isOpenToAll(trait)) return ANY_KEY;
    return {
      heads: undefined,
      accepts: (key) =>
        key === Head.Any ||
        key === Head.Opaque ||
        this.kindOf(key) !== KeyKind.Type ||
        types.impls(trait, key).length > 0,
    };
  }

  /** Whether the key says something of a type: it is not `Any`, nor a trait that any type may have. */
  isTelling(key: number): boolean {
    return key !== Head.Any && this.kindOf(key) !== KeyKind.OpenTrait;
  }

  /** `tried` are the types to put to the solver for an open trait; without them it is taken to be met. */
  private filter(heads: readonly number[], places: Term[], tried: Term[] | undefined): KeyFilter {
    const { types, solver } = this.knowledge;
    const impls = heads.map((head) => types.implsOn(head));
    const abstract = places.filter(
      ({ tag }) => tag !== Tag.Named && tag !== Tag.Slice && tag !== Tag.Array && tag !== Tag.Tuple,
    );
    const solved = new Map<number, boolean>();
    const accepts = (key: number): boolean => {
      if (key === Head.Any || heads.includes(key)) return true;
      const kind = key < Head.FirstDefinition ? KeyKind.Type : this.kindOf(key);
      if (kind === KeyKind.Type) return false;
      if (kind === KeyKind.Alias) {
        // It may hide an `Option` or a `Result`, with what is wanted inside.
        const [target] = types.definition(key).body;
        return (
          !target || [target, ...target.args.slice(0, 1)].some((each) => [Head.Any, ...heads].includes(innerHead(each)))
        );
      }
      for (const byTrait of impls) if (byTrait.has(key)) return true;
      if (kind === KeyKind.Trait && !abstract.length) return false;
      let answer = solved.get(key);
      if (answer === undefined) {
        // That any variable could be given a bound is no reason to offer all of that trait's methods.
        if (kind === KeyKind.Trait) answer = abstract.some((type) => solver.declares(type, key));
        else answer = tried?.some((type) => solver.mayHold(type, bound(key))) ?? true;
        solved.set(key, answer);
      }
      return answer;
    };
    return { heads, accepts };
  }

  private kindOf(key: number): KeyKind {
    let kind = this.kinds.get(key);
    if (kind === undefined) {
      const { types, solver } = this.knowledge;
      if (types.isTrait(key)) kind = solver.isOpenToAll(key) ? KeyKind.OpenTrait : KeyKind.Trait;
      else kind = types.isAlias(key) ? KeyKind.Alias : KeyKind.Type;
      this.kinds.set(key, kind);
    }
    return kind;
  }
}
