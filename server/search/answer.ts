// Sends a query to the search that its shape calls for, and says what was wrong with it.
import type { ListKind, QueryProblem, SearchAnswer } from '../protocol';
import { editDistance } from '../query/edit-distance';
import { searchElement } from './element-search';
import { searchNearby } from './fallback';
import type { Hit } from './hit';
import { crateLabel } from '../ranking/ranker';
import type { Found, Search } from './search';
import { searchSignatures } from './signature-search';

export type Answer = Omit<SearchAnswer, 'query' | 'results'> & { hits: Hit[] };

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

  if (query.outputs === null && query.inputs.length <= 1) {
    const lists = searchElement(search, query.inputs[0]);
    const [name, parameter, returned] = LISTS.map((kind) => Math.min(lists[kind].hits.length, limit));
    const whole = { ...summary(LISTS.map((kind) => lists[kind])), counts: { name, parameter, return: returned } };
    // `+` does not parse, but as a doc alias it is a good query.
    return lists.name.hits[0]?.alias === query.text.trim() ? { ...whole, error: null } : whole;
  }
  if (!query.inputs.length && !query.outputs?.length) return summary([]);

  const found = summary([searchSignatures(search)]);
  if (found.hits.length) return found;
  const unknown = names.unknown.find((path) => names.resolve(path).kind === 'types');
  const error =
    found.error ??
    (unknown
      ? {
          message: `No type or trait is called \`${unknown.segments.join('::')}\``,
          start: unknown.start,
          end: unknown.nameRange.end,
        }
      : null);
  if (error && error !== query.problem) return { ...found, error };
  const { hits, suggestions } = searchNearby(search);
  return { ...found, hits: params.asWritten ? [] : hits.slice(0, limit), suggestions };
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
