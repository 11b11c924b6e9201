// Which items each kind filter admits.
import { Flag, Kind } from '../model/crate';
import type { KindFilter } from './syntax';

/** The filters that are missing here name things that rustdoc's JSON does not hold, such as keywords. */
const KINDS: Partial<Record<KindFilter, Kind[]>> = {
  mod: [Kind.Module],
  externcrate: [Kind.Module],
  struct: [Kind.Struct],
  enum: [Kind.Enum],
  union: [Kind.Union],
  trait: [Kind.Trait, Kind.TraitAlias],
  traitalias: [Kind.TraitAlias],
  type: [Kind.TypeAlias, Kind.Primitive, Kind.AssociatedType],
  foreigntype: [Kind.ExternType],
  primitive: [Kind.Primitive],
  fn: [Kind.Function, Kind.Method],
  method: [Kind.Method],
  tymethod: [Kind.Method],
  structfield: [Kind.Field],
  variant: [Kind.Variant],
  constant: [Kind.Constant, Kind.AssociatedConstant],
  static: [Kind.Static],
  associatedconstant: [Kind.AssociatedConstant],
  associatedtype: [Kind.AssociatedType],
  macro: [Kind.Macro, Kind.AttributeMacro, Kind.DeriveMacro],
  attr: [Kind.AttributeMacro],
  derive: [Kind.DeriveMacro],
};

export function passesFilter(filter: KindFilter | null, kind: Kind, flags: number): boolean {
  if (filter === null) return true;
  if (filter === 'method' || filter === 'tymethod') {
    return kind === Kind.Method && (filter === 'tymethod') === ((flags & Flag.Required) !== 0);
  }
  return KINDS[filter]?.includes(kind) ?? false;
}
