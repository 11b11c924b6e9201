// Lifetimes are not indexed, so the ways in which they spoil a well-typed call are told from its shape.
import { mayBorrow } from '../../types/builtin-impls';
import { isMutable, Tag, type Term } from '../../types/term';
import type { TypeWorld } from '../../types/world';
import { Delivery, type Fit } from './call-match';
import { Borrow } from './offer';

/** Whether the result borrows from the first offer itself, which in a chain is dropped at the end of the statement. */
export function borrowsFromFirst(world: TypeWorld, { arguments: given, callable, output, delivery }: Fit): boolean {
  const at = given.findIndex((argument) => argument?.input === 0);
  const argument = given[at];
  if (!argument || argument.view.borrow === Borrow.None || !mayBorrow(world, output)) return false;
  if (argument.offer.type.tag === Tag.Reference && argument.view.place.derefs > 0) return false;
  return (
    callable.inputs[at].tag !== Tag.Reference ||
    mayBorrow(world, callable.output) ||
    callable.output.tag === Tag.Opaque ||
    (delivery & Delivery.Borrowed) !== 0
  );
}

/** Whether one argument's borrow may be put into another, as by `push` on a `Vec<&str>`. It must then outlive that. */
export function storesBorrow(world: TypeWorld, { arguments: given, values }: Fit): boolean {
  if (given.length < 2 || !values.some((value) => mayBorrow(world, value))) return false;
  return given.some((holder) => {
    const type = holder?.view.type;
    const canHold =
      type?.tag === Tag.Reference &&
      isMutable(type) &&
      type.args[0].tag !== Tag.Opaque &&
      mayBorrow(world, type.args[0]);
    return (
      canHold &&
      given.some(
        (other) => other && other !== holder && !isFunction(other.view.type) && mayBorrow(world, other.view.type),
      )
    );
  });
}

/** The references among its parameters are not borrows that it holds. */
const isFunction = ({ tag }: Term): boolean => tag === Tag.Closure || tag === Tag.FnPointer;

/** Whether a borrow is to be made from owned values alone, as by deserializing a `&str` out of a `Value`. */
export function conjuresBorrow(world: TypeWorld, { arguments: given, values, callable }: Fit): boolean {
  const own = values.slice(callable.signature.outer.params.length);
  return (
    given.length > 0 &&
    own.some((value) => mayBorrow(world, value)) &&
    !given.some((each) => each && mayBorrow(world, each.view.type))
  );
}
