// How a result looks in the list. Its headline is the expression where it has one, and otherwise the item.
import { ACTIONS, actionsFor } from '../common/actions';
import { isOneItem, namedCodeOf, type Piece, piecesOf, withSpelling } from '../common/expression';
import {
  cautionsOf,
  implPaths,
  iconOf,
  importsText,
  LANGUAGE_ONLY,
  needsText,
  shortPath,
  spellingsText,
} from '../common/wording';
import type { ChainStep, MatchKind, SearchResult } from '../server/protocol';
import { highlightRust } from './highlight';
import { implsLink, notesOn, pathTrees, signature, toolbar } from './result-parts';
import { icon, iconButton, tree, type Branch, type Tree } from './tree';

const MATCHES: Partial<Record<MatchKind, string>> = {
  exact: 'The signature is what you typed',
  adapted: 'Fits through generics, traits, borrowing, Deref or a cast',
  chain: 'Uses several items',
  partial: 'Has a gap for you to fill, or does not quite give what you want',
};
const TOGGLE = { 'data-toggle': '', 'aria-expanded': 'false' };

export function resultRow(result: SearchResult, index: number): Branch {
  const { steps, summary, match } = result;
  if (match === 'impl') return implRow(result, index);
  const pieces = piecesOf(result);
  const path = tree('span.path', { title: result.path }, ...pathTrees(result));
  const isItem = isOneItem(result);
  const meaning = MATCHES[match];
  const spellings = spellingsText(result);
  const imports = pieces && importsText(result);
  const notes = [
    ...notesOn(result),
    ...(imports ? [tree('span', {}, imports)] : []),
    ...(match === 'name' ? implsLink(result) : []),
    ...(spellings ? [tree('span', {}, tree('button.link', TOGGLE, spellings))] : []),
  ];
  const more = moreOn(result);
  const toggle = more ? [iconButton('list-tree', 'Show Other Spellings and Why It Ranks Here (Right)', TOGGLE)] : [];
  return tree(
    `li.result.${match}`,
    { 'data-row': String(index), tabindex: '-1', 'aria-label': spokenLabel(result) },
    tree(
      'div.body',
      {},
      tree(
        'div.heading',
        {},
        icon(iconOf(result)),
        pieces ? expression(pieces) : path,
        meaning && tree(`span.badge.${match}`, { title: meaning }, match),
      ),
      steps ? stepLinks(steps) : pieces && tree('div.items', {}, isItem ? path : tree('span.dim', {}, LANGUAGE_ONLY)),
      isItem && signature(result),
      notes.length > 0 && tree('div.notes', {}, ...notes),
      isItem && summary && tree('div.summary', { title: summary }, summary),
      toolbar(result, actionsFor(result), ...toggle),
    ),
    more,
  );
}

function implRow(result: SearchResult, index: number): Branch {
  const notes = [tree('span', {}, implPaths(result)), ...notesOn({ ...result, trait: null })];
  const label = [result.signature, ...cautionsOf(result), result.reason].filter(Boolean).join(', ');
  return tree(
    'li.result.impl',
    { 'data-row': String(index), tabindex: '-1', 'aria-label': label },
    tree(
      'div.body',
      {},
      tree('div.heading', {}, icon(iconOf(result)), signature(result)),
      tree('div.notes', {}, ...notes),
      toolbar(result, actionsFor(result)),
    ),
  );
}

function spokenLabel(result: SearchResult): string {
  const { steps, path, match, signature, summary } = result;
  const parts = [
    namedCodeOf(result),
    steps ? steps.map((step) => shortPath(step.path)).join(', ') : path,
    MATCHES[match] && `${match} match`,
    ...cautionsOf(result),
    needsText(result),
    spellingsText(result),
    ...(isOneItem(result) ? [signature, summary] : []),
  ];
  return parts.filter(Boolean).join(', ');
}

/** Its items can be clicked. The keyboard reaches them in the line below. */
function expression(pieces: Piece[]): Branch {
  const trees = pieces.flatMap(({ text, role, step }): Tree[] => {
    if (step) return [tree('span.item', stepAttributes(step), text)];
    return role ? [tree(`span.${role}`, {}, text)] : highlightRust(text);
  });
  return tree('span.expression.code', {}, ...trees);
}

function stepLinks(steps: ChainStep[]): Branch {
  const links = steps.map((step) =>
    tree('a', { role: 'link', tabindex: '0', ...stepAttributes(step) }, shortPath(step.path)),
  );
  return tree('div.items.dim', {}, ...links.flatMap((link) => [' → ', link]).slice(1));
}

function stepAttributes({ id, path, signature }: ChainStep): Record<string, string> {
  return { 'data-item': id, title: `${path}\n${signature}\n\nClick for its docs, Ctrl+click for its definition` };
}

/** What an opened row adds. */
function moreOn(result: SearchResult): Branch | null {
  const { spellings = [], why = [] } = result;
  if (spellings.length + why.length === 0) return null;
  const others = spellings.map((spelling, at) => {
    const other = withSpelling(result, spelling);
    const title = `Insert ${namedCodeOf(other)}`;
    return tree(
      'li.spelling',
      { 'data-spelling': String(at) },
      spelling.insertion && iconButton(ACTIONS.insert.icon, title, { 'data-action': 'insert' }),
      tree('span', {}, expression(piecesOf(other) ?? []), ' ', tree('span.dim', {}, importsText(spelling))),
    );
  });
  return tree(
    'div.more',
    { 'data-more': '', hidden: '' },
    others.length > 0 && tree('ul', { 'aria-label': 'Other spellings' }, ...others),
    why.length > 0 && tree('div.dim', {}, 'Why it ranks here:'),
    why.length > 0 && tree('ul.why.dim', {}, ...why.map((reason) => tree('li', {}, reason))),
  );
}
