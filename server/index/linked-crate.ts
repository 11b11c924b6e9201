import { isAbsolute, join } from 'node:path';
import { Flag, foreignHead, headIndex, isLocalHead, isStdCrate, Kind, localHead } from '../model/crate';
import { Head } from '../types/heads';
import type { Term } from '../types/term';
import { TermDecoder, type TermId } from '../types/term-table';
import type { CrateEntry } from './crate-entry';
import type { Columns } from './layout';
import { NameTable } from './name-table';
import { excludes, HOST } from './platform';
import { lowerBound } from './postings';
import type { Segment } from './segment';
import { WordTable } from './word-table';

/** An item of any crate. For a type or trait it is also the head of its terms. */
export type ItemId = number;

/** A segment whose heads are mapped to and from those of the whole index. */
export class LinkedCrate {
  readonly segment: Segment;
  readonly columns: Columns;
  readonly names: NameTable;
  readonly words: WordTable;
  readonly isStd: boolean;
  /** It is std, or std's JSON that the user gave. A package that is merely named `core` is not. */
  readonly providesStd: boolean;
  /** One past its last item's id. */
  readonly end: ItemId;
  /** A list of this crate alone. */
  readonly alone: readonly LinkedCrate[] = [this];
  /** What each foreign item turned out to be. */
  readonly foreign: Int32Array;
  private readonly foreignRows = new Map<ItemId, number>();
  private readonly decoder: TermDecoder;
  private readonly strings = new Map<number, string>();
  private readonly files = new Map<number, string | null>([[0, null]]);
  private defined: Set<number> | undefined;

  /** Its items' ids start at `base`, and `place` is its own among the crates. */
  constructor(
    readonly entry: CrateEntry,
    readonly base: ItemId,
    readonly place: number,
  ) {
    this.segment = entry.segment;
    this.columns = entry.segment.columns;
    this.names = new NameTable(this.columns);
    this.words = new WordTable(this.columns);
    this.end = base + entry.segment.itemCount;
    this.isStd = entry.scope === 'std';
    this.providesStd = this.isStd || (isStdCrate(entry.segment.crateName) && !entry.dependencies);
    this.foreign = new Int32Array(this.columns.foreignKinds.length);
    this.decoder = new TermDecoder(
      this.columns.termWords,
      (id) => this.string(id),
      (head) => this.link(head),
    );
  }

  has(id: ItemId): boolean {
    return id >= this.base && id < this.end;
  }

  /** Gives false if another foreign item already stands for the same one. */
  setForeign(row: number, id: ItemId): boolean {
    this.foreign[row] = id;
    if (this.foreignRows.has(id) || this.has(id)) return false;
    this.foreignRows.set(id, row);
    return true;
  }

  link(head: number): ItemId {
    if (head < Head.FirstDefinition) return head;
    return isLocalHead(head) ? this.base + headIndex(head) : this.foreign[headIndex(head)];
  }

  /** The segment's own number for a head, or -1 if it never names it. */
  unlink(id: ItemId): number {
    if (id < Head.FirstDefinition) return id;
    if (this.has(id)) return localHead(id - this.base);
    const row = this.foreignRows.get(id);
    return row === undefined ? -1 : foreignHead(row);
  }

  term(id: TermId): Term {
    return this.decoder.term(id);
  }

  passingTerm(id: TermId): Term {
    return this.decoder.passingTerm(id);
  }

  /** For the short strings that are asked for again and again. */
  string(id: number): string {
    let text = this.strings.get(id);
    if (text === undefined) this.strings.set(id, (text = this.segment.string(id)));
    return text;
  }

  /** Null if the sources are not on this machine. */
  absoluteFile(id: number): string | null {
    let file = this.files.get(id);
    if (file === undefined) {
      const stored = this.segment.string(id);
      const { sourceRoot } = this.entry;
      this.files.set(id, (file = isAbsolute(stored) ? stored : sourceRoot === null ? null : join(sourceRoot, stored)));
    }
    return file;
  }

  flags(row: number): number {
    const { flags, conditionItems, conditionTexts } = this.columns;
    if (!(flags[row] & Flag.Conditional)) return flags[row];
    const condition = this.string(conditionTexts[conditionItems.indexOf(row)]);
    return flags[row] | (excludes(condition, HOST) ? Flag.OtherPlatform : 0);
  }

  /** The row of the item with these hashes of its path and kind, or -1. */
  findDefinition(hash: number, check: number): number {
    const { definitionHashes: hashes, definitionChecks, definitionItems } = this.columns;
    for (let at = lowerBound(hashes, hash); hashes[at] === hash; at++) {
      if (definitionChecks[at] === check) return definitionItems[at];
    }
    return -1;
  }

  /** Older formats give no path for an item in a private module, though other crates name it by one. */
  lacksDefinitionPath(row: number): boolean {
    return !(this.defined ??= new Set(this.columns.definitionItems)).has(row);
  }

  /** The rows of the items of exactly this name and kind. */
  findByName(folded: string, name: string, kind: Kind): number[] {
    const at = this.names.find(folded);
    const { kinds, names } = this.columns;
    if (at < 0) return [];
    return [...this.names.entries(at)].filter((row) => kinds[row] === kind && this.string(names[row]) === name);
  }

  forget(): void {
    this.decoder.forget();
    this.strings.clear();
  }
}
