import { Tag, type Term } from '../../types/term';
import type { Callable } from './callable';

/**
 * The generic parameters that a call's arguments say nothing about, as `B` in `collect<B>(self) -> B`.
 * Code must name these, or stand where its result's type is known.
 */
export function unseenParams({ inputs, predicates, paramCount }: Callable): number[] {
  if (paramCount === 0) return [];
  const seen = new Set<number>();
  const see = (term: Term): void => {
    if (term.tag === Tag.Param) seen.add(term.head);
    else if (term.tag !== Tag.Projection) term.args.forEach(see);
  };
  inputs.forEach(see);
  // A closure's or an iterator's type gives its associated types, and a closure's its parameters too.
  for (const { args } of predicates) {
    const parts = args[1].args;
    if (parts.some(({ tag }) => tag === Tag.Binding))
      parts.filter(({ tag }) => tag === Tag.Binding || tag === Tag.Tuple).forEach(see);
  }
  const unseen: number[] = [];
  for (let at = 0; at < paramCount; at++) if (!seen.has(at)) unseen.push(at);
  return unseen;
}
