// Types for people to read: short names, and no default arguments.
import type { TypeTable } from '../index/type-table';
import { Head } from '../types/heads';
import { printType } from '../types/print';
import { equal, Tag, type Term } from '../types/term';

export function typeText(types: TypeTable, type: Term): string {
  if (type.tag === Tag.Named && !type.args.length && type.head !== Head.Never) return types.name(type.head);
  return printType(type, {
    name: (head) => types.name(head),
    shownArguments: (term, count) => shownArguments(types, term, count),
  });
}

/** How many of a type's arguments are left once those that equal their defaults are taken off the end. */
export function shownArguments(types: TypeTable, { head, args }: Term, count: number): number {
  const { params } = types.writtenDefinition(head).generics;
  for (; count > 0 && params[count - 1]?.args.length; count--) {
    const fallback = types.expander.withDefaults(head, args.slice(0, count - 1))[count - 1];
    if (!fallback || !(equal(fallback, args[count - 1]) || args[count - 1].tag === Tag.Variable)) break;
  }
  return count;
}
