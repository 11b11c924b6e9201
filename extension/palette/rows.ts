// What the palette shows, as plain data.
import type { ListKind, SearchAnswer, SearchResult, Suggestion } from '../../server/protocol';
import { withoutIcons } from '../plain-text';
import { type Action, actionsFor } from '../../common/actions';
import { isOneItem, namedCodeOf, withSpelling } from '../../common/expression';
import {
  ambiguityText,
  BLANKET_TITLE,
  implPaths,
  cautionsOf,
  EXAMPLES,
  cutShortText,
  iconOf,
  importsText,
  LANGUAGE_ONLY,
  LIST_TITLES,
  needsText,
  problemText,
  shortPath,
  spellingsText,
  withoutBackticks,
} from '../../common/wording';

export interface Row {
  label: string;
  description?: string;
  detail?: string;
  isHeading?: boolean;
  result?: SearchResult;
  /** The actions that get a button. */
  actions?: Action[];
  /** Another spelling has no definition of its own, so Enter inserts it. */
  isSpelling?: boolean;
  /** The result that this row opens or closes: its own, or the one that it is listed under. */
  opens?: SearchResult;
  /** Choosing the row types this. */
  query?: string;
}

/** A result whose spellings and items are listed under it. */
export interface Opened {
  result: SearchResult;
  /** The items of its steps. */
  items: SearchResult[];
}

/** The editor trims ordinary spaces from a label. */
const INDENT = '$(blank) ';
const RECENT_QUERIES = 5;

export function emptyBoxRows(history: string[]): Row[] {
  const recent = history.slice(0, RECENT_QUERIES).map((query) => queryRow('history', { query, reason: '' }));
  const examples = EXAMPLES.map((example) => queryRow('lightbulb', example));
  return [...headed('recent', recent), ...headed('examples', examples)];
}

export function answerRows(answer: SearchAnswer, opened?: Opened): Row[] {
  const { results, counts } = answer;
  const rowsOf = (result: SearchResult): Row[] => [
    result.match === 'impl' ? implRow(result) : resultRow(result),
    ...(opened && isSameRow(result, opened.result) ? partRows(result, opened.items) : []),
  ];
  const suggestions = headed(
    'try',
    answer.suggestions.map((suggestion) => queryRow('lightbulb', suggestion)),
  );
  if (results.length === 0) {
    const problem = problemText(answer);
    return [
      noticeRow(problem ? 'error' : 'info', problem ?? answer.note ?? 'Nothing found'),
      ...meaningRows(answer),
      ...suggestions,
    ];
  }
  const rowsWhere = (test: (result: SearchResult) => unknown): Row[] => results.filter(test).flatMap(rowsOf);
  const blanketImpls = headed(
    BLANKET_TITLE.toLowerCase(),
    rowsWhere(({ blanket }) => blanket),
  );
  if (!counts) return [...rowsWhere(({ blanket }) => !blanket), ...blanketImpls, ...suggestions];
  const lists = (Object.keys(LIST_TITLES) as ListKind[]).flatMap((list) =>
    headed(
      LIST_TITLES[list].toLowerCase(),
      rowsWhere(({ match }) => match === list),
    ),
  );
  return [...lists, ...suggestions];
}

/** The query with each other meaning of its ambiguous names. */
export function meaningRows({ ambiguous = [] }: SearchAnswer): Row[] {
  return ambiguous.flatMap((name) =>
    headed(
      ambiguityText(name),
      name.others.map(({ query, reason }) => ({
        ...noticeRow('arrow-swap', reason),
        description: withoutIcons(query),
        query,
      })),
    ),
  );
}

/** Also across answers, as when the index has grown. */
export function isSameRow(a: SearchResult, b: SearchResult): boolean {
  return a.path === b.path && a.code === b.code && a.call === b.call;
}

export function noticeRow(icon: string, text: string): Row {
  return { label: `$(${icon}) ${withoutIcons(text)}` };
}

/** What the title has to say about an answer with results, if anything. */
export function answerNote(answer: SearchAnswer): string | null {
  if (answer.results.length === 0) return null;
  const corrections = answer.corrections.map(({ typed, used }) => `${used} in place of ${typed}`).join(', ');
  const note = answer.note ? withoutBackticks(answer.note) : cutShortText(answer);
  return problemText(answer) ?? (corrections ? `Searched for ${corrections}` : note);
}

function resultRow(result: SearchResult): Row {
  const { path, steps, signature, summary } = result;
  const code = namedCodeOf(result);
  const marks = [result.match === 'partial' && 'partial', ...cautionsOf(result), needsText(result)];
  const trait = result.trait && `impl ${result.trait.replace(/^(\w+::)+/, '')}`;
  const isItem = isOneItem(result);
  const item = code ? dotted([path, signature]) : withoutIcons(signature);
  const items = steps?.map((step) => shortPath(step.path)).join(' → ') ?? LANGUAGE_ONLY;
  return {
    label: `$(${iconOf(result)}) ${withoutIcons(code ?? path)}`,
    // The last step's trait and summary say little about a whole expression.
    description: dotted([...marks, spellingsText(result), ...(isItem ? [trait, summary] : [])]),
    detail: isItem ? item : withoutIcons(items),
    result,
    // A long expression needs the room, and each of its items has all the buttons once the row is open.
    actions: actionsFor(result).filter((action) => isItem || action === 'insert'),
    opens: steps || result.spellings?.length ? result : undefined,
  };
}

function implRow(result: SearchResult): Row {
  return {
    label: `$(${iconOf(result)}) ${withoutIcons(result.signature)}`,
    description: dotted([...cautionsOf(result), withoutBackticks(result.reason)]),
    detail: withoutIcons(implPaths(result)),
    result,
    actions: actionsFor(result),
  };
}

function partRows(opens: SearchResult, items: SearchResult[]): Row[] {
  const spellings = (opens.spellings ?? []).map((spelling): Row => {
    const result = withSpelling(opens, spelling);
    return {
      label: `${INDENT}$(insert) ${withoutIcons(namedCodeOf(result) ?? spelling.call)}`,
      description: dotted(['Enter inserts it', importsText(spelling)]),
      result,
      actions: ['insert'],
      isSpelling: true,
      opens,
    };
  });
  const steps = items.map((item): Row => ({
    label: `${INDENT}$(${iconOf(item)}) ${withoutIcons(item.path)}`,
    description: dotted([item.signature, item.summary]),
    // After a look at an item, the insert key still means the whole expression.
    result: { ...item, insertion: opens.insertion },
    actions: actionsFor(item).filter((action) => action !== 'insert'),
    opens,
  }));
  return [...spellings, ...steps];
}

function dotted(parts: (string | false | null)[]): string {
  return withoutIcons(parts.filter(Boolean).join(' · '));
}

function queryRow(icon: string, { query, reason }: Suggestion): Row {
  return { ...noticeRow(icon, query), description: withoutIcons(withoutBackticks(reason)), query };
}

function headed(label: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [{ label, isHeading: true }, ...rows] : [];
}
