// A crate's distinct names, folded to lower case without underscores, shortest first, a line each in
// one text. A scan meets the closest names first, and passes over most by the mask of their characters.
import { Flag, isLocalHead, headIndex, isTypeOrTrait, Kind } from '../rustdoc/model';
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
  private decoded: string | undefined;

  constructor(private readonly columns: Columns) {
    this.starts = columns.nameStarts;
    this.bytes = columns.nameText;
    this.count = this.starts.length - 1;
  }

  private get text(): string {
    const { buffer, byteOffset, length } = this.bytes;
    return (this.decoded ??= Buffer.from(buffer, byteOffset, length).toString('latin1'));
  }

  name(at: number): string {
    return this.text.slice(this.starts[at], this.starts[at + 1] - 1);
  }

  length(at: number): number {
    return this.starts[at + 1] - this.starts[at] - 1;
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
    return at < this.count && this.compare(at, folded, folded.length) === 0 ? at : -1;
  }

  /** Visits the longer names that begin with `folded`, shortest first, until `visit` gives false. */
  eachWithPrefix(folded: string, visit: (at: number) => boolean): void {
    for (let length = folded.length + 1; ; length++) {
      let at = this.firstFrom(folded, length);
      if (at >= this.count) return;
      if (this.length(at) > length) length = this.length(at) - 1;
      else for (; at < this.count && this.compare(at, folded, length) === 0; at++) if (!visit(at)) return;
    }
  }

  /** Likewise for the names that hold `folded`, though not at their start. */
  eachContaining(folded: string, visit: (at: number) => boolean): void {
    const masks = this.columns.nameMasks;
    const wanted = characterMask(folded);
    for (let at = this.firstFrom('', folded.length + 1); (at = nextWithAll(masks, wanted, at)) < masks.length; at++) {
      if (this.name(at).indexOf(folded) > 0 && !visit(at)) return;
    }
  }

  /** Visits the names that could be within so many edits, judging by their lengths and characters alone. */
  eachNear(folded: string, edits: number, typesOnly: boolean, visit: (at: number) => void): void {
    const masks = this.columns.nameMasks;
    const wanted = characterMask(folded);
    const end = this.firstFrom('', folded.length + edits + 1);
    const required = typesOnly ? NAMES_A_TYPE : 0;
    let at = this.firstFrom('', folded.length - edits);
    for (; (at = nextNear(masks, wanted, required, edits, at, end)) < end; at++) visit(at);
  }

  /** The first name that is longer than `length`, or of that length and not before `prefix`. */
  private firstFrom(prefix: string, length: number): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.compare(middle, prefix, length) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private compare(at: number, prefix: string, length: number): number {
    const { bytes, starts } = this;
    const start = starts[at];
    let order = starts[at + 1] - start - 1 - length;
    for (let place = 0; order === 0 && place < prefix.length; place++)
      order = bytes[start + place] - prefix.charCodeAt(place);
    return order;
  }
}
