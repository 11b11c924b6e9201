// A result's location is true of the file as it was indexed. This finds the name in the file as it is now.
import { diffArrays } from 'diff';
import type { FindNameParams, ItemKindName, LineAndColumn } from '../protocol';
import { SourceFile, type SyntaxNode } from './syntax';

type Item = FindNameParams['item'];

/** The nodes that define each kind of item. */
const DEFINITIONS: Partial<Record<ItemKindName, string[]>> = {
  function: ['function_item', 'function_signature_item'],
  method: ['function_item', 'function_signature_item'],
  struct: ['struct_item'],
  enum: ['enum_item'],
  union: ['union_item'],
  trait: ['trait_item'],
  'type alias': ['type_item'],
  'associated type': ['type_item', 'associated_type'],
  constant: ['const_item'],
  'associated constant': ['const_item'],
  static: ['static_item'],
  macro: ['macro_definition', 'function_item'],
  field: ['field_declaration'],
  variant: ['enum_variant'],
};
const MEMBER_KINDS: ItemKindName[] = ['method', 'field', 'variant', 'associated constant', 'associated type'];
/** Past this many changed lines a diff is slow, and says little. */
const MAX_CHANGED_LINES = 1000;

/** Without a trace of the name, the place stays. */
export function findName({ item, indexed, text, saved }: FindNameParams): LineAndColumn {
  if (saved === undefined) return findDefinition(item, indexed, text);
  const onDisk = findDefinition(item, indexed, saved);
  const { line, isUnchanged } = followLine(saved, text, onDisk.line);
  return isUnchanged ? { line, column: onDisk.column } : findDefinition(item, { ...onDisk, line }, text);
}

function followLine(before: string, after: string, line: number): { line: number; isUnchanged: boolean } {
  const changes = diffArrays(before.split(/\r?\n/), after.split(/\r?\n/), { maxEditLength: MAX_CHANGED_LINES });
  let [oldLine, newLine] = [1, 1];
  for (const { added, removed, count } of changes ?? []) {
    if (!added && line < oldLine + count) return { line: newLine + line - oldLine, isUnchanged: !removed };
    if (!added) oldLine += count;
    if (!removed) newLine += count;
  }
  return { line, isUnchanged: false };
}

/** Of the definitions that could be the item's, the one most like it, and then the nearest. */
function findDefinition(item: Item, near: LineAndColumn, text: string): LineAndColumn {
  const file = new SourceFile(text);
  const name = item.name.replace(/^r#/, '');
  const tokens = new Set(
    [...text.matchAll(new RegExp(name.replace(/\W/g, '.'), 'g'))].map(({ index }) => file.tokenAt(index)),
  );
  const candidates = [...tokens].flatMap((token) => {
    if (token?.text.replace(/^r#/, '') !== name) return [];
    const isItem = defines(token, item);
    // A macro that made the item is found only where it was.
    if (!isItem && !token.closest('token_tree', 'macro_invocation')) return [];
    const place = file.lineAndColumn(token.start);
    const isInPlace = place.line === near.line && place.column === near.column;
    return isItem || isInPlace ? { place, isItem, likeness: isInPlace ? Infinity : likeness(token, item) } : [];
  });
  file.release();
  candidates.sort(
    (a, b) =>
      Number(b.isItem) - Number(a.isItem) ||
      b.likeness - a.likeness ||
      Math.abs(a.place.line - near.line) - Math.abs(b.place.line - near.line),
  );
  return candidates[0]?.place ?? near;
}

function defines(name: SyntaxNode, item: Item): boolean {
  const definition = name.parent;
  if (name.field !== 'name' || !definition?.is(...(DEFINITIONS[item.kind] ?? []))) return false;
  const holder = definition.parent?.parent;
  const owner = holder?.is('mod_item', 'foreign_mod_item', 'function_item') ? undefined : holder;
  if (!MEMBER_KINDS.includes(item.kind)) return !owner;
  const mentions = (node: SyntaxNode | undefined, path: string, fromEnd: number): boolean =>
    wordsOf(node?.text ?? '').includes(path.split('<')[0].split('::').at(-fromEnd) ?? '');
  const trait = owner?.child('trait');
  const isTraitRight = item.trait ? mentions(trait, item.trait, 1) : !trait;
  return isTraitRight && mentions(owner?.child('type') ?? owner?.child('name'), item.path, 2);
}

/** How many of the signature's words are in the definition's heading, which tells `from(u8)` from `from(&str)`. */
function likeness(name: SyntaxNode, { signature }: Item): number {
  const definition = name.parent!;
  const heading = wordsOf(name.file.text.slice(name.start, definition.child('body')?.start ?? definition.end));
  return wordsOf(signature).filter((word) => heading.includes(word)).length;
}

function wordsOf(text: string): string[] {
  return text.match(/\p{XID_Continue}+/gu) ?? [];
}
