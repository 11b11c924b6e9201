// Single calls that fit the query only because their signatures fit nearly anything.
import { type CallMatch, Delivery } from '../search/calls/call-match';
import { isOpenType, unseenParams } from '../search/calls/callable';
import type { Hit } from '../search/hit';
import { equal, Holds, Tag, type Term, withoutReferences } from '../types/term';

/** `size_of_val(&a0)` is no answer even where nothing else is, unless a word asks for it. */
export function isIdle({ node, call, isWhole, reading }: Hit): boolean {
  if (!node || !call || node.words.some((match) => match > 0)) return false;
  if (node.isVague || (reading?.isLoose && call.callable.isWrapping)) return true;
  // The input has the wanted trait already, and the call gives another of the same type.
  const [first] = call.arguments;
  const isOnlyBound = !!reading?.goals.length && reading.output.tag === Tag.Variable;
  if (isOnlyBound && first && equal(withoutReferences(first.type), withoutReferences(call.output))) return true;
  const given = call.callable.inputs.filter((_, at) => call.arguments[at]);
  return given.length ? !isWhole && onlyMightFit(call, given) : givesAnyType(call);
}

/** With no argument given, a result that may be any type comes from nowhere. */
function givesAnyType({ callable: { output }, delivery, impl, output: result }: CallMatch): boolean {
  const isAnyType =
    isOpenType(output) || ((delivery & Delivery.Wrapped) !== 0 && output.args.slice(0, 1).some(isOpenType));
  return isAnyType && (!impl || isOpenType(impl.scheme().self)) && result.tag !== Tag.Rigid;
}

/** `given` are the parameters that have arguments. */
function onlyMightFit(call: CallMatch, given: Term[]): boolean {
  const { callable, missing, impl, progress } = call;
  const { inputs, output } = callable;
  // A receiver that the query lacks could hold a value of any type, as a map by type does.
  const held = output.tag === Tag.Named ? output.args.at(0) : output;
  if (!call.arguments[0] && held?.tag === Tag.Param && unseenParams(callable).includes(held.head)) return true;
  // Such a parameter takes any value, until another says whose projection it is.
  if (given.every(({ tag }) => tag === Tag.Projection)) return true;
  // The result is whatever the missing argument makes it, as with `serialize`.
  const result = output.tag === Tag.Named && output.args.length > 1 ? output.args[0] : output;
  if (missing && result.tag === Tag.Projection && (!impl || result !== output)) return true;
  if (impl || !progress.stuck.length) return false;
  const isUnproved = !missing && progress.stuck.some(({ holds }) => !(holds & Holds.Variable));
  return isUnproved || inputs.every((input) => withoutReferences(input).tag === Tag.Param);
}
