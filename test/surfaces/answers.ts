// Answers written by hand, so that what is shown can be tested apart from what is found.
import type { SearchAnswer, SearchResult } from '../../server/protocol';

export const result = (change: Partial<SearchResult>): SearchResult => ({
  id: 'a:1',
  path: 'a::f',
  trait: null,
  name: 'f',
  kind: 'function',
  crate: 'a',
  scope: 'dependency',
  signature: 'fn f()',
  highlights: [],
  bindings: [],
  summary: '',
  match: 'exact',
  call: null,
  imports: [],
  reason: '',
  unstable: false,
  deprecated: false,
  unsafe: false,
  reachable: true,
  location: null,
  ...change,
});

export const answer = (change: Partial<SearchAnswer>): SearchAnswer => ({
  query: '',
  error: null,
  results: [],
  corrections: [],
  suggestions: [],
  counts: null,
  more: false,
  exhausted: false,
  ...change,
});

/** An insertion that gives the inputs these names. */
export const naming = (...names: string[]) => ({ parts: names.map((name, input) => ({ name, input })), imports: [] });

const CODE = 'a0.words().filter(|x| …)';

/** A chain with a gap, a bound that it needs, an import, another spelling and a reason for its rank. */
export const CHAIN = result({
  match: 'partial',
  code: CODE,
  insertion: { ...naming('text'), imports: ['a::Words'] },
  needs: ['T: Clone'],
  why: ['It is common code'],
  costs: { usage: 1.5, steps: 2, unused: 0 },
  spellings: [{ call: 'b::words(a0)', imports: ['c::b'], insertion: naming('text') }],
  steps: ['a::Words::words', 'std::iter::Iterator::filter'].map((path, at) => {
    const name = path.split('::').at(-1);
    const range = { start: CODE.indexOf(name), end: CODE.indexOf(name) + name.length };
    return { id: `step:${at}`, path, signature: `fn ${name}(self)`, location: null, range };
  }),
});

export const AMBIGUOUS = answer({
  query: 'Path -> u8',
  note: 'Nothing converts these types.',
  suggestions: [{ query: 'Path ->', reason: 'What takes it' }],
  ambiguous: [
    {
      start: 0,
      end: 4,
      typed: 'Path',
      used: 'std::path::Path',
      others: [{ query: 'web::Path -> u8', reason: 'web::Path' }],
    },
  ],
});
