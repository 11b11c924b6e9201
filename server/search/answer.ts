// Sends a query to the search that its shape calls for, and says what was wrong with it.
import type { ListKind, QueryProblem, SearchAnswer } from '../protocol';
import { ambiguousNames } from '../query/ambiguous';
import { editDistance } from '../query/edit-distance';
import { SHOW_DOUBTFUL } from '../query/lexer';
import { printQuery } from '../query/print';
import type { TypeSyntax } from '../query/syntax';
import { searchElement } from './element-search';
import { searchNearby } from './fallback';
import type { Hit } from './hit';
import { searchImpls } from './impls/impl-search';
import { hasAnyWord } from '../ranking/hints';
import { crateLabel } from '../ranking/ranker';
import type { Found, Search } from './search';
import { searchSignatures } from './signature-search';
import { searchPlainWords } from './words/plain-words';
import { withInsideMatches } from './written/inside';

export type Answer = Omit<SearchAnswer, 'query' | 'results'> & {
  hits: Hit[];
  /** The search that the hits' expressions belong to, where that is not the one for the query as typed. */
  searched?: Search;
};

const NOTHING_CONVERTS = 'Nothing that was found turns these inputs into this type.';
const NONE_HAS_WORDS = 'No whole expression was found that has both these types and your words.';
const ONLY_TYPES_FIT = 'Your words are in none of these rows. They only fit your types.';
const ONLY_DOUBTFUL = 'The expressions that fit these types are probably not what you mean.';
const LISTS: ListKind[] = ['name', 'parameter', 'return'];

export function answer(search: Search): Answer {
  const { query, names, limit, params } = search;
  const summary = (lists: Found<Hit>[]): Answer => ({
    error: query.problem ?? unknownCrate(search),
    corrections: names.corrections,
    suggestions: [],
    counts: null,
    more: lists.some(({ hits, more }) => hits.length > limit || (more && hits.length === limit)),
    exhausted: lists.some(({ exhausted }) => exhausted),
    hits: lists.reduce<Hit[]>((all, { hits }) => all.concat(hits.slice(0, limit)), []),
  });

  const inWords = params.asWritten ? undefined : searchPlainWords(search);
  if (inWords) {
    const answered = { ...summary([inWords]), error: unknownCrate(search), corrections: [] };
    const { signature } = inWords;
    if (!signature) return answered;
    const { text } = signature.query;
    const suggestions = [{ query: text, reason: 'the same question in types' }];
    return { ...answered, searched: signature, suggestions, note: `The expressions are for \`${text}\`.` };
  }
  if (query.impl) {
    const found = summary([searchImpls(search, query.impl)]);
    const error = found.error ?? (found.hits.length ? null : (unknownName(search, true) ?? unaskedImpl(search)));
    return { ...found, ...ambiguity(search), error };
  }
  if (query.outputs === null && query.inputs.length <= 1) {
    const lists = searchElement(search, query.inputs[0]);
    const [name, parameter, returned] = LISTS.map((kind) => Math.min(lists[kind].hits.length, limit));
    const whole = { ...summary(LISTS.map((kind) => lists[kind])), counts: { name, parameter, return: returned } };
    // `+` does not parse, but as a doc alias it is a good query.
    return lists.name.hits[0]?.alias === query.text.trim() ? { ...whole, error: null } : whole;
  }
  if (!query.inputs.length && !query.outputs?.length) return summary([]);

  const { isUnanswered, fitsTypes, heldBack, ...signatures } = searchSignatures(search);
  const found = { ...summary([withInsideMatches(search, signatures)]), ...ambiguity(search) };
  if (params.leastConfidence) return found;
  const hasWords = search.words.list.length > 0 && !params.asWritten;
  if (heldBack) {
    const reason = `with ${heldBack === 1 ? 'a doubtful row' : `${heldBack} doubtful rows`}`;
    found.suggestions.push({ query: `${SHOW_DOUBTFUL} ${query.text.trim()}`, reason });
    if (!found.hits.some(({ isWhole, isCompound }) => isWhole || isCompound)) return { ...found, note: ONLY_DOUBTFUL };
  }
  if (found.hits.length && !isUnanswered)
    return hasWords && !signatures.hits.some(hasAnyWord) ? { ...found, note: ONLY_TYPES_FIT } : found;
  if (hasWords && fitsTypes) {
    const suggestions = [{ query: printQuery({ ...query, words: [] }), reason: 'without your words' }];
    return { ...found, suggestions, note: NONE_HAS_WORDS };
  }
  const error = found.error ?? (found.hits.length ? null : unknownName(search, false));
  if (error && error !== query.problem) return { ...found, error };
  const { hits, suggestions } = searchNearby(search);
  const nearest = found.hits.length || params.asWritten ? found.hits : hits.slice(0, limit);
  return { ...found, hits: nearest, suggestions, ...(isUnanswered && { note: NOTHING_CONVERTS }) };
}

function ambiguity({ query, names, knowledge }: Search): Pick<Answer, 'ambiguous'> {
  const ambiguous = ambiguousNames(query, names, knowledge);
  return ambiguous.length ? { ambiguous } : {};
}

/** A name that no type has. A signature takes a plain one for a variable, unless `evenAsVariable`. */
function unknownName({ names }: Search, evenAsVariable: boolean): QueryProblem | null {
  const path = names.unknown.find((each) => evenAsVariable || names.resolve(each).kind === 'types');
  if (!path) return null;
  const message = `No type or trait is called \`${path.segments.join('::')}\``;
  return { message, start: path.start, end: path.nameRange.end };
}

function unaskedImpl({ query: { impl, text }, names, knowledge }: Search): QueryProblem | null {
  if (impl?.trait.kind === 'path' && !names.possibleHeads(impl.trait).some((head) => knowledge.types.isTrait(head))) {
    const { start, nameRange } = impl.trait;
    return { message: `\`${text.slice(start, nameRange.end)}\` is not a trait`, start, end: nameRange.end };
  }
  const isOpen = (type: TypeSyntax): boolean =>
    type.kind === 'wildcard' || (type.kind === 'path' && names.resolve(type).kind !== 'types');
  if (!impl || !isOpen(impl.trait) || !isOpen(impl.self)) return null;
  const message = 'Name the trait or the type, as in `impl Display for _` or `impl _ for Duration`';
  return { message, start: 0, end: text.length };
}

function unknownCrate({ params: { crate }, query, knowledge: { index } }: Search): QueryProblem | null {
  if (!crate) return null;
  const known = index.crates.flatMap((each) => [each.segment.crateName, crateLabel(each)]);
  if (known.includes(crate)) return null;
  const near = known.find((name) => editDistance(name, crate, 2) <= 2);
  const start = Math.max(0, query.text.replaceAll('-', '_').indexOf(crate, query.text.indexOf('crate')));
  const message = `No crate called \`${crate}\` is indexed${near ? `; did you mean \`${near}\`?` : ''}`;
  return { message, start: query.crate ? start : 0, end: query.crate ? start + crate.length : 0 };
}
