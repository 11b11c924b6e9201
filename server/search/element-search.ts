// A query of one element gives three lists: the items with that name, the functions that take the type, and
// those that return it.
import type { ListKind } from '../protocol';
import { toPattern } from '../query/resolve-pattern';
import type { QuerySyntax, TypeSyntax } from '../query/syntax';
import { Form } from '../types/records';
import { contains, headOf } from '../types/term';
import type { Hit } from './hit';
import { type NameQuery, searchNames } from './names/name-search';
import type { Found, Search } from './search';
import { findWritten, searchSignatures } from './signature-search';
import { withInsideMatches } from './written/inside';

const NOTHING: Found<Hit> = { hits: [], more: false, exhausted: false };

export function searchElement(search: Search, element: TypeSyntax | undefined): Record<ListKind, Found<Hit>> {
  const name = nameQueryOf(search, element);
  const lists = { name: name ? searchNames(search, name) : NOTHING, parameter: NOTHING, return: NOTHING };
  if (!element || !namesAType(search, element)) return lists;
  const note = takeBackCorrection(search, lists.name.hits);
  for (const match of ['parameter', 'return'] as const) {
    const query: QuerySyntax = {
      ...search.query,
      ...(match === 'parameter' ? { outputs: [] } : { inputs: [], outputs: [element] }),
    };
    lists[match] = withInsideMatches({ ...search, query }, listFor({ ...search, query }, element));
    for (const hit of lists[match].hits) {
      hit.match = match;
      hit.note ??= note;
    }
  }
  return lists;
}

/** A bare name's lists are rustdoc's; a type with arguments needs reasoning, since few signatures spell it out. */
function listFor(search: Search, element: TypeSyntax): Found<Hit> {
  const { query, names, knowledge, ranker, limit, params } = search;
  if (!params.asWritten && !isBareName(element)) return searchSignatures(search);
  const found = findWritten(search, toPattern(query, names, knowledge.index.lang), Math.max(0.5, limit / 100));
  for (const hit of found.hits) addListCosts(search, hit);
  return { ...found, hits: ranker.order(found.hits, limit) };
}

/** Or a reference to one, which is how most queries start while they are typed. */
function isBareName(type: TypeSyntax | null): boolean {
  if (type?.kind === 'reference') return isBareName(type.target);
  return type === null || (type.kind === 'path' && type.args.length === 0);
}

function addListCosts({ query, words }: Search, { item, cost, written }: Hit): void {
  cost.add('words missing', words.missing(item));
  if (!written || query.inputs.length) return;
  const { form, inputs } = written.form.signature;
  const returned = written.matched[0]?.node.head;
  if (form !== Form.Function) cost.add('not a function');
  else if (inputs.some((input) => contains(input, (part) => headOf(part) === returned))) cost.add('needs one already');
}

function namesAType({ names }: Search, element: TypeSyntax): boolean {
  if (element.kind !== 'path') return element.kind !== 'wildcard' && element.kind !== 'const';
  const resolution = element.segments.at(-1) ? names.resolve(element) : undefined;
  return resolution?.kind === 'types' && resolution.meanings.length > 0;
}

/** A function's name is no misspelling of a type's, however near it is. The type's rows say which type they are for. */
function takeBackCorrection({ names, knowledge }: Search, [first]: Hit[]): string | undefined {
  const [correction] = names.corrections;
  const found = first && (first.alias ?? knowledge.index.name(first.item));
  if (!correction || !found?.toLowerCase().includes(correction.typed.toLowerCase())) return undefined;
  names.corrections.length = 0;
  return `for the similar name ${correction.used}`;
}

/** `hash map insert` is `HashMap::insert`. */
function joinedQualifiers({ knowledge, params }: Search, qualifiers: string[]): string[] {
  const joined = qualifiers.slice(-2).join('');
  const isOneName =
    !params.asWritten &&
    qualifiers.length > 1 &&
    knowledge.index.typesNamed(joined).length > 0 &&
    !knowledge.index
      .typesNamed(qualifiers[qualifiers.length - 1])
      .some(({ spelling }) => spelling === qualifiers.at(-1));
  return isOneName ? [...qualifiers.slice(0, -2), joined] : qualifiers;
}

export function nameQueryOf(search: Search, element: TypeSyntax | undefined): NameQuery | undefined {
  const { query } = search;
  if (element?.kind === 'path' && (!query.problem || /^\s*[\p{L}\d_"]/u.test(query.text))) {
    const { segments, filter, quoted } = element;
    if (element.args.length && segments.length === 1)
      return { qualifiers: [], name: segments[0], filter, isQuoted: true };
    return {
      qualifiers: joinedQualifiers(search, segments.slice(0, -1)),
      name: segments[segments.length - 1],
      filter,
      isQuoted: quoted,
    };
  }
  if (!element && query.words.length) return { qualifiers: [], name: query.words[0], filter: null, isQuoted: false };
  // Operators and brackets are doc aliases, whether or not they parse.
  const text = query.text.trim();
  return text && !/\s/.test(text) ? { qualifiers: [], name: text, filter: null, isQuoted: true } : undefined;
}
