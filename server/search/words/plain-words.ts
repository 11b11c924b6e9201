// Tells a question in plain words from a path that is written with spaces, such as `hash map insert`.
import { foldName } from '../../index/name-table';
import { isFiller, splitWords, stemOf } from '../../index/stems';
import type { QuerySyntax } from '../../query/syntax';
import { nameQueryOf } from '../element-search';
import type { Hit } from '../hit';
import { modulesNamed } from '../names/member-reach';
import { searchNames } from '../names/name-search';
import type { Search } from '../search';
import { type FoundByWords, searchWords } from './word-search';

const FILTERS = /\bcrate\s*:(?!:)\s*[\w-]*|\bshow:doubtful\b/gi;
const WORD = /[\p{L}\d_]+(?:['’.-][\p{L}\d_]+)*/gu;
const PROSE = /^[\p{L}\d_\s,'’.?/-]+$/u;
const TWO_WORDS = /[\p{L}\d_]\s+[\p{L}\d_]/u;
/** A path has few segments. */
const MAX_WORDS_IN_PATH = 4;

/** Undefined if the query is something else, or if its words find nothing. */
export function searchPlainWords(search: Search): FoundByWords | undefined {
  const words = plainWords(search.query);
  if (!words || isPath(search, words)) return undefined;
  const found = searchWords(search, words);
  return found.hits.length ? found : undefined;
}

/** The query's words, if it has nothing else and at least two, or if it is all comment. */
function plainWords(query: QuerySyntax): string[] | undefined {
  const { text, inputs, outputs, impl, predicates, problem, words } = query;
  if (outputs || impl) return undefined;
  if (!inputs.length && words.length) return words;
  const body = text.replace(FILTERS, ' ');
  if (body.includes('//') || !PROSE.test(body) || !TWO_WORDS.test(body)) return undefined;
  // `pub struct Config`, `dyn Error` and `io Error, u8` are Rust.
  const isRust = predicates.length > 0 || inputs.some((input) => input.kind !== 'path' || input.filter);
  const startsWithRust = inputs[0]?.kind !== 'path' || inputs[0].filter !== null || inputs[0].segments.length === 1;
  if (!problem && isRust && startsWithRust && inputs[0]?.kind !== 'const') return undefined;
  if (
    inputs.length > 1 &&
    inputs.every((input) => input.kind === 'path' && /^\p{Lu}|\d$/u.test(input.segments.at(-1) ?? ''))
  )
    return undefined;
  return body.match(WORD) ?? undefined;
}

function isPath(search: Search, words: readonly string[]): boolean {
  const qualifiers = words.slice(0, -1);
  if (search.query.inputs.length !== 1 || words.length > MAX_WORDS_IN_PATH || qualifiers.some(isFiller)) return false;
  const { index } = search.knowledge;
  // Only a type or a module can hold the last word, and most questions fail this quick test.
  const isHolder = (name: string): boolean =>
    index.typesNamed(name).length > 0 || modulesNamed(search, name).length > 0;
  if (!isHolder(qualifiers[qualifiers.length - 1]) && !isHolder(qualifiers.slice(-2).join(''))) return false;
  const name = nameQueryOf(search, search.query.inputs[0]);
  const first = name && searchNames({ ...search, limit: 1 }, name).hits.at(0);
  return first !== undefined && spellsPath(search, words, first);
}

/** Whether the words spell the path of this hit: the last is in its name, or a slip, and the others come before it. */
function spellsPath({ knowledge: { index, paths } }: Search, words: readonly string[], hit: Hit): boolean {
  const last = words[words.length - 1];
  const isKnown = (word: string): boolean => index.crates.some((crate) => crate.words.entries(stemOf(word)).length > 0);
  const isName = foldName(hit.alias ?? index.name(hit.item)).startsWith(foldName(last));
  if (!isName && splitWords(last).every(isKnown)) return false;
  // A member that is reached through `Deref` or a trait is not under the type that was named.
  if (hit.note !== undefined && words.length === 2) return index.typesNamed(words[0]).length > 0;
  const holder = hit.owner ?? index.owner(hit.item);
  const segments = [...paths.of(hit.item).segments.slice(0, -1), ...paths.definition(holder)];
  const parts = new Set(segments.flatMap((segment) => [foldName(segment), ...splitWords(segment)]));
  return words.slice(0, -1).every((word) => parts.has(foldName(word)));
}
