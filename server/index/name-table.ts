// A crate's distinct names, folded to lower case without underscores, shortest first, a line each in
// one text. A scan meets the closest names first, and passes over most by the mask of their characters.
import { Flag, isLocalHead, headIndex, isTypeOrTrait, Kind } from '../model/crate';
import type { ColumnData, ColumnName, Columns } from './layout';
import type { LocalCrate } from './local-crate';

/** In a name's mask, beside the bits of its characters: some type or trait has this name. */
const NAMES_A_TYPE = 1 << 30;
const NON_ASCII = /[^\0-\x7f]/;

/** The folded name, as one character for each of its UTF-8 bytes. */
export function foldName(name: string): string {
  const folded = name.toLowerCase().replaceAll('_', '') || name;
  return NON_ASCII.test(folded) ? Buffer.from(folded.normalize()).toString('latin1') : folded;
}

function characterMask(folded: string): number {
  let mask = 0;
  for (let at = 0; at < folded.length; at++) {
    const code = folded.charCodeAt(at);
    mask |= 1 << (code >= 97 && code <= 122 ? code - 97 : 26 + (code & 3));
  }
  return mask;
}

// These two loops run over every name. Free of callbacks, they are compiled once and stay fast.

function nextWithAll(masks: Int32Array, wanted: number, at: number): number {
  while (at < masks.length && (masks[at] & wanted) !== wanted) at++;
  return at;
}

/** An edit adds at most one character to a name's mask, and takes at most one away. */
function nextNear(masks: Int32Array, wanted: number, required: number, edits: number, at: number, end: number): number {
  for (; at < end; at++) {
    const mask = masks[at];
    if ((mask & required) !== required) continue;
    let lacking = wanted & ~mask;
    let extra = mask & ~(wanted | NAMES_A_TYPE);
    for (let edit = 0; edit < edits; edit++) {
      lacking &= lacking - 1;
      extra &= extra - 1;
    }
    if (!(lacking | extra)) break;
  }
  return at;
}

/** A name's entries number the items first, then the doc aliases, then the `use`s that rename. */
export function buildNameTable(crate: LocalCrate): ColumnData<Exclude<ColumnName & `name${string}`, 'names'>> {
  const { items, aliases, exports, strings } = crate.model;
  const byFolded = new Map<string, number[]>();
  const byString = new Map<number, number[]>();
  const add = (name: number, entry: number): void => {
    let entries = byString.get(name);
    if (!entries) {
      const folded = foldName(strings.strings[name].replaceAll('\n', ' '));
      entries = byFolded.get(folded) ?? [];
      byFolded.set(folded, entries);
      byString.set(name, entries);
    }
    entries.push(entry);
  };
  const listed = (kinds: (kind: Kind) => boolean): void =>
    items.forEach(({ name, kind, flags }, row) => {
      if (name && kinds(kind) && !(flags & (Flag.Positional | Flag.Copy))) add(name, row);
    });
  // Types come first among a name's entries, so that resolving a type name can stop early.
  listed(isTypeOrTrait);
  exports.forEach(({ name, target, flags }, row) => {
    const renames = isLocalHead(target)
      ? items[headIndex(target)].name !== name
      : crate.name(target) !== strings.strings[name];
    if (renames && !(flags & Flag.Glob)) add(name, items.length + aliases.length + row);
  });
  listed((kind) => !isTypeOrTrait(kind));
  aliases.forEach(({ name }, row) => add(name, items.length + row));

  const names = [...byFolded.keys()].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const [nameStarts, nameEntryStarts] = [0, 1].map(() => new Int32Array(names.length + 1));
  const nameEntries: number[] = [];
  const nameMasks = names.map((name, at) => {
    const entries = byFolded.get(name) ?? [];
    for (const entry of entries) nameEntries.push(entry);
    nameStarts[at + 1] = nameStarts[at] + name.length + 1;
    nameEntryStarts[at + 1] = nameEntries.length;
    const renamed = exports[entries[0] - items.length - aliases.length];
    const kind = renamed ? crate.kind(renamed.target) : items[entries[0]]?.kind;
    return characterMask(name) | (isTypeOrTrait(kind) ? NAMES_A_TYPE : 0);
  });
  return {
    nameText: Buffer.from(names.join('\n') + '\n', 'latin1'),
    nameStarts,
    nameMasks,
    nameEntryStarts,
    nameEntries,
  };
}

export class NameTable {
  readonly count: number;
  private readonly starts: Int32Array;
  private readonly bytes: Uint8Array;
  private text: string | undefined;
  /** By length, the place of the first name that is no shorter. */
  private readonly firsts = [0];

  constructor(private readonly columns: Columns) {
    this.starts = columns.nameStarts;
    this.bytes = columns.nameText;
    this.count = this.starts.length - 1;
  }

  name(at: number): string {
    this.text ??= Buffer.from(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length).toString('latin1');
    return this.text.slice(this.starts[at], this.starts[at + 1] - 1);
  }

  entries(at: number): Int32Array {
    const { nameEntries, nameEntryStarts } = this.columns;
    return nameEntries.subarray(nameEntryStarts[at], nameEntryStarts[at + 1]);
  }

  namesAType(at: number): boolean {
    return (this.columns.nameMasks[at] & NAMES_A_TYPE) !== 0;
  }

  /** The place of a folded name, or -1. */
  find(folded: string): number {
    const at = this.firstFrom(folded, folded.length);
    return at < this.firstOfLength(folded.length + 1) && this.compare(at, folded) === 0 ? at : -1;
  }

  /** Visits the longer names that begin with `folded`, shortest first, until `visit` gives false. */
  eachWithPrefix(folded: string, visit: (at: number) => boolean): void {
    for (let length = folded.length + 1; this.firstOfLength(length) < this.count; length++) {
      const end = this.firstOfLength(length + 1);
      for (let at = this.firstFrom(folded, length); at < end && this.compare(at, folded) === 0; at++)
        if (!visit(at)) return;
    }
  }

  /** Likewise for the names that hold `folded`, though not at their start. */
  eachContaining(folded: string, visit: (at: number) => boolean): void {
    const masks = this.columns.nameMasks;
    const wanted = characterMask(folded);
    for (let at = this.firstOfLength(folded.length + 1); (at = nextWithAll(masks, wanted, at)) < masks.length; at++) {
      if (this.name(at).indexOf(folded) > 0 && !visit(at)) return;
    }
  }

  /** Visits the names that could be within so many edits, judging by their lengths and characters alone. */
  eachNear(folded: string, edits: number, typesOnly: boolean, visit: (at: number) => void): void {
    const masks = this.columns.nameMasks;
    const wanted = characterMask(folded);
    const end = this.firstOfLength(folded.length + edits + 1);
    const required = typesOnly ? NAMES_A_TYPE : 0;
    let at = this.firstOfLength(Math.max(0, folded.length - edits));
    for (; (at = nextNear(masks, wanted, required, edits, at, end)) < end; at++) visit(at);
  }

  private firstOfLength(length: number): number {
    const { firsts, starts, count } = this;
    while (firsts.length <= length) {
      let low = firsts[firsts.length - 1];
      if (low === count) return count;
      for (let high = count; low < high;) {
        const middle = (low + high) >>> 1;
        if (starts[middle + 1] - starts[middle] - 1 < firsts.length) low = middle + 1;
        else high = middle;
      }
      firsts.push(low);
    }
    return firsts[length];
  }

  /** The first name of this length that is not before `prefix`, or else the first that is longer. */
  private firstFrom(prefix: string, length: number): number {
    let low = this.firstOfLength(length);
    for (let high = this.firstOfLength(length + 1); low < high;) {
      const middle = (low + high) >>> 1;
      if (this.compare(middle, prefix) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The name must be no shorter than the prefix. */
  private compare(at: number, prefix: string): number {
    const { bytes } = this;
    const start = this.starts[at];
    let order = 0;
    for (let place = 0; order === 0 && place < prefix.length; place++)
      order = bytes[start + place] - prefix.charCodeAt(place);
    return order;
  }
}
