// Which call keys (see `signature-table.ts`) a value could be passed for, and which could give a wanted type.
// These tests may say yes wrongly, but never no.
import type { Knowledge } from '../../index/knowledge';
import { isStdCrate, Kind } from '../../rustdoc/model';
import { Head } from '../../types/heads';
import { bound, innerHead, isNominal, isUnit, Tag, type Term, TermMap, withoutReferences } from '../../types/term';
import type { Wanted } from './call-match';
import type { Offer } from './offer';

export interface KeyFilter {
  /** The direct keys that it accepts, or undefined if they cannot be listed. */
  heads: readonly number[] | undefined;
  accepts(key: number): boolean;
  /** Like `accepts`, but says yes wherever that would need the solver. */
  mayAccept(key: number): boolean;
}

const enum KeyKind {
  Type,
  Alias,
  Trait,
  /** A trait that a type may have with no impl of its own. */
  OpenTrait,
}

const byTest = (heads: KeyFilter['heads'], test: (key: number) => boolean): KeyFilter => ({
  heads,
  accepts: test,
  mayAccept: test,
});
const ANY_KEY = byTest(undefined, () => true);
const MAX_KEPT = 200;

export class CallKeys {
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
        (filter = new TypeFilter(this.knowledge, offer.heads, places, [...places, ...views.map(({ type }) => type)])),
      );
    }
    return filter;
  }

  ofWanted({ type, goals, isLenient }: Wanted, hasInputs: boolean): KeyFilter {
    const { types, solver } = this.knowledge;
    const target = withoutReferences(type);
    if (isLenient && hasInputs && isUnit(type)) return ANY_KEY;
    if (target.tag === Tag.Rigid)
      return byTest([], (key) => key === Head.Any || kindOf(this.knowledge, key) !== KeyKind.Type);
    if (target.tag !== Tag.Variable) {
      if (this.ofTypes.size > MAX_KEPT) this.ofTypes.clear();
      // Whether a variable meets a bound depends on the query, so any open trait may be met.
      return (
        this.ofTypes.get(type) ?? this.ofTypes.add(type, new TypeFilter(this.knowledge, [innerHead(type)], [target]))
      );
    }
    const trait = goals.find(({ args }) => args[0] === target)?.args[1].head;
    // An `async fn` is keyed by its output, which says nothing of its being a future.
    if (trait === undefined || trait === types.lang.future || solver.impls.isOpenToAll(trait)) return ANY_KEY;
    const implementors = types.implementors(trait);
    return byTest(
      undefined,
      (key) =>
        key === Head.Any ||
        key === Head.Opaque ||
        implementors.has(key) ||
        kindOf(this.knowledge, key) !== KeyKind.Type,
    );
  }

  /** Whether the key says something of a type: it is not `Any`, nor a trait that any type may have. */
  isTelling(key: number): boolean {
    return key !== Head.Any && kindOf(this.knowledge, key) !== KeyKind.OpenTrait;
  }
}

/** The keys that values of some types fit. It is asked hundreds of times a query, so its common answers allocate nothing. */
class TypeFilter implements KeyFilter {
  private readonly impls: ReadonlyMap<number, unknown>[];
  /** The types that have bounds in place of impls. */
  private readonly abstract: Term[];
  private readonly solved = new Map<number, boolean>();

  /** `tried` are the types to put to the solver for an open trait; without them it is taken to be met. */
  constructor(
    private readonly knowledge: Knowledge,
    readonly heads: readonly number[],
    places: Term[],
    private readonly tried?: Term[],
  ) {
    this.impls = heads.map((head) => knowledge.types.implsOn(head));
    this.abstract = places.filter((type) => !isNominal(type));
  }

  accepts(key: number): boolean {
    return this.test(key, true);
  }

  mayAccept(key: number): boolean {
    return this.test(key, false);
  }

  private test(key: number, isThorough: boolean): boolean {
    const { heads, impls } = this;
    if (key === Head.Any) return true;
    for (let at = 0; at < heads.length; at++) if (heads[at] === key || impls[at].has(key)) return true;
    const kind = kindOf(this.knowledge, key);
    if (kind === KeyKind.Type || (kind === KeyKind.Trait && !this.abstract.length)) return false;
    if (kind === KeyKind.OpenTrait && !isThorough) return true;
    let answer = this.solved.get(key);
    if (answer === undefined) this.solved.set(key, (answer = this.solve(key, kind)));
    return answer;
  }

  private solve(key: number, kind: KeyKind): boolean {
    const { types, solver } = this.knowledge;
    // That any variable could be given a bound is no reason to offer all of that trait's methods.
    if (kind === KeyKind.Trait) return this.abstract.some((type) => solver.declares(type, key));
    if (kind === KeyKind.OpenTrait) return this.tried?.some((type) => solver.mayHold(type, bound(key))) ?? true;
    // An alias may hide an `Option` or a `Result`, with what is wanted inside.
    const [target] = types.definition(key).body;
    return (
      target !== undefined &&
      [target, ...target.args.slice(0, 1)].some((each) => [Head.Any, ...this.heads].includes(innerHead(each)))
    );
  }
}

function kindOf({ index, solver }: Knowledge, key: number): KeyKind {
  const kind = key < Head.FirstDefinition ? Kind.Primitive : index.kind(key);
  if (kind !== Kind.Trait && kind !== Kind.TraitAlias) return kind === Kind.TypeAlias ? KeyKind.Alias : KeyKind.Type;
  // Without std nothing can be proved of its traits, and taking them all for met would make every function a candidate.
  if (isStdCrate(index.phantom(key)?.path.split('::', 1)[0] ?? '')) return KeyKind.Trait;
  return solver.impls.isOpenToAll(key) ? KeyKind.OpenTrait : KeyKind.Trait;
}
