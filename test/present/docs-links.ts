// Compares the web link of every item with a folder of rustdoc's HTML.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CrateEntry } from '../../server/index/crate-entry';
import { link } from '../../server/index/knowledge';
import { docsUrl } from '../../server/present/docs-url';

const SITE = /^https:\/\/(?:docs\.rs\/[^/]+|doc\.rust-lang\.org)\/[^/]+\//;

/** Each item of the chosen crates, with its link within the site and what is wrong with that. */
export function checkLinks(entries: readonly CrateEntry[], isChosen: (entry: CrateEntry) => boolean, html: string) {
  const knowledge = link(entries);
  const { index, paths } = knowledge;
  const pages = new Map<string, Set<string> | string>();
  const faultOf = (address: string) => {
    const [file, anchor] = address.split('#').map(decodeURIComponent);
    if (!pages.has(file)) pages.set(file, anchorsIn(join(html, file)));
    const anchors = pages.get(file);
    if (typeof anchors === 'string') return anchors;
    // A script adds the aliased type's impls to an alias's page.
    if (/\/type\.\w+\.html$/.test(file)) return null;
    return anchor && !anchors.has(anchor) ? 'no such anchor' : null;
  };
  return index.crates
    .filter(({ entry }) => isChosen(entry))
    .flatMap(({ base, end }) => Array.from({ length: end - base }, (_, row) => base + row))
    .filter((item) => index.name(item))
    .map((item) => {
      const address = docsUrl(knowledge, item)?.replace(SITE, '') ?? null;
      return { path: paths.of(item).text, flags: paths.flagsOf(item), address, fault: address && faultOf(address) };
    });
}

function anchorsIn(file: string) {
  if (!existsSync(file)) return 'no such page';
  const page = readFileSync(file, 'utf8');
  if (page.includes('http-equiv="refresh"')) return 'only a redirection';
  return new Set([...page.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id));
}
