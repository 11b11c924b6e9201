// What the panel says besides results: how to start, and what became of a query.
import { ambiguityText, cutShortText, EXAMPLES, problemText } from '../common/wording';
import type { SearchAnswer } from '../server/protocol';
import { icon, queryButton, tree, type Branch, type Tree, withCode } from './tree';

const RECENT_QUERIES = 8;
const SYNTAX = [
  ['A, B -> C', 'Takes A and B, in any order, and returns C'],
  ['A ->', 'Takes A'],
  ['-> C', 'Returns C'],
  ['T, U', 'Type variables'],
  ['_', 'Any type'],
  ['(T -> U)', 'A closure'],
  ['where T: Ord', 'A bound'],
  ['// words', 'Words from the name or docs'],
  ['crate:name', 'One crate only'],
  ['show:doubtful', 'Also the rows that are probably nonsense'],
  ['impl X for _', 'The types that implement X'],
  ['impl _ for A', 'The traits that A implements'],
  ['fn f(a: A) -> C', 'A pasted signature'],
];

export function welcome(history: string[]): Tree[] {
  const recent = history.slice(0, RECENT_QUERIES).map((query) => tree('li', {}, queryButton(query)));
  const examples = EXAMPLES.map(({ query, reason }) => tree('li', {}, queryButton(query), tree('div.dim', {}, reason)));
  const syntax = SYNTAX.flatMap(([form, meaning]) => [tree('dt.code', {}, form), tree('dd.dim', {}, meaning)]);
  return [
    ...(recent.length > 0 ? [tree('h2', {}, 'Recent'), tree('ul.recent', {}, ...recent)] : []),
    tree('h2', {}, 'Examples'),
    tree('ul.examples', {}, ...examples),
    tree('h2', {}, 'Syntax'),
    tree('dl', {}, ...syntax),
  ];
}

export function answerNotices(answer: SearchAnswer): Tree[] {
  const { query, corrections, suggestions } = answer;
  const problem = problemText(answer);
  const note = answer.note ?? (answer.results.length === 0 && !problem && 'Nothing found.');
  const corrected = corrections
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, { start, end, used }) => text.slice(0, start) + used + text.slice(end), query);
  return [
    ...(problem ? [notice('error', ...withCode(problem))] : []),
    ...corrections.map(({ typed, used }) =>
      notice('info', 'Searched for ', queryButton(corrected, used), ` in place of ${typed}.`),
    ),
    ...(answer.ambiguous ?? []).map((name) => {
      const others = name.others.flatMap(({ query, reason }) => [', ', queryButton(query, reason)]).slice(1);
      return notice('arrow-swap', `${ambiguityText(name)}. Or take `, ...others);
    }),
    ...[cutShortText(answer), note].flatMap((text) => (text ? notice('info', ...withCode(text)) : [])),
    ...suggestions.map(({ query, reason }) =>
      notice('lightbulb', queryButton(query), ' ', tree('span.dim', {}, ...withCode(reason))),
    ),
  ];
}

export function notice(kind: string, ...content: Tree[]): Branch {
  return tree('div.notice', {}, icon(kind), tree('div', {}, ...content));
}
