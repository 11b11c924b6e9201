import type { TypeTable } from '../../index/type-table';
import { Form, type Signature, SignatureFlag } from '../../types/records';
import { Holds, reference, Tag, type Term, withoutReferences } from '../../types/term';
import type { Scheme } from '../../types/world';

/** A signature with its aliases expanded and its defaults filled in. */
export interface Callable extends Scheme {
  signature: Signature;
  inputs: readonly Term[];
  output: Term;
  /** It has a type that could not be read, so no call to it is promised to compile. */
  isDoubtful: boolean;
  /** Like `Some` and `Rc::new`, it takes any values at all. */
  isWrapping: boolean;
  /** What `unseenParams` gave, once it was asked. */
  unseen: readonly number[] | undefined;
  /** What `paramsInResult` gave, likewise. */
  inResult: readonly number[] | undefined;
}

export function toCallable(signature: Signature, { expander }: TypeTable): Callable {
  const { outer, own } = signature;
  const { paramCount, predicates, sized } = expander.scheme(outer, own);
  // A field is read through a reference as well as from the value.
  const taken = signature.form === Form.Field ? [reference(signature.self, false)] : signature.inputs;
  const inputs = taken.map((input) => expander.expand(input));
  const output = expander.expand(signature.output);
  const holds = signature.inputs.reduce((all, input) => all | input.holds, signature.output.holds);
  const isDoubtful = (holds & Holds.Unknown) !== 0;
  const isWrapping = !outer.predicates.length && !own.predicates.length && inputs.length > 0 && inputs.every(isParam);
  return {
    paramCount,
    predicates,
    sized,
    signature,
    inputs,
    output,
    isDoubtful,
    isWrapping,
    unseen: undefined,
    inResult: undefined,
  };
}

const isParam = (type: Term): boolean => withoutReferences(type).tag === Tag.Param;

/**
 * The generic parameters that a call's arguments say nothing about, as `B` in `collect<B>(self) -> B`.
 * Code must name these, or stand where its result's type is known.
 */
export function unseenParams(callable: Callable): readonly number[] {
  return (callable.unseen ??= findUnseen(callable));
}

function findUnseen({ inputs, predicates, paramCount }: Callable): number[] {
  const seen: number[] = [];
  const see = (term: Term): void => {
    if (term.tag === Tag.Param) seen.push(term.head);
    else if (term.tag !== Tag.Projection && term.holds & Holds.Param) term.args.forEach(see);
  };
  inputs.forEach(see);
  // A closure's or an iterator's type gives its associated types, and a closure's its parameters too.
  for (const { args } of predicates) {
    const parts = args[1].args;
    if (parts.some(({ tag }) => tag === Tag.Binding))
      parts.filter(({ tag }) => tag === Tag.Binding || tag === Tag.Tuple).forEach(see);
  }
  const unseen: number[] = [];
  for (let at = 0; at < paramCount; at++) if (!seen.includes(at)) unseen.push(at);
  return unseen;
}

/** Whether the type is one of the trait's own parameters, Self aside: the `T` of `Into<T>`. */
export function isTraitArgument({ signature }: Callable, { tag, head }: Pick<Term, 'tag' | 'head'>): boolean {
  return (
    tag === Tag.Param &&
    head > 0 &&
    head < signature.outer.params.length &&
    (signature.flags & SignatureFlag.InTrait) !== 0
  );
}

/** The generic parameters whose types may end up in the result: those it names, and those that bounds tie to them. */
export function paramsInResult(callable: Callable): readonly number[] {
  if (callable.inResult) return callable.inResult;
  const found = paramsIn(callable.output);
  const groups = callable.predicates.map(paramsIn);
  for (let count = -1; count < found.length;) {
    count = found.length;
    for (const group of groups)
      if (group.some((param) => found.includes(param))) found.push(...group.filter((param) => !found.includes(param)));
  }
  return (callable.inResult = found);
}

export function paramsIn(type: Term): number[] {
  if (!(type.holds & Holds.Param)) return [];
  return type.tag === Tag.Param ? [type.head] : [...new Set(type.args.flatMap(paramsIn))];
}

/** Like `into`, it can be written only where the code around it gives the type of its result. */
export function needsKnownResult(callable: Callable): boolean {
  return unseenParams(callable).some((head) => isTraitArgument(callable, { tag: Tag.Param, head }));
}

/** The trait that declares it. A trait's member has `Self: Trait` as its first predicate. */
export function traitOf({ signature, predicates }: Callable): number | undefined {
  return signature.flags & SignatureFlag.InTrait ? predicates[0].args[1].head : undefined;
}

/** Whether a parameter or a result, behind any references, could be any type. */
export function isOpenType(type: Term): boolean {
  const { tag } = withoutReferences(type);
  return tag === Tag.Param || tag === Tag.Projection;
}
