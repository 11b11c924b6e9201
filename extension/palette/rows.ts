// What the palette shows, as plain data.
import type { ListKind, SearchAnswer, SearchResult, Suggestion } from '../../server/protocol';
import { withoutIcons } from '../plain-text';
import {
  callOf,
  cautionsOf,
  EXAMPLES,
  EXHAUSTED,
  iconOf,
  LIST_TITLES,
  problemText,
  titleOf,
} from '../../common/wording';

export interface Row {
  label: string;
  description?: string;
  detail?: string;
  isHeading?: boolean;
  result?: SearchResult;
  /** Choosing the row types this. */
  query?: string;
}

const RECENT_QUERIES = 5;

export function emptyBoxRows(history: string[]): Row[] {
  const recent = history.slice(0, RECENT_QUERIES).map((query) => queryRow('history', { query, reason: '' }));
  const examples = EXAMPLES.map((example) => queryRow('lightbulb', example));
  return [...headed('recent', recent), ...headed('examples', examples)];
}

export function answerRows(answer: SearchAnswer): Row[] {
  const { results, counts } = answer;
  const suggestions = headed(
    'try',
    answer.suggestions.map((suggestion) => queryRow('lightbulb', suggestion)),
  );
  if (results.length === 0) {
    const problem = problemText(answer);
    return [noticeRow(problem ? 'error' : 'info', problem ?? 'Nothing found'), ...suggestions];
  }
  if (!counts) return [...results.map(resultRow), ...suggestions];
  const lists = (Object.keys(LIST_TITLES) as ListKind[]).flatMap((list) =>
    headed(LIST_TITLES[list].toLowerCase(), results.filter(({ match }) => match === list).map(resultRow)),
  );
  return [...lists, ...suggestions];
}

export function noticeRow(icon: string, text: string): Row {
  return { label: `$(${icon}) ${withoutIcons(text)}` };
}

/** What the title has to say about an answer with results, if anything. */
export function answerNote(answer: SearchAnswer): string | null {
  if (answer.results.length === 0) return null;
  const corrections = answer.corrections.map(({ typed, used }) => `${used} in place of ${typed}`).join(', ');
  return problemText(answer) ?? (corrections ? `Searched for ${corrections}` : answer.exhausted ? EXHAUSTED : null);
}

function resultRow(result: SearchResult): Row {
  const marks = [...(result.match === 'partial' ? ['partial'] : []), ...cautionsOf(result)];
  const trait = result.trait && !result.steps ? `impl ${result.trait.replace(/^(\w+::)+/, '')}` : '';
  return {
    label: `$(${iconOf(result)}) ${withoutIcons(titleOf(result))}`,
    description: withoutIcons([...marks, trait, result.summary].filter(Boolean).join(' · ')),
    detail: withoutIcons((result.steps && callOf(result)) || result.signature),
    result,
  };
}

function queryRow(icon: string, { query, reason }: Suggestion): Row {
  return { ...noticeRow(icon, query), description: withoutIcons(reason), query };
}

function headed(label: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [{ label, isHeading: true }, ...rows] : [];
}
