// Terms and strings as numbers, each stored once. A term's number is the place of its first word:
//
//   [tag | argument count << 8]  [head]  [name]  [argument]...
//
// The name word is there only for tags that have a name.
import { Head } from './heads';
import { named, NO_TERMS, Tag, Term, UNIT } from './term';

export type TermId = number;
export type StringId = number;

const NAMED_TAGS =
  (1 << Tag.Param) | (1 << Tag.Projection) | (1 << Tag.Const) | (1 << Tag.Binding) | (1 << Tag.Declaration);
const headerLength = (tag: Tag): number => 2 + ((NAMED_TAGS >> tag) & 1);

export const headWord = (words: Int32Array, id: TermId): number => words[id + 1];
export const argumentCount = (words: Int32Array, id: TermId): number => words[id] >> 8;
export const firstArgument = (words: Int32Array, id: TermId): TermId => words[id + headerLength(words[id] & 0xff)];

export class StringTable {
  readonly strings: string[] = [''];
  private readonly ids = new Map<string, StringId>([['', 0]]);

  add(text: string): StringId {
    let id = this.ids.get(text);
    if (id === undefined) this.ids.set(text, (id = this.strings.push(text) - 1));
    return id;
  }
}

export class TermTable {
  /** Word 0 is unused, so that 0 can mean "no term". */
  private words = new Int32Array(1 << 12);
  private length = 1;
  private slots = new Int32Array(1 << 10);
  private count = 0;

  get data(): Int32Array {
    return this.words.subarray(0, this.length);
  }

  /** Writes the term after the last one, and keeps it there only if it is new. */
  add(tag: Tag, head: number, name: StringId, args: readonly TermId[]): TermId {
    if (this.length + args.length + 3 > this.words.length) {
      const grown = new Int32Array(2 * (this.length + args.length + 3));
      grown.set(this.words);
      this.words = grown;
    }
    const { words, length: id } = this;
    words[id] = tag | (args.length << 8);
    words[id + 1] = head;
    words[id + 2] = name;
    const first = id + headerLength(tag);
    for (let at = 0; at < args.length; at++) words[first + at] = args[at];

    const slot = this.slotFor(id);
    if (this.slots[slot]) return this.slots[slot];
    this.slots[slot] = id;
    this.length = first + args.length;
    if (++this.count * 2 > this.slots.length) this.growSlots();
    return id;
  }

  /** The slot that holds an equal term, or else the free one where it belongs. */
  private slotFor(id: TermId): number {
    const { words, slots } = this;
    const size = headerLength(words[id] & 0xff) + (words[id] >> 8);
    let hash = 0;
    for (let at = 0; at < size; at++) hash = Math.imul(hash ^ (hash >>> 13) ^ words[id + at], 0x9e3779b1);
    for (let slot = hash >>> 4; ; slot++) {
      const other = slots[(slot &= slots.length - 1)];
      if (!other) return slot;
      let at = 0;
      while (at < size && words[other + at] === words[id + at]) at++;
      if (at === size) return slot;
    }
  }

  private growSlots(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 4);
    for (const id of old) if (id) this.slots[this.slotFor(id)] = id;
  }
}

const BUILTINS = Array.from({ length: Head.FirstDefinition }, (_, head) => named(head));
const EMPTY_LIST = new Term(Tag.List, 0, '', NO_TERMS);

/** Turns a table's words back into terms, on demand. */
export class TermDecoder {
  private readonly decoded = new Map<TermId, Term>();

  /** `link` maps a head as the table has it to the one that the terms should have. */
  constructor(
    private readonly words: Int32Array,
    private readonly string: (id: StringId) => string,
    private readonly link: (head: number) => number,
  ) {}

  /** Kept for the next time, with all its parts. */
  term(id: TermId): Term {
    let term = this.decoded.get(id);
    if (!term) this.decoded.set(id, (term = this.decode(id, true)));
    return term;
  }

  /** For a term that is looked at once. Keeping it would cost the collector more than decoding it does. */
  passingTerm(id: TermId): Term {
    return this.decode(id, false);
  }

  forget(): void {
    this.decoded.clear();
  }

  private decode(id: TermId, isKept: boolean): Term {
    const { words } = this;
    const tag: Tag = words[id] & 0xff;
    const first = id + headerLength(tag);
    const count = words[id] >> 8;
    if (count === 0 && words[id + 1] === 0 && (tag === Tag.List || tag === Tag.Tuple))
      return tag === Tag.List ? EMPTY_LIST : UNIT;
    if (tag === Tag.Named && words[id + 1] < Head.FirstDefinition && count === 0) return BUILTINS[words[id + 1]];
    let args = NO_TERMS;
    if (count === 1) {
      args = [this.part(first, isKept)];
    } else if (count > 1) {
      const parts = (args = [this.part(first, isKept), this.part(first + 1, isKept)]);
      for (let at = 2; at < count; at++) parts.push(this.part(first + at, isKept));
    }
    const head = tag === Tag.Named || tag === Tag.Trait ? this.link(words[id + 1]) : words[id + 1];
    return new Term(tag, head, first === id + 3 ? this.string(words[id + 2]) : '', args);
  }

  private part(word: number, isKept: boolean): Term {
    const id = this.words[word];
    return isKept ? this.term(id) : this.decode(id, false);
  }
}
