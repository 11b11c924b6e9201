// A result's location is true of the file as it was indexed. This finds the name in the file as it is now.
import { diffArrays } from 'diff';
import type { ItemKindName, SearchResult, SourceLocation } from '../../server/protocol';
import { lex } from '../../common/lexer';
import { RustSource, type TokenSpan } from './source';
import { ownerAt } from './type-query';

export type Definition = Pick<SearchResult, 'path' | 'name' | 'kind' | 'signature' | 'trait'>;
export type Place = Omit<SourceLocation, 'file'>;

const KEYWORDS: Partial<Record<ItemKindName, string[]>> = {
  function: ['fn'],
  method: ['fn'],
  struct: ['struct'],
  enum: ['enum'],
  union: ['union'],
  trait: ['trait'],
  'type alias': ['type'],
  'associated type': ['type'],
  constant: ['const'],
  'associated constant': ['const'],
  static: ['static', 'mut'],
  macro: ['!', 'macro', 'fn'],
  field: ['{', ',', 'pub', ')', ']'],
  variant: ['{', ',', ']'],
};
const MEMBER_KINDS: ItemKindName[] = ['method', 'field', 'variant', 'associated constant', 'associated type'];
/** Past this many changed lines a diff is slow, and says little. */
const MAX_CHANGED_LINES = 1000;

/** `saved` is the text on disk, where the editor holds unsaved changes. Without a trace of the name, the place stays. */
export function findName(item: Definition, indexed: Place, text: string, saved?: string): Place {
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
function findDefinition(item: Definition, near: Place, text: string): Place {
  const source = new RustSource(text);
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map((match) => match.index + 1)];
  const candidates = source.tokens.flatMap(({ text: name, start }, index) => {
    if (name.replace(/^r#/, '') !== item.name.replace(/^r#/, '')) return [];
    const line = lineStarts.findLastIndex((lineStart) => lineStart <= start) + 1;
    const place = { line, column: start - lineStarts[line - 1] + 1 };
    const isInPlace = line === near.line && place.column === near.column;
    const isItem = defines(source, index, item);
    if (!isItem && !isInPlace) return [];
    return [{ place, isItem, likeness: isInPlace ? Infinity : likeness(source, index, item.signature) }];
  });
  candidates.sort(
    (a, b) =>
      Number(b.isItem) - Number(a.isItem) ||
      b.likeness - a.likeness ||
      Math.abs(a.place.line - near.line) - Math.abs(b.place.line - near.line),
  );
  return candidates[0]?.place ?? near;
}

function defines(source: RustSource, name: number, item: Definition): boolean {
  if (!KEYWORDS[item.kind]?.includes(source.at(name - 1))) return false;
  const owner = ownerAt(source, name);
  if (!MEMBER_KINDS.includes(item.kind)) return owner === null;
  if (!owner || (item.kind !== 'field' && owner.block !== source.parent(name))) return false;
  const mentions = (span: TokenSpan | undefined, word: string | undefined): boolean =>
    source.tokens.slice(span?.from ?? 0, span?.to ?? 0).some(({ text }) => text === word);
  const isDefinedInImpl = source.at(source.itemKeyword(owner.block)) === 'impl';
  if (item.kind === 'field' && isDefinedInImpl) return false;
  const isTraitRight = item.trait ? mentions(owner.trait, item.trait.split('<')[0].split('::').at(-1)) : !owner.trait;
  return isTraitRight && mentions(owner.self, item.path.split('::').at(-2));
}

/** How many of the signature's names follow the definition's, which tells `from(u8)` from `from(&str)`. */
function likeness(source: RustSource, name: number, signature: string): number {
  const end = source.find({ from: name, to: source.tokens.length }, '{', ';', ',', '}');
  const written = new Set(source.tokens.slice(name, end).map(({ text }) => text));
  return lex(signature).filter(({ kind, text }) => kind === 'name' && written.has(text)).length;
}
