// All the ways to pass a value: a `Vec<u8>` may be moved, borrowed, or dereferenced and borrowed as `&[u8]`.
import { isUnsized } from '../../types/builtin-impls';
import { Head } from '../../types/heads';
import type { Solver } from '../../types/solver';
import {
  bound,
  equal,
  innerHead,
  isMutable,
  reference,
  slice,
  Tag,
  type Term,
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

/** One way to pass a value: some dereferences, then perhaps a borrow. */
export interface Adjustment {
  type: Term;
  place: Place;
  borrow: Borrow;
  /** How unusual it is. Passing the value as it is counts 0. */
  cost: number;
  /** `&&str`, or `&mut` of an owned value: nobody passes it unless the parameter asks for it. */
  isContrived: boolean;
}

export interface Value {
  /** Tells values apart in the keys of caches. */
  id: number;
  type: Term;
  places: Place[];
  /** The cheapest first. */
  adjustments: Adjustment[];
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

/** What the user's code does not allow to be done with a value. */
export const enum Restriction {
  NoMove = 1,
  NoMutation = 2,
}

let lastId = 0;

export function makeValue(solver: Solver, type: Term, restrictions = 0): Value {
  const { lang } = solver.world;
  const places = placesOf(solver, type);
  const adjustments: Adjustment[] = [];
  let stepsCost = 0;
  places.forEach((place, at) => {
    const previous = places[at - 1]?.type;
    if (previous && previous.tag !== Tag.Reference) stepsCost += COSTS.deref;
    const add = (adjusted: Term, borrow: Borrow, cost: number): void => {
      if (!adjustments.some((adjustment) => equal(adjustment.type, adjusted)))
        adjustments.push({
          type: adjusted,
          place,
          borrow,
          cost: stepsCost + cost,
          isContrived: borrow !== Borrow.None && (extra > 0 || (borrow === Borrow.Mutable && !isMutableReference)),
        });
    };
    const isMutableReference = type.tag === Tag.Reference && isMutable(type);
    const extra = place.type.tag === Tag.Reference ? COSTS.borrowReference : 0;
    const unused = isMutableReference ? COSTS.dropMutability : 0;
    if (at === 0) add(type, Borrow.None, 0);
    else if (!isUnsized(solver.world, place.type) && solver.holds(place.type, bound(lang.copy)))
      add(
        place.type,
        Borrow.None,
        (place.type.head < Head.FirstDefinition && place.type.tag === Tag.Named ? 0 : COSTS.copy) + unused,
      );
    const isReborrow = at > 0 && type.tag === Tag.Reference;
    add(reference(place.type, false), Borrow.Shared, (isReborrow ? 0 : COSTS.borrow) + extra + unused);
    if (place.isMutable)
      add(reference(place.type, true), Borrow.Mutable, (isReborrow ? 0 : COSTS.borrowMutably) + extra);
  });

  const heads = new Set(places.map((place) => innerHead(place.type)));
  if (type.tag === Tag.Closure) heads.add(Head.FnPointer);
  heads.delete(Head.Any);
  const isOpen = withoutReferences(type).tag === Tag.Variable;
  const mustStay =
    restrictions & Restriction.NoMove && type.tag !== Tag.Reference && !solver.holds(type, bound(lang.copy));
  const isAllowed = (adjustment: Adjustment): boolean => {
    if (adjustment.borrow === Borrow.Mutable)
      return !(restrictions & Restriction.NoMutation) || type.tag === Tag.Reference;
    return !(mustStay && adjustment.type === type);
  };
  return {
    id: ++lastId,
    type,
    places,
    adjustments: adjustments.filter(isAllowed).sort((a, b) => a.cost - b.cost),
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
  return solver.project(type, solver.world.lang.deref, 'Target');
}
