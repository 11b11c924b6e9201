import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import type { ImplEntry } from '../../index/type-table';
import type { Impl } from '../../types/records';

/** What a row shows in place of its item's own declaration: an impl's header, or one of its associated types. */
export interface ImplRow extends Impl {
  /** The crate that has the impl. Undefined for an auto trait's, which the compiler supplies. */
  crate: LinkedCrate | undefined;
  /** The head of the type that the row is listed under; `Any` for a blanket impl that is listed for no one type. */
  head: number;
  isBlanket: boolean;
  /** Its first member, which is as near as the index comes to the impl's own place in the source. */
  member: ItemId | undefined;
  associatedType?: string;
}

export function implRow(entry: ImplEntry, head: number, isBlanket = false): ImplRow {
  return { ...entry.written(), crate: entry.crate, head, isBlanket, member: entry.members().at(0) };
}
