import { readFileSync } from 'node:fs';
import type { RawExternalCrate, RawId, RawItem, RawSummary } from './format';

/** One rustdoc JSON file. The reader asks for nearly every item once, and for few of them twice. */
export interface RustdocDocument {
  formatVersion: number;
  crateVersion: string | null;
  root: RawId;
  /** What the user should know about this file, such as a format newer than any tried. */
  notes: string[];
  item(id: RawId): RawItem | undefined;
  /** Whether `item` would give one. */
  hasItem(id: RawId): boolean;
  /** Every impl item, in an order that depends on the file's content alone. */
  impls(): Iterable<RawItem>;
  summary(id: RawId): RawSummary | undefined;
  externalCrate(crateId: number): RawExternalCrate | undefined;
  close(): void;
}

interface RawCrate {
  format_version: number;
  crate_version: string | null;
  root: RawId;
  index: Record<RawId, RawItem>;
  paths: Record<RawId, RawSummary>;
  external_crates: Record<number, RawExternalCrate>;
}

export function openDocument(file: string): RustdocDocument {
  const crate = JSON.parse(readFileSync(file, 'utf8')) as RawCrate;
  return {
    formatVersion: crate.format_version,
    crateVersion: crate.crate_version,
    root: crate.root,
    notes: [],
    item: (id) => crate.index[id],
    hasItem: (id) => id in crate.index,
    impls: () => Object.values(crate.index).filter(({ inner }) => typeof inner === 'object' && inner.impl),
    summary: (id) => crate.paths[id],
    externalCrate: (crateId) => crate.external_crates[crateId],
    close: () => {},
  };
}
