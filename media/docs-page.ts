// How an item's docs look.
import { type Action, actionsFor } from '../common/actions';
import type { ItemDetails } from '../server/protocol';
import { renderDocs } from './markdown';
import { implsLink, notesOn, pathTrees, signature, toolbar } from './result-parts';
import { type Branch, iconButton, tree, type Tree } from './tree';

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
    tree(
      'div.notes',
      {},
      tree('span', {}, `${item.kind} in ${item.crate}`),
      ...notesOn({ ...item, reason: '' }),
      ...implsLink(item),
    ),
    signature({ ...item, highlights: [] }),
    text,
  ];
}

export function backButton(): Branch {
  return iconButton('arrow-left', 'Back (Escape)', { 'data-back': '' });
}
