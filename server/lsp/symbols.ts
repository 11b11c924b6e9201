// Search results as workspace symbols, for editors that know nothing of this server's own methods.
import { pathToFileURL } from 'node:url';
import { type SymbolInformation, SymbolKind } from 'vscode-languageserver/node';
import type { ItemKindName, SearchResult } from '../protocol';

export const SYMBOL_LIMIT = 100;

const SYMBOL_KINDS: Partial<Record<ItemKindName, SymbolKind>> = {
  module: SymbolKind.Module,
  struct: SymbolKind.Struct,
  union: SymbolKind.Struct,
  primitive: SymbolKind.Struct,
  'extern type': SymbolKind.Struct,
  enum: SymbolKind.Enum,
  variant: SymbolKind.EnumMember,
  trait: SymbolKind.Interface,
  'trait alias': SymbolKind.Interface,
  'type alias': SymbolKind.TypeParameter,
  'associated type': SymbolKind.TypeParameter,
  method: SymbolKind.Method,
  field: SymbolKind.Field,
  constant: SymbolKind.Constant,
  'associated constant': SymbolKind.Constant,
  static: SymbolKind.Variable,
  keyword: SymbolKind.Key,
};

/** A client that lists no kinds knows those of the first protocol, `File` to `Array`. These stand in for later ones. */
const OLDER_KINDS: Partial<Record<SymbolKind, SymbolKind>> = {
  [SymbolKind.Struct]: SymbolKind.Class,
  [SymbolKind.TypeParameter]: SymbolKind.Class,
  [SymbolKind.EnumMember]: SymbolKind.Constant,
  [SymbolKind.Key]: SymbolKind.Constant,
};

/** A symbol must have a place, so an item whose source is not on this machine is left out. */
export function toSymbols(results: SearchResult[], clientKinds: SymbolKind[] = []): SymbolInformation[] {
  const supported = (kind: SymbolKind): SymbolKind => (clientKinds.includes(kind) ? kind : (OLDER_KINDS[kind] ?? kind));
  return results.flatMap(({ name, path, kind, signature, steps, location }) => {
    if (!location) return [];
    const start = { line: location.line - 1, character: location.column - 1 };
    const range = { start, end: { ...start, character: start.character + name.length } };
    return {
      name: steps?.map((step) => step.path).join(' then ') ?? path,
      kind: supported(SYMBOL_KINDS[kind] ?? SymbolKind.Function),
      containerName: signature,
      location: { uri: pathToFileURL(location.file).href, range },
    };
  });
}
