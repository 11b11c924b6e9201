// Decides how each method call can be written, by replaying rustc's method lookup. The printer then needs no solver.
import { SignatureFlag } from '../../types/records';
import { Holds, Tag, type Term } from '../../types/term';
import { Delivery } from '../calls/call-match';
import { Borrow } from '../calls/value';
import type { Context } from './context';
import { type CallExpression, callsOf, type Expression, ReceiverForm } from './expression';

/** Gives how many of its methods must be called by their paths, or on a receiver that is adjusted by hand. */
export function chooseSyntax(context: Context, expression: Expression): number {
  const { index } = context.knowledge;
  let awkward = 0;
  for (const part of callsOf(expression)) {
    const declaration = index.declaration(part.item);
    const { flags } = part.call.callable.signature;
    const isMethod = (flags & SignatureFlag.Receiver) !== 0;
    part.syntax ??= {
      receiver: isMethod ? receiverForm(context, part) : ReceiverForm.Path,
      hasRivalInPrelude:
        !isMethod && (flags & SignatureFlag.InTrait) !== 0 && context.memory.lookup.hasRivalInPrelude(declaration),
    };
    if (isMethod && part.syntax.receiver >= ReceiverForm.Adjusted && !context.memory.operators.has(declaration))
      awkward++;
  }
  return awkward;
}

function receiverForm(context: Context, { item, call, args }: CallExpression): ReceiverForm {
  const receiver = call.arguments[0];
  if (!receiver?.value.heads) return ReceiverForm.Plain;
  const { value, adjustment } = receiver;
  const { index, solver } = context.knowledge;
  const { lookup } = context.memory;
  const method = index.declaration(item);
  const reachesFrom = (type: Term): boolean =>
    lookup.reaches(context.valueOf({ type, restrictions: 0 }), method, adjustment.type);
  const isMovedOut =
    adjustment.borrow === Borrow.None && adjustment.place.derefs === 0 && call.callable.inputs[0].tag !== Tag.Reference;
  if (isBorrowOfPlace(context, args[0]) && value.type.tag === Tag.Reference && !isMovedOut) {
    if (reachesFrom(value.type.args[0])) return ReceiverForm.Place;
    // `to_string` on a `&str` is as good as on a `&&str`, since its result does not depend on which it is.
    const place = context.valueOf({ type: value.type.args[0], restrictions: 0 });
    const isSame = !(call.callable.output.holds & Holds.Param) && place.type.tag === Tag.Reference;
    if (isSame && lookup.reaches(place, method, place.type)) return ReceiverForm.Place;
  }
  if (lookup.reaches(value, method, adjustment.type)) return ReceiverForm.Plain;
  const isKnown = solver.scoped(() => solver.inference.freshen(adjustment.type) === adjustment.type);
  return adjustment.type !== value.type && isKnown && reachesFrom(adjustment.type)
    ? ReceiverForm.Adjusted
    : ReceiverForm.Path;
}

/** `&a0.name` and `&a0[a1]`. */
function isBorrowOfPlace({ memory, knowledge }: Context, expression: Expression): boolean {
  if (expression.kind !== 'call') return false;
  const operator = memory.operators.get(knowledge.index.declaration(expression.item));
  return (expression.call.delivery & Delivery.Borrowed) !== 0 || operator?.form === 'index';
}
