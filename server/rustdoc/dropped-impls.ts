// rustdoc's JSON lists an impl only under a struct, enum, union, primitive or trait of the crate itself. That drops
// `impl dyn Trait`, `impl ForeignTrait for dyn Trait`, and the methods that alloc adds to core's types. These are
// read from the source instead. An impl that a macro writes, or that is under `#[cfg]`, stays out.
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
  for (const { filename, text } of sources) {
    const hasDynImpl = text.includes('dyn ') && IMPL_ON_DYN.test(text);
    if (!hasDynImpl && !text.includes(ADDED_TO_FOREIGN_TYPE)) continue;
    const tokens = new SourceTokens(filename, text, document.formatVersion);
    const { impls, uses } = tokens.outline();
    const resolve = (names ??= new SourceNames(document)).resolverFor(filename, uses);
    for (const start of impls) {
      const dropped = readImpl(new SourceParser(tokens.from(start), resolve), listed);
      if (!dropped) continue;
      const members = dropped.members.filter(
        ({ visibility }) => document.includesPrivate || visibility === 'public' || visibility === 'default',
      );
      found.push({ ...dropped, members });
    }
  }
  return found;
}

function readImpl(parser: SourceParser, listed: ReadonlySet<string>): DroppedImpl | undefined {
  try {
    const { raw, impl } = parser.implHeader();
    if (listed.has(`${raw.span?.filename}:${raw.span?.begin[0]}`)) return undefined;
    const self = typeof impl.for === 'object' ? (impl.for.borrowed_ref?.type ?? impl.for) : impl.for;
    const isOnDyn = typeof self === 'object' && self.dyn_trait !== undefined;
    const members = parser.implMembers(impl.trait !== null);
    if (isOnDyn) return { raw, impl, members };
    const added = members.filter(({ attrs }) => attrs.includes(ADDED_TO_FOREIGN_TYPE));
    return added.length ? { raw, impl, members: added } : undefined;
  } catch (error) {
    if (error instanceof UnreadableError) return undefined;
    throw error;
  }
}
