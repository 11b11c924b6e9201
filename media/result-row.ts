// How a result, and an item's docs, look.
import { ACTIONS, actionsFor, type Action } from '../common/actions';
import { callOf, cautionsOf, iconOf, shortPath, titleOf } from '../common/wording';
import type { ItemDetails, MatchKind, SearchResult } from '../server/protocol';
import { highlightRust, highlightSignature } from './highlight';
import { renderDocs } from './markdown';
import { icon, iconButton, tree, type Branch, type Tree } from './tree';

const MATCHES: Partial<Record<MatchKind, string>> = {
  exact: 'The signature is what you typed',
  adapted: 'Fits through generics, traits, borrowing or Deref',
  chain: 'One call feeds the next',
  partial: 'Needs more arguments, or returns what you want wrapped',
};
const KEYS: Partial<Record<Action, string>> = { insert: ' (Ctrl+I)', docs: ' (Space)' };

export function resultRow(result: SearchResult, index: number): Branch {
  const call = callOf(result);
  const notes = notesOn(result);
  const meaning = MATCHES[result.match];
  const label = [
    titleOf(result),
    meaning && `${result.match} match`,
    ...cautionsOf(result),
    result.signature,
    result.summary,
  ];
  return tree(
    `li.result.${result.match}`,
    { 'data-row': String(index), tabindex: '-1', 'aria-label': label.filter(Boolean).join(', ') },
    tree(
      'div.heading',
      {},
      icon(iconOf(result)),
      tree('span.path', { title: result.path }, ...pathTrees(result)),
      meaning && tree(`span.badge.${result.match}`, { title: meaning }, result.match),
    ),
    ...(result.steps?.slice(0, -1) ?? []).map((step) =>
      tree('div.signature.code', {}, ...highlightRust(step.signature)),
    ),
    signature(result),
    call && tree('div.call.code', { title: 'The call' }, icon('indent'), tree('span', {}, ...highlightRust(call))),
    notes.length > 0 && tree('div.notes', {}, ...notes),
    result.summary && tree('div.summary', { title: result.summary }, result.summary),
    toolbar(result, actionsFor(result)),
  );
}

export function docsPage({ item, docs, links }: ItemDetails): Tree[] {
  const actions: Action[] = [...(item.location ? ['definition' as const] : []), ...actionsFor(item)];
  const text = tree('div.markdown');
  text.children = docs.trim() ? renderDocs(docs, { items: links, base: item.docsUrl }) : ['No documentation.'];
  return [
    tree(
      'div.bar',
      {},
      backButton(),
      toolbar(
        item,
        actions.filter((action) => action !== 'docs'),
      ),
    ),
    tree('h2', {}, ...pathTrees(item)),
    tree('div.notes', {}, tree('span', {}, `${item.kind} in ${item.crate}`), ...notesOn({ ...item, reason: '' })),
    signature({ ...item, highlights: [] }),
    text,
  ];
}

export function backButton(): Branch {
  return iconButton('arrow-left', 'Back (Escape)', { 'data-back': '' });
}

function signature({ signature, tokens, highlights }: SearchResult): Branch {
  return tree('div.signature.code', {}, ...highlightSignature(signature, tokens, highlights));
}

/** The modules are dimmed, and a long path may break after each. */
function pathTrees(result: SearchResult): Tree[] {
  if (result.steps) {
    const links = result.steps.map(({ id, path }) =>
      tree(
        'a',
        { role: 'link', tabindex: '0', title: `Show the documentation of ${path}`, 'data-item': id },
        shortPath(path),
      ),
    );
    return [tree('b', {}, ...links.flatMap((link) => [' → ', link]).slice(1))];
  }
  const segments = result.path.split('::');
  const split = segments.length - (/^\p{Lu}/u.test(segments.at(-2) ?? '') || segments.length === 2 ? 2 : 1);
  const breakable = (parts: string[]): Tree[] => parts.flatMap((part) => [`${part}::`, tree('wbr')]);
  return [
    tree('span.dim', {}, ...breakable(segments.slice(0, split))),
    tree('b', {}, ...breakable(segments.slice(split, -1)), segments.at(-1)),
  ];
}

function notesOn(result: SearchResult): Tree[] {
  const { bindings, reason, trait, alias, similar = [] } = result;
  const unsaid = bindings.map(({ name, type }) => `${name} = ${type}`).filter((binding) => !reason.includes(binding));
  const facts = [trait && `impl ${trait}`, alias && `alias ${alias}`, unsaid.join(', '), reason];
  return [
    ...cautionsOf(result).map((caution) => tree('span.caution', {}, icon('warning'), caution)),
    ...facts.flatMap((fact) => (fact ? [tree('span', {}, fact)] : [])),
    ...(similar.length > 0 ? [tree('span', { title: similar.join('\n') }, `${similar.length} more like it`)] : []),
  ];
}

function toolbar(result: SearchResult, actions: Action[]): Branch {
  const buttons = actions.map((action) =>
    iconButton(ACTIONS[action].icon, ACTIONS[action].title + (KEYS[action] ?? ''), { 'data-action': action }),
  );
  return tree('div.actions', { role: 'group', 'aria-label': `Actions for ${result.name}` }, ...buttons);
}
