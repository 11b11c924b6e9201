// An argument with the fewest `&` and `*` that make it fit its parameter.
import type { Argument } from '../search/calls/call-match';
import { type Adjustment, Borrow } from '../search/calls/value';
import { Tag, type Term } from '../types/term';
import { borrowed, type Code, dereferenced, postfix, tight } from './code';

export const BORROWS = { [Borrow.None]: '', [Borrow.Shared]: '&', [Borrow.Mutable]: '&mut ' };

/** A parameter whose type is spelt out coerces its argument. A generic one must be given the exact type. */
export function passed(value: Code, argument: Argument | undefined, parameter: Term): Code {
  if (!argument || argument.adjustment.borrow === Borrow.None) return exact(value, argument);
  const { place, borrow } = argument.adjustment;
  const target = parameter.tag === Tag.Reference ? parameter.args[0] : undefined;
  const coerces = target && target.tag !== Tag.Param && target.tag !== Tag.Projection && target.tag !== Tag.Dyn;
  // Coercion stops at the first type that could fit, which for `&Box<T>` may be too soon.
  const isAmbiguous =
    target &&
    argument.value.places.filter(({ type }) => type.tag === target.tag && type.head === target.head).length > 1;
  if (!coerces || isAmbiguous || (place.isUnsized && place.isOverloaded)) return exact(value, argument);
  return argument.value.type.tag === Tag.Reference && place.derefs > 0 ? value : borrowed(BORROWS[borrow], value);
}

export function exact(value: Code, argument: Argument | undefined): Code {
  return !argument || argument.adjustment.type === argument.value.type ? value : adjusted(value, argument.adjustment);
}

export function adjusted(value: Code, { place, borrow }: Adjustment): Code {
  let target = value;
  if (place.isUnsized) target = postfix(tight(value.pointee ?? value), '[..]');
  else for (let count = 0; count < place.derefs; count++) target = dereferenced(target);
  return borrow === Borrow.None ? target : borrowed(BORROWS[borrow], target);
}
