// Reads the `use` lines that apply at a place.
import type { SyntaxNode } from './syntax';

export interface Import {
  /** `std::io::Result`, or `std::fmt::*`. */
  path: string;
  /** What it is called in the file: its last segment, its alias, `_` or `*`. */
  name: string;
  /** It has a `#[cfg]` that the place is not under, so it may be absent. */
  isConditional: boolean;
}

/** The file's root, or the body of the inline module, that a node is in. */
export function moduleAround(node: SyntaxNode): SyntaxNode {
  return node.lineage().find(isModule) ?? node.file.root;
}

/** The blocks and modules whose names a node can see, innermost first. */
export function scopesAround(node: SyntaxNode): SyntaxNode[] {
  const scopes: SyntaxNode[] = [];
  for (const scope of node.lineage()) {
    if (!isModule(scope) && !scope.is('block')) continue;
    scopes.push(scope);
    if (isModule(scope) && !importsIn(scope, node).some(({ path }) => path === 'super::*')) break;
  }
  return scopes;
}

/** The innermost first. */
export function importsAt(node: SyntaxNode): Import[] {
  return scopesAround(node).flatMap((scope) => importsIn(scope, node));
}

/** The items that a node can name without an import. */
export function itemsAt(node: SyntaxNode): SyntaxNode[] {
  return scopesAround(node).flatMap(({ children }) =>
    children.filter((item) => item.type.endsWith('_item') && item.child('name')),
  );
}

/** The attributes written before an item. */
export function attributesOf(item: SyntaxNode): SyntaxNode[] {
  const siblings = item.parent?.children ?? [];
  const end = siblings.indexOf(item);
  let start = end;
  while (siblings[start - 1]?.is('attribute_item')) start--;
  return siblings.slice(start, end);
}

/** The paths that one `use` line imports, each with the name that it gets. */
export function readUse(tree: SyntaxNode | undefined, prefix: string[] = []): Omit<Import, 'isConditional'>[] {
  if (!tree) return [];
  const below = (path: SyntaxNode | undefined): string[] => [
    ...prefix,
    ...(path?.text.split('::') ?? []).map((segment) => segment.trim()).filter(Boolean),
  ];
  if (tree.is('use_declaration')) return readUse(tree.child('argument'));
  if (tree.is('use_list')) return tree.named.flatMap((member) => readUse(member, prefix));
  if (tree.is('scoped_use_list')) return readUse(tree.child('list'), below(tree.child('path')));
  const segments = below(tree.is('use_as_clause') ? tree.child('path') : tree);
  if (segments.length > 1 && segments.at(-1) === 'self') segments.pop();
  return [{ path: segments.join('::'), name: tree.child('alias')?.text ?? segments[segments.length - 1] }];
}

function importsIn(scope: SyntaxNode, place: SyntaxNode): Import[] {
  return scope.children
    .filter((child) => child.is('use_declaration'))
    .flatMap((declaration) => {
      const isMet = (condition: string): boolean => place.lineage().flatMap(conditionsOf).includes(condition);
      const isConditional = !conditionsOf(declaration).every(isMet);
      return readUse(declaration).map((imported) => ({ ...imported, isConditional }));
    });
}

function conditionsOf(item: SyntaxNode): string[] {
  return attributesOf(item)
    .map(({ text }) => text.replace(/\s+/g, '').replace(/^#\[test\]$/, '#[cfg(test)]'))
    .filter((text) => text.startsWith('#[cfg('));
}

function isModule(node: SyntaxNode): boolean {
  return !node.parent || (node.is('declaration_list') && node.parent.is('mod_item'));
}
