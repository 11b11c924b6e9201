// rustdoc's JSON lists an impl only under a struct, enum, union, primitive or trait of the crate itself. That drops
// `impl dyn Trait`, a foreign trait's impl for `dyn Trait` or for an alias, and the methods that alloc adds to core's
// types. These are read from the source instead. An impl that a macro writes, or that is under `#[cfg]`, stays out.
import type { RustdocDocument } from './document';
import type { RawImpl, RawItem } from './format';
import { SourceNames } from './source-names';
import { SourceParser } from './source-parser';
import { SourceTokens, UnreadableError } from './source-tokens';

export interface DroppedImpl {
  raw: RawItem;
  impl: RawImpl;
  members: RawItem[];
}

const IMPL_ON_DYN = /^[ \t]*(?:unsafe )?impl\b[^{};]*?(?:(?<=impl)|>|\bfor)\s+[&(]?(?:'\w+ )?(?:mut )?dyn\s/m;
const IMPL_FOR_NAME = /^(?:unsafe )?impl\b[^{};]*?\bfor\s+(\w+)/gm;
/** Only std may use it. */
const ADDED_TO_FOREIGN_TYPE = '#[rustc_allow_incoherent_impl]';

/** `listed` has the impls that the JSON does have, each as `filename:line`. */
export function findDroppedImpls(
  document: RustdocDocument,
  sources: Iterable<{ filename: string; text: string }>,
  listed: ReadonlySet<string>,
): DroppedImpl[] {
  const found: DroppedImpl[] = [];
  let names: SourceNames | undefined;
  const aliases = aliasesOf(document);
  const aliasNames = new Set(aliases.values());
  for (const { filename, text } of sources) {
    const hasDynImpl = text.includes('dyn ') && IMPL_ON_DYN.test(text);
    const hasAliasImpl = aliases.size > 0 && [...text.matchAll(IMPL_FOR_NAME)].some(([, name]) => aliasNames.has(name));
    if (!hasDynImpl && !hasAliasImpl && !text.includes(ADDED_TO_FOREIGN_TYPE)) continue;
    const tokens = new SourceTokens(filename, text, document.formatVersion);
    const { impls, uses } = tokens.outline();
    const resolve = (names ??= new SourceNames(document)).resolverFor(filename, uses);
    for (const start of impls) {
      const dropped = readImpl(new SourceParser(tokens.from(start), resolve), listed, aliases);
      if (!dropped) continue;
      const members = dropped.members.filter(
        ({ visibility }) => document.includesPrivate || visibility === 'public' || visibility === 'default',
      );
      found.push({ ...dropped, members });
    }
  }
  return found;
}

/** The names of the crate's own type aliases. */
function aliasesOf(document: RustdocDocument): Map<string, string> {
  const aliases = new Map<string, string>();
  for (const [id, { kind, crate_id: crate, path }] of document.summaries())
    if (kind === 'type_alias' && !crate) aliases.set(String(id), path[path.length - 1]);
  return aliases;
}

function readImpl(
  parser: SourceParser,
  listed: ReadonlySet<string>,
  aliases: ReadonlyMap<string, string>,
): DroppedImpl | undefined {
  try {
    const { raw, impl } = parser.implHeader();
    if (listed.has(`${raw.span?.filename}:${raw.span?.begin[0]}`)) return undefined;
    const self = typeof impl.for === 'object' ? (impl.for.borrowed_ref?.type ?? impl.for) : impl.for;
    const isOnDyn = typeof self === 'object' && self.dyn_trait !== undefined;
    const isOnAlias = typeof self === 'object' && impl.trait !== null && aliases.has(String(self.resolved_path?.id));
    const members = parser.implMembers(impl.trait !== null);
    if (isOnDyn || isOnAlias) return { raw, impl, members };
    const added = members.filter(({ attrs }) => attrs.includes(ADDED_TO_FOREIGN_TYPE));
    return added.length ? { raw, impl, members: added } : undefined;
  } catch (error) {
    if (error instanceof UnreadableError) return undefined;
    throw error;
  }
}
