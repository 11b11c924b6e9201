// Where an item's docs are published. The page names follow the item's path and kind.
import type { Knowledge } from '../index/knowledge';
import type { ItemId, LinkedCrate } from '../index/linked-crate';
import { Flag, Kind } from '../model/crate';
import { DocsPages, type Page } from './docs-pages';

const PAGES: Partial<Record<Kind, string>> = {
  [Kind.Struct]: 'struct',
  [Kind.Enum]: 'enum',
  [Kind.Union]: 'union',
  [Kind.Trait]: 'trait',
  [Kind.TraitAlias]: 'traitalias',
  [Kind.TypeAlias]: 'type',
  [Kind.ExternType]: 'foreigntype',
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

const pagesByIndex = new WeakMap<Knowledge, DocsPages>();

/** Null if no published page shows the item. */
export function docsUrl(knowledge: Knowledge, item: ItemId): string | null {
  const { index } = knowledge;
  if (index.isConstructor(item)) return docsUrl(knowledge, index.owner(item));
  const kind = index.kind(item);
  if (ANCHORS[kind]) return memberUrl(knowledge, item);
  if (kind === Kind.Primitive) {
    const std = index.crates.find(({ isStd }) => isStd);
    return std && index.name(item) ? `${siteUrl(std)}/std/primitive.${index.name(item)}.html` : null;
  }
  const page = bestPage(knowledge, item);
  if (!page) return null;
  const folders = page.segments.map(encodeURIComponent);
  const file = kind === Kind.Module ? 'index' : `${PAGES[kind]}.${folders.pop()}`;
  return `${siteUrl(page.site)}/${folders.join('/')}/${file}.html`;
}

function memberUrl(knowledge: Knowledge, item: ItemId): string | null {
  const { index } = knowledge;
  const [kind, flags, owner] = [index.kind(item), index.flags(item), index.owner(item)];
  const declaration = index.declaration(item);
  const [home, ownerHome] = [index.crateOf(item), index.crateOf(owner)];
  const isDocumented = !((flags | knowledge.paths.flagsOf(declaration)) & (Flag.Private | Flag.Hidden));
  // A type's page lacks the impls that other crates add to it. Those link to the trait's own method.
  const page = isDocumented && (home === ownerHome || home?.isStd) && docsUrl(knowledge, owner);
  if (!page) return declaration === item ? null : docsUrl(knowledge, declaration);
  const name = encodeURIComponent(index.name(item));
  if (index.kind(owner) === Kind.Variant) return `${page}.field.${name}`;
  return `${page}#${kind === Kind.Method && flags & Flag.Required ? 'tymethod' : ANCHORS[kind]}.${name}`;
}

/** std's page for what core and alloc declare. Otherwise the declaring crate's, which no re-exporter's features affect. */
function bestPage(knowledge: Knowledge, item: ItemId): Page | undefined {
  let pages = pagesByIndex.get(knowledge);
  if (!pages) pagesByIndex.set(knowledge, (pages = new DocsPages(knowledge)));
  const home = knowledge.index.crateOf(item);
  const published = pages.of(item).filter(({ site }) => siteUrl(site));
  return (
    published.find(({ site }) => site.isStd && site.segment.crateName === 'std') ??
    published.find(({ site }) => site === home) ??
    published[0]
  );
}

function siteUrl({ isStd, entry, segment }: LinkedCrate): string | undefined {
  if (isStd) {
    // Only releases have docs under their version.
    const release = /nightly|beta|^\d+\.\d+\.\d+$/.exec(entry.version ?? '')?.[0];
    return `https://doc.rust-lang.org/${release ?? 'stable'}`;
  }
  const version = encodeURIComponent(segment.crateVersion ?? 'latest');
  return entry.publishedAs && `https://docs.rs/${encodeURIComponent(entry.publishedAs)}/${version}`;
}
