// Which of an item's paths have a page in rustdoc's HTML.
//
// An item has a page where it is declared, if that module has one. A `pub use` gets a page only where rustdoc inlines
// it: when the item has no public page of its own in that crate, or `#[doc(inline)]` asks for it. So `IndexMap` is
// imported as `indexmap::IndexMap`, but its page is in `indexmap/map/`.
import type { Knowledge } from '../index/knowledge';
import type { ItemId, LinkedCrate } from '../index/linked-crate';
import { NO_ITEM } from '../index/linked-index';
import { postingsOf } from '../index/postings';
import { ExportFlag, Flag } from '../model/crate';

export interface Page {
  /** The crate whose docs have the page. */
  site: LinkedCrate;
  /** The crate's name first. */
  segments: readonly string[];
}

const UNDOCUMENTED = Flag.Private | Flag.Hidden;

export class DocsPages {
  private readonly known = new Map<ItemId, Page[]>();

  constructor(private readonly knowledge: Knowledge) {}

  /** The pages of a module or of an item in one: at most one for each crate, under the best path that has one. */
  of(item: ItemId): Page[] {
    let pages = this.known.get(item);
    if (!pages) {
      // Modules may re-export each other.
      this.known.set(item, []);
      this.known.set(item, (pages = this.find(item)));
    }
    return pages;
  }

  private find(item: ItemId): Page[] {
    const { index, paths } = this.knowledge;
    const home = index.crateOf(item);
    const pages = item === home?.base ? [{ site: home, segments: [home.segment.crateName] }] : [];
    for (const { module, segments } of paths.all(item)) {
      const name = segments[segments.length - 1];
      if (!this.shows(module, item, name, new Set())) continue;
      for (const { site, segments: folder } of this.of(module))
        if (!pages.some((page) => page.site === site)) pages.push({ site, segments: [...folder, name] });
    }
    return pages;
  }

  /** Whether the module's folder, if it has one, holds a page for the item under this name. */
  private shows(module: ItemId, item: ItemId, name: string, visited: Set<ItemId>): boolean {
    const { index } = this.knowledge;
    const crate = index.crateOf(module);
    if (!crate || visited.has(module)) return false;
    visited.add(module);
    if (index.owner(item) === module && index.name(item) === name && !(index.flags(item) & UNDOCUMENTED)) return true;

    const { exportsByModule, exportTargets, exportNames, exportFlags } = crate.columns;
    for (const row of postingsOf(exportsByModule, module - crate.base)) {
      const [target, flags] = [crate.link(exportTargets[row]), exportFlags[row]];
      const isGlob = (flags & Flag.Glob) !== 0;
      if (!isGlob && (target !== item || crate.string(exportNames[row]) !== name)) continue;
      if (this.isInlined(crate, target, flags) && (!isGlob || this.shows(target, item, name, visited))) return true;
    }
    return false;
  }

  private isInlined(crate: LinkedCrate, target: ItemId, flags: number): boolean {
    const { index } = this.knowledge;
    if (flags & (UNDOCUMENTED | ExportFlag.NoInline)) return false;
    if (flags & ExportFlag.Inline) return true;
    const isGlob = (flags & Flag.Glob) !== 0;
    if (!isGlob && index.flags(target) & Flag.Hidden) return false;
    const home = index.crateOf(target);
    // Another crate's items are inlined, but the whole crate is only linked to.
    return home === crate ? !this.isDeclaredInPublic(target) : isGlob || target !== home?.base;
  }

  private isDeclaredInPublic(item: ItemId): boolean {
    const { index } = this.knowledge;
    for (let at = item; at !== NO_ITEM && !(index.flags(at) & UNDOCUMENTED); at = index.owner(at))
      if (at === index.crateOf(at)?.base) return true;
    return false;
  }
}
