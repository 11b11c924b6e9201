// Lifetimes, as far as it takes to tell whether a well-typed call passes the borrow checker. Types carry no lifetimes
// here. Instead each node says what it may borrow from, and a signature says which references its result borrows through.
import { hasLifetime, mayBorrow } from '../../types/builtin-impls';
import { holdsStaticReference } from '../../types/expand';
import { Form, lends, SignatureFlag } from '../../types/records';
import { isMutable, Tag, type Term } from '../../types/term';
import type { TypeWorld } from '../../types/world';
import { type Argument, type CallMatch, Delivery } from '../calls/call-match';
import { paramsIn, paramsInResult } from '../calls/callable';
import { type Adjustment, Borrow, type Value } from '../calls/value';
import { Loan, type Node } from './node';

/** The loans of a value once it is adjusted. Reborrowing through a reference does not borrow the value itself. */
export function adjustedLoans(node: Node, { places }: Value, { borrow, place }: Adjustment): number {
  if (borrow === Borrow.None) return node.loans;
  const isReborrow = places.some(
    ({ type, derefs }) => derefs < place.derefs && type.tag === Tag.Reference && (derefs === 0 || !isMutable(type)),
  );
  return isReborrow ? node.loans : node.loans | node.ownLoan;
}

/** The loans of a call's result, or undefined if the call breaks a rule of borrowing. `operands` are by parameter. */
export function loansOfCall(
  world: TypeWorld,
  call: CallMatch,
  operands: readonly (Node | undefined)[],
): number | undefined {
  const { callable, output } = call;
  const { signature } = callable;
  const canBorrow = hasLifetime(world, output);
  let loans = 0;
  let anyLoans = 0;
  for (let at = 0; at < operands.length; at++) {
    const operand = operands[at];
    const argument = call.arguments[at];
    if (!operand || !argument) continue;
    const declared = callable.inputs[at];
    const passed = adjustedLoans(operand, argument.value, argument.adjustment);
    anyLoans |= passed;
    if (passed && needsStatic(call, at)) return undefined;
    if (passed && at > 0 && !mayStore(world, call, passed, argument)) return undefined;
    if (!canBorrow) continue;
    const isLent = signature.form === Form.Field ? call.delivery & Delivery.Borrowed : lends(signature, at);
    if (isLent) {
      loans |= passed;
    } else if (reachesResult(world, call, declared)) {
      // A reference that does not lend passes on only the borrows inside what it points to.
      if (declared.tag !== Tag.Reference || signature.form === Form.Constructor) loans |= passed;
      else if (argument.adjustment.type.args.some((target) => hasLifetime(world, target))) loans |= operand.loans;
    }
  }
  return !anyLoans && operands.length && choosesBorrow(world, call) ? undefined : loans;
}

function reachesResult(world: TypeWorld, { callable }: CallMatch, declared: Term): boolean {
  const inner =
    declared.tag === Tag.Reference && callable.signature.form !== Form.Constructor ? declared.args[0] : declared;
  if (hasLifetime(world, inner) || callable.output.tag === Tag.Opaque || callable.signature.flags & SignatureFlag.Async)
    return true;
  const inResult = paramsInResult(callable);
  return paramsIn(inner).some((param) => inResult.includes(param));
}

function needsStatic({ callable }: CallMatch, parameter: number): boolean {
  const declared = callable.inputs[parameter];
  const { flags } = callable.signature;
  if (holdsStaticReference(declared)) return true;
  return (flags & SignatureFlag.WantsStatic) !== 0 && declared.tag !== Tag.Reference;
}

/**
 * `push` on a `Vec<&str>` keeps its argument, which must then outlive the vector. A reference that the user has is taken
 * to do so, unless the vector holds only `'static` ones. A borrow that we would make ourselves is not.
 */
function mayStore(world: TypeWorld, call: CallMatch, passed: number, { adjustment }: Argument): boolean {
  const holder = call.arguments[0]?.adjustment.type;
  if (holder?.tag !== Tag.Reference || !isMutable(holder) || holder.args[0].tag === Tag.Opaque) return true;
  if (adjustment.type.tag === Tag.Closure || !hasLifetime(world, holder.args[0])) return true;
  const declared = call.callable.inputs[call.arguments.findIndex((each) => each?.adjustment === adjustment)];
  if (declared.tag === Tag.Reference && !lends(call.callable.signature, call.callable.inputs.indexOf(declared)))
    return true;
  const holdsStaticElements = holdsStaticReference(holder.args[0]);
  return passed === Loan.Outside && !holdsStaticElements;
}

/** Whether the caller asks for a borrow with nothing to borrow from, as by deserializing a `&str` out of an owned value. */
function choosesBorrow(world: TypeWorld, { callable, typeArguments, arguments: given }: CallMatch): boolean {
  const own = typeArguments.slice(callable.signature.outer.params.length);
  return (
    own.some((type) => mayBorrow(world, type)) &&
    !given.some((each) => each && hasLifetime(world, each.adjustment.type))
  );
}
