// The parts that a result's row and an item's docs have in common.
import { ACTIONS, type Action, actionTitle } from '../common/actions';
import { cautionsOf, implsQuery, needsText, reasonText } from '../common/wording';
import type { SearchResult } from '../server/protocol';
import { highlightSignature } from './highlight';
import { icon, iconButton, tree, type Branch, type Tree, withCode } from './tree';

const KEYS: Partial<Record<Action, string>> = { insert: ' (Ctrl+I)', docs: ' (Space)' };

export function signature({ signature, tokens, highlights }: SearchResult): Branch {
  return tree('div.signature.code', {}, ...highlightSignature(signature, tokens, highlights));
}

/** The modules are dimmed, and a long path may break after each. */
export function pathTrees({ path }: SearchResult): Tree[] {
  const segments = path.split('::');
  const split = segments.length - (/^\p{Lu}/u.test(segments.at(-2) ?? '') || segments.length === 2 ? 2 : 1);
  const breakable = (parts: string[]): Tree[] => parts.flatMap((part) => [`${part}::`, tree('wbr')]);
  return [
    tree('span.dim', {}, ...breakable(segments.slice(0, split))),
    tree('b', {}, ...breakable(segments.slice(split, -1)), segments.at(-1)),
  ];
}

export function notesOn(result: SearchResult): Tree[] {
  const reason = reasonText(result);
  const { bindings, trait, alias, steps, similar = [] } = result;
  const unsaid = bindings
    .filter(({ name, type }) => name !== type)
    .map(({ name, type }) => `${name} = ${type}`)
    .filter((binding) => !reason.includes(binding));
  // The trait and the bindings are the last step's, and say little about a whole expression.
  const facts = steps ? [reason] : [trait && `impl ${trait}`, alias && `alias ${alias}`, unsaid.join(', '), reason];
  const cautions = [...cautionsOf(result), needsText(result)];
  return [
    ...cautions.flatMap((caution) => (caution ? [tree('span.caution', {}, icon('warning'), caution)] : [])),
    ...facts.flatMap((fact) => (fact ? [tree('span', {}, ...withCode(fact))] : [])),
    ...(similar.length > 0 && !result.spellings
      ? [tree('span', { title: similar.join('\n') }, `${similar.length} more like it`)]
      : []),
  ];
}

/** A note that links a trait to its implementors, or a type to its traits. */
export function implsLink(item: SearchResult): Tree[] {
  const impls = implsQuery(item);
  return impls ? [tree('span', {}, tree('button.link', { 'data-query': impls.query }, impls.reason))] : [];
}

export function toolbar(result: SearchResult, actions: Action[], ...first: Tree[]): Branch {
  const buttons = actions.map((action) =>
    iconButton(ACTIONS[action].icon, actionTitle(action, result) + (KEYS[action] ?? ''), { 'data-action': action }),
  );
  return tree('div.actions', { role: 'group', 'aria-label': `Actions for ${result.name}` }, ...first, ...buttons);
}
