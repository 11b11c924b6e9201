import type { TypeTable } from '../../index/type-table';
import { holdsStaticReference } from '../../types/expand';
import { Form, type Signature, SignatureFlag } from '../../types/records';
import { contains, reference, Tag, type Term, withoutReferences } from '../../types/term';
import type { Scheme } from '../../types/world';

/** A signature with its aliases expanded and its defaults filled in. */
export interface Callable extends Scheme {
  signature: Signature;
  inputs: readonly Term[];
  output: Term;
  /** It wants a `&'static`, or has a type that could not be read: no call to it can be vouched for. */
  isDoubtful: boolean;
}

export function toCallable(signature: Signature, { expander }: TypeTable): Callable {
  const { paramCount, predicates, sized } = expander.scheme(signature.outer, signature.own);
  // A field is read through a reference as well as from the value.
  const taken = signature.form === Form.Field ? [reference(signature.self, false)] : signature.inputs;
  const inputs = taken.map((input) => expander.expand(input));
  const output = expander.expand(signature.output);
  const isDoubtful =
    inputs.some(holdsStaticReference) ||
    [...signature.inputs, signature.output].some((type) => contains(type, isUnknown));
  return { paramCount, predicates, sized, signature, inputs, output, isDoubtful };
}

const isUnknown = ({ tag }: Term): boolean => tag === Tag.Unknown;

/** Like `Some` and `Rc::new`, it takes any values at all. */
export function isWrapping({ inputs, predicates }: Callable): boolean {
  return (
    predicates.length === 0 && inputs.length > 0 && inputs.every((input) => withoutReferences(input).tag === Tag.Param)
  );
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
