// All the ways to pass a value: a `Vec<u8>` may be moved, borrowed, or dereferenced and borrowed as `&[u8]`.
import { isUnsized } from '../../types/builtin-impls';
import { Head } from '../../types/heads';
import { mapVariables } from '../../types/inference';
import type { Solver } from '../../types/solver';
import {
  binding,
  bound,
  equal,
  innerHead,
  isMutable,
  predicate,
  reference,
  slice,
  Tag,
  type Term,
  UNKNOWN,
  withoutReferences,
} from '../../types/term';

export const enum Borrow {
  None,
  Shared,
  Mutable,
}

/** The value after some dereferences, as method lookup steps through them. */
export interface Place {
  type: Term;
  derefs: number;
  /** An array, taken as a slice. */
  isUnsized: boolean;
  isMutable: boolean;
  /** A `Deref` impl was used on the way, and not only `&`s removed. */
  isOverloaded: boolean;
}

export interface View {
  type: Term;
  place: Place;
  borrow: Borrow;
  cost: number;
  /** `&&str`, or `&mut` of an owned value: nobody passes it unless the parameter asks for it. */
  isContrived: boolean;
}

export interface Offer {
  type: Term;
  places: Place[];
  /** The cheapest first. */
  views: View[];
  /** The inner heads of its places; undefined if it could be anything. */
  heads: number[] | undefined;
}

const MAX_DEREFS = 5;
const COSTS = {
  borrow: 0.15,
  borrowMutably: 0.6,
  /** Someone who offers `&mut` expects it to be needed. */
  dropMutability: 1,
  borrowReference: 0.8,
  deref: 0.4,
  copy: 0.5,
};

export function makeOffer(solver: Solver, type: Term): Offer {
  const { lang } = solver.world;
  const places = placesOf(solver, type);
  const views: View[] = [];
  let stepsCost = 0;
  places.forEach((place, at) => {
    const previous = places[at - 1]?.type;
    if (previous && previous.tag !== Tag.Reference) stepsCost += COSTS.deref;
    const add = (viewType: Term, borrow: Borrow, cost: number): void => {
      if (!views.some((view) => equal(view.type, viewType)))
        views.push({
          type: viewType,
          place,
          borrow,
          cost: stepsCost + cost,
          isContrived: borrow !== Borrow.None && (extra > 0 || (borrow === Borrow.Mutable && !offersMutable)),
        });
    };
    const offersMutable = type.tag === Tag.Reference && isMutable(type);
    const extra = place.type.tag === Tag.Reference ? COSTS.borrowReference : 0;
    const unused = offersMutable ? COSTS.dropMutability : 0;
    if (at === 0) add(type, Borrow.None, 0);
    else if (!isUnsized(solver.world, place.type) && solver.holds(place.type, bound(lang.copy)))
      add(place.type, Borrow.None, COSTS.copy + unused);
    const isReborrow = at > 0 && type.tag === Tag.Reference;
    add(reference(place.type, false), Borrow.Shared, (isReborrow ? 0 : COSTS.borrow) + extra + unused);
    if (place.isMutable)
      add(reference(place.type, true), Borrow.Mutable, (isReborrow ? 0 : COSTS.borrowMutably) + extra);
  });

  const heads = new Set(places.map((place) => innerHead(place.type)));
  if (type.tag === Tag.Closure) heads.add(Head.FnPointer);
  heads.delete(Head.Any);
  const isOpen = withoutReferences(type).tag === Tag.Variable;
  return {
    type,
    places,
    views: views.sort((a, b) => a.cost - b.cost),
    heads: isOpen ? undefined : [...heads],
  };
}

function placesOf(solver: Solver, type: Term): Place[] {
  const places: Place[] = [{ type, derefs: 0, isUnsized: false, isMutable: true, isOverloaded: false }];
  for (let last = places[0]; last.derefs < MAX_DEREFS; last = places[places.length - 1]) {
    const isReference = last.type.tag === Tag.Reference;
    const target = isReference ? last.type.args[0] : derefTarget(solver, last.type);
    if (!target || places.some((place) => equal(place.type, target))) break;
    const passesMutability = isReference
      ? isMutable(last.type)
      : solver.holds(last.type, bound(solver.world.lang.derefMut));
    const isOverloaded = last.isOverloaded || !isReference;
    places.push({
      type: target,
      derefs: last.derefs + 1,
      isUnsized: false,
      isMutable: last.isMutable && passesMutability,
      isOverloaded,
    });
  }
  const last = places[places.length - 1];
  if (last.type.tag === Tag.Array) places.push({ ...last, type: slice(last.type.args[0]), isUnsized: true });
  return places;
}

function derefTarget(solver: Solver, type: Term): Term | undefined {
  if (type.tag === Tag.Variable || (type.tag === Tag.Named && type.head < Head.FirstDefinition)) return undefined;
  const { inference, world } = solver;
  const mark = inference.mark();
  const firstNew = inference.variableCount;
  const target = inference.fresh();
  const progress = solver.settle([predicate(type, bound(world.lang.deref, [binding('Target', target)]))]);
  const resolved = progress && inference.resolve(target);
  inference.rollBack(mark);
  if (!resolved || resolved === target) return undefined;
  return mapVariables(resolved, (variable) => (variable.head < firstNew ? variable : UNKNOWN));
}
