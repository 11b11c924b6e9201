// Where an item's docs are published. The page names follow the item's path and kind.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { Flag, Kind } from '../model/crate';

const PAGES: Partial<Record<Kind, string>> = {
  [Kind.Struct]: 'struct',
  [Kind.Enum]: 'enum',
  [Kind.Union]: 'union',
  [Kind.Trait]: 'trait',
  [Kind.TraitAlias]: 'traitalias',
  [Kind.TypeAlias]: 'type',
  [Kind.ExternType]: 'foreigntype',
  [Kind.Primitive]: 'primitive',
  [Kind.Function]: 'fn',
  [Kind.Constant]: 'constant',
  [Kind.Static]: 'static',
  [Kind.Macro]: 'macro',
  [Kind.AttributeMacro]: 'attr',
  [Kind.DeriveMacro]: 'derive',
};
const ANCHORS: Partial<Record<Kind, string>> = {
  [Kind.Method]: 'method',
  [Kind.Field]: 'structfield',
  [Kind.Variant]: 'variant',
  [Kind.AssociatedConstant]: 'associatedconstant',
  [Kind.AssociatedType]: 'associatedtype',
};
const STD_DOCS = 'https://doc.rust-lang.org/stable';

export function docsUrl(knowledge: Knowledge, item: ItemId): string | null {
  const { index, paths } = knowledge;
  const kind = index.kind(item);
  const name = encodeURIComponent(index.name(item));
  const anchor = ANCHORS[kind];
  if (anchor) {
    const owner = index.owner(item);
    // An impl on another crate's type is shown on its trait's page.
    const isForeign =
      index.implementedTrait(item) && index.crateOf(owner) !== index.crateOf(item) && !index.crateOf(item)?.isStd;
    const page = docsUrl(knowledge, isForeign ? index.implementedTrait(item) : owner);
    const isRequired = kind === Kind.Method && index.flags(item) & Flag.Required;
    return (
      page && (page.includes('#') ? `${page}.field.${name}` : `${page}#${isRequired ? 'tymethod' : anchor}.${name}`)
    );
  }
  if (kind === Kind.Primitive) return `${STD_DOCS}/std/primitive.${name}.html`;

  const home = index.crateOf(item);
  const best = paths.of(item);
  const { segments, flags, root } = best.root?.isStd
    ? best
    : (paths.all(item).find((path) => path.root === home) ?? best);
  if (!root || flags & (Flag.Private | Flag.Hidden)) return null;
  const { publishedAs } = root.entry;
  const version = root.segment.crateVersion ?? 'latest';
  const site = root.isStd
    ? STD_DOCS
    : publishedAs && `https://docs.rs/${encodeURIComponent(publishedAs)}/${encodeURIComponent(version)}`;
  const folders = segments.slice(0, kind === Kind.Module ? undefined : -1).map(encodeURIComponent);
  return site
    ? `${site}/${folders.join('/')}/${kind === Kind.Module ? 'index' : `${PAGES[kind]}.${encodeURIComponent(segments[segments.length - 1])}`}.html`
    : null;
}
