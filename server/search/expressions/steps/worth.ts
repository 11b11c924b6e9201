// Calls that would compile and that no programmer would write. Each rule goes by the shape of a signature.
import { Flag, Kind } from '../../../model/crate';
import { UNFIT } from '../../../ranking/priors';
import { boundsOfParam, SignatureFlag } from '../../../types/records';
import { equal, Holds, isUnit, Tag, withoutReferences } from '../../../types/term';
import { type CallMatch, isReference, isWrapper } from '../../calls/call-match';
import { type Callable, needsKnownResult, traitOf, unseenParams } from '../../calls/callable';
import type { Entry } from '../catalog';
import type { Context } from '../context';
import type { Frontier } from '../frontier';
import { Idea } from '../ideas';
import { isVariable, type Node } from '../node';

export function isWorthCalling(node: Node, entry: Entry, isLast: boolean, { context, task }: Frontier): boolean {
  const { item } = entry;
  const { memory, search, knowledge } = context;
  const isUsable = !(memory.priors.flags(item) & UNFIT & ~Flag.Unsafe) && search.ranker.isListable(item);
  if (!isUsable || !search.ranker.isCallableOnValue(item)) return false;
  // A free function of std that no crate of the corpus calls, such as an intrinsic, is no step on the way.
  const isFree = entry.crate.isStd && knowledge.index.kind(item) === Kind.Function;
  if (isFree && (task.isInClosure || node.calls > 0) && !memory.habits.uses(item) && !context.isNamedByWords(item))
    return false;
  // A library's free function over anything iterable is a long way round to `iter()`, unless a word asks for it.
  const isAdapter =
    !entry.crate.isStd &&
    entry.parameterKeys[0] === knowledge.index.lang.intoIterator &&
    knowledge.index.kind(item) === Kind.Function;
  if (isAdapter && !isLast && entry.arity === 1 && !context.hasWord(item)) return false;
  const callable = memory.signatures.callable(entry.crate, entry.signature);
  // `into` and `as_ref` compile only where their result's type is known. `from` and `new` say the same anywhere.
  if (entry.arity === 1 && needsKnownResult(callable) && (!isLast || task.isInClosure)) return false;
  // `CStr::from_ptr` says what its pointer must be. `Rc::from_raw` takes any, and is undefined for nearly all.
  const isUnsafe = (knowledge.index.flags(item) & Flag.Unsafe) !== 0;
  if (isUnsafe && callable.inputs.some(({ tag, holds }) => tag === Tag.Pointer && holds & Holds.Param)) return false;
  if (entry.takesAnything) {
    // A value that was worked for is never what goes in the `Err`.
    const { output, inputs } = callable;
    return isVariable(node) || !isWrapper(knowledge.types, output) || output.args[0].head === inputs[0].head;
  }
  // A value that we have just constructed holds the input, and no other type can be downcast from it.
  const isConstructed =
    node.expression.kind === 'call' && !(node.expression.call.callable.signature.flags & SignatureFlag.Receiver);
  if (isConstructed && isDowncast(context, callable)) return false;
  // A value is wrapped to be the result or an argument, and not to be worked on further.
  if (node.isWrapped && (entry.arity === 1 || node.type.head === entry.parameterKeys[0])) return false;
  return !isNeedless(context, node, entry, callable);
}

function isNeedless(context: Context, node: Node, { item, parameterKeys }: Entry, callable: Callable): boolean {
  const { inputs } = callable;
  const { index, types } = context.knowledge;
  const { lang } = index;
  const owner = index.owner(item);
  // The borrow step and method lookup dereference by themselves.
  if (owner === lang.deref || owner === lang.derefMut) return true;
  if (owner === lang.clone || owner === lang.toOwned) return !isVariable(node) && node.type.tag === Tag.Opaque;
  // An `Option` can be iterated, but that only hides that it may be empty.
  const iterates = parameterKeys[0] === lang.intoIterator || index.name(item) === 'iter';
  if (iterates && isWrapper(types, withoutReferences(node.type))) return true;
  if (owner === lang.intoIterator) {
    // On a shared reference people write `iter()`, and do not copy the whole collection first.
    const source = (node.idea.at(-1) === Idea.Own && node.parent) || node;
    const hasIter =
      isReference(source.type, false) &&
      context.valueOf(source).heads?.some((head) => types.inherentMembers(head).has('iter'));
    return hasIter || context.memory.adapters.itemOf(node.type) !== undefined;
  }

  const last = node.idea.at(-1);
  // A collection or an `Option` is not made to be changed for the sake of what comes out: `a0.to_vec().pop()` is `a0.last()`.
  const isMade =
    last === Idea.Own || (!isVariable(node) && [lang.vec, lang.string, lang.option].includes(node.type.head));
  const { output } = callable;
  if (isMade && isReference(inputs[0], true) && !isUnit(output) && output.tag !== Tag.Reference) return true;
  // A method that only reads a copy or a view could as well have read the original.
  if (!node.parent || (last !== Idea.Own && last !== Idea.View) || !isReference(inputs[0], false)) return false;
  return [node, node.parent].every((each) => context.valueOf(each).heads?.includes(parameterKeys[0]));
}

/** `Option::from(x)` and `Box::from(x)` are `Some(x)` and `Box::new(x)` by another name. */
export function wrapsByFrom({ knowledge }: Context, { output, arguments: given, callable }: CallMatch): boolean {
  const { from, into } = knowledge.index.lang;
  const trait = traitOf(callable);
  const inside = output.tag === Tag.Named ? output.args.at(0) : undefined;
  return (trait === from || trait === into) && !!inside && !!given[0] && equal(inside, given[0].adjustment.type);
}

/** It gives a `T` that is `'static`, and that no bound builds from the receiver. */
export function isDowncast({ knowledge }: Context, callable: Callable): boolean {
  return unseenParams(callable).some((param) =>
    boundsOfParam(callable.signature, param).some(
      ({ tag, head }) => tag === Tag.Static || head === knowledge.index.lang.any,
    ),
  );
}
