// Words that the palette, the panel, the command line and the agents' tools share.
import type {
  AmbiguousName,
  IndexStatus,
  ItemKindName,
  ListKind,
  SearchAnswer,
  SearchResult,
  Spelling,
  Suggestion,
} from '../server/protocol';
import { isLanguageOnly } from './expression';

export const PLACEHOLDER = 'Types you have -> type you want, such as &str -> Vec<char>';

export const EXAMPLES: Suggestion[] = [
  { query: '&[String] -> Vec<&str>', reason: 'Turn one type into another' },
  { query: '&str, char -> Vec<String>', reason: 'Combine several values' },
  { query: 'Option<T>, (T -> U) -> Option<U>', reason: 'Use variables and closures' },
  { query: '-> Duration', reason: 'Make a value' },
  { query: '&str -> &str // whitespace', reason: 'Narrow by words in names and docs' },
  { query: 'read file to string', reason: 'Ask in plain words' },
  { query: 'HashMap', reason: 'Look up a name, and what takes or returns it' },
  { query: 'impl FromStr for _', reason: "List a trait's implementors" },
];

export const LIST_TITLES: Record<ListKind, string> = { name: 'Names', parameter: 'Take it', return: 'Return it' };

export const LANGUAGE_ONLY = 'Built into the language';

export const BLANKET_TITLE = 'Blanket impls';

/** Blanket impls come last, under a heading of their own. */
export function startsBlanketImpls(results: SearchResult[], at: number): boolean {
  return results[at].blanket === true && !results[at - 1]?.blanket;
}

/** An impl's header has short names, and this says which trait and type they are. */
export function implPaths({ trait, path }: SearchResult): string {
  return `${trait} for ${path}`;
}

/** The query for a trait's implementors, or for a type's traits. */
export function implsQuery({ kind, path }: SearchResult): Suggestion | null {
  if (kind === 'trait') return { query: `impl ${path} for _`, reason: 'Implementors' };
  const isType = ['struct', 'enum', 'union', 'type alias', 'primitive'].includes(kind);
  return isType ? { query: `impl _ for ${path}`, reason: 'Implemented traits' } : null;
}

export const KIND_ICONS: Record<ItemKindName, string> = {
  module: 'symbol-module',
  struct: 'symbol-struct',
  enum: 'symbol-enum',
  union: 'symbol-struct',
  trait: 'symbol-interface',
  'trait alias': 'symbol-interface',
  'type alias': 'symbol-type-parameter',
  'extern type': 'symbol-type-parameter',
  primitive: 'symbol-struct',
  function: 'symbol-function',
  method: 'symbol-method',
  field: 'symbol-field',
  variant: 'symbol-enum-member',
  constant: 'symbol-constant',
  static: 'symbol-variable',
  'associated constant': 'symbol-constant',
  'associated type': 'symbol-type-parameter',
  macro: 'symbol-snippet',
  'attribute macro': 'symbol-snippet',
  'derive macro': 'symbol-snippet',
  keyword: 'symbol-keyword',
  attribute: 'symbol-keyword',
};

export function iconOf(result: SearchResult): string {
  if (result.match === 'impl') return 'type-hierarchy-sub';
  if (isLanguageOnly(result)) return 'symbol-operator';
  return result.steps ? 'link' : KIND_ICONS[result.kind];
}

export function shortPath(path: string): string {
  return path.split('::').slice(-2).join('::');
}

/** What to know before using an item. */
export function cautionsOf(result: SearchResult): string[] {
  const cautions = {
    doubtful: result.doubtful,
    unsafe: result.unsafe,
    unstable: result.unstable,
    deprecated: result.deprecated,
    'not reachable from here': !result.reachable,
  };
  return Object.entries(cautions).flatMap(([caution, applies]) => (applies ? [caution] : []));
}

export function spellingsText({ spellings = [] }: SearchResult): string | null {
  return spellings.length > 0 ? `${spellings.length} other spelling${spellings.length > 1 ? 's' : ''}` : null;
}

/** Code with a gap has no `call`, and then only its insertion says what to import. */
export function importsText({ call, imports, insertion }: SearchResult | Spelling): string {
  return (call ? imports : (insertion?.imports ?? imports)).map((path) => `use ${path};`).join(' ');
}

export function needsText({ needs }: SearchResult): string | null {
  return needs?.length ? `needs ${needs.join(', ')}` : null;
}

/** The reason, unless it only repeats `needsText`. */
export function reasonText(result: SearchResult): string {
  return result.reason === needsText(result) ? '' : result.reason;
}

export function ambiguityText({ typed, used }: AmbiguousName): string {
  return `${typed} is taken as ${used}`;
}

export function problemText({ query, error }: SearchAnswer): string | null {
  return error && `Column ${[...query.slice(0, error.start)].length + 1}: ${error.message}`;
}

/** A note, such as that nothing was found, says enough by itself. */
export function cutShortText({ exhausted, note }: SearchAnswer): string | null {
  return exhausted && !note ? 'The search was cut short, so it may have missed something.' : null;
}

/** For places that cannot set code apart from the words around it. */
export function withoutBackticks(sentence: string): string {
  return sentence.replace(/`([^`]+)`/g, '$1');
}

/** Why results may be missing just now. */
export function indexingText({ busy, done, total }: IndexStatus): string | null {
  if (!busy) return null;
  return `Indexing${total > 0 ? ` (${done} of ${total} crates)` : ''}: more results may follow.`;
}
