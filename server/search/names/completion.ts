// The type names that could finish the word at the caret.
import type { Completions } from '../../protocol';
import type { NamedType } from '../../index/linked-index';
import { foldName } from '../../index/name-table';
import { Kind } from '../../model/crate';
import { BUILTIN_NAMES, Head } from '../../types/heads';
import type { Search } from '../search';

const MAX_ITEMS = 12;
const NAMES_PER_CRATE = 60;
/** The nearest crates' come first, and only the name is inserted. */
const TYPES_PER_NAME = 12;
const EXTRA_CHARACTER_COST = 0.08;
const OTHER_CASE_COST = 1;

export interface Completion {
  text: string;
  head: number;
}

export function completeType(
  { knowledge, names, ranker }: Search,
  text: string,
  offset: number,
): Omit<Completions, 'items'> & { items: Completion[] } {
  const { index, popularity } = knowledge;
  const before = text.slice(0, offset);
  const typed = /[\p{L}_][\p{L}\d_]*$/u.exec(before.slice(-200))?.[0] ?? '';
  const range = {
    start: before.length - typed.length,
    end: before.length + (/^[\p{L}\d_]*/u.exec(text.slice(offset))?.[0].length ?? 0),
  };
  if (!typed || before.includes('//') || /(?:'|\bcrate:\s*)$/.test(before.slice(0, range.start)))
    return { ...range, items: [] };

  const folded = foldName(typed);
  const spellings = new Set(BUILTIN_NAMES.slice(Head.Bool).filter((name) => name.startsWith(folded)));
  for (const crate of index.crates) {
    let count = 0;
    const add = (at: number): boolean => {
      if (at >= 0 && crate.names.namesAType(at) && ++count)
        spellings.add(index.nameEntry(crate, crate.names.entries(at)[0]).spelling);
      return count < NAMES_PER_CRATE;
    };
    add(crate.names.find(folded));
    crate.names.eachWithPrefix(folded, add);
  }

  const qualifier = /([\p{L}\d_]+)::$/u.exec(before.slice(0, range.start).slice(-200))?.[1];
  const found = new Map<string, Completion & { cost: number }>();
  const homonyms = (name: string): readonly NamedType[] =>
    index.typesNamed(name).slice(0, qualifier ? 10 * TYPES_PER_NAME : TYPES_PER_NAME);
  for (const { head, spelling } of [...spellings].flatMap(homonyms)) {
    if (index.kind(head) !== Kind.Primitive && !ranker.isListable(head)) continue;
    if (qualifier && !knowledge.paths.of(head).segments.includes(qualifier)) continue;
    const fame = head < Head.FirstDefinition ? 8 : popularity.of(head);
    const cost =
      names.likelihood.cost(head) -
      fame / 2 +
      EXTRA_CHARACTER_COST * spelling.length +
      (spelling.startsWith(typed) ? 0 : OTHER_CASE_COST);
    if (cost < (found.get(spelling)?.cost ?? Infinity)) found.set(spelling, { text: spelling, head, cost });
  }
  return { ...range, items: [...found.values()].sort((a, b) => a.cost - b.cost).slice(0, MAX_ITEMS) };
}
