// One pass over a JSON text that notes where each item lies, and builds none of them. Items are then
// parsed one at a time and die young, which takes less time than one JSON.parse of the whole file and
// a fraction of its memory. A streaming JSON library would make a token or an object for every value.
import { DocumentError } from './document-error';
import { byteOrderMarkLength, type Utf8Text } from './document-text';
import type { RawId } from './format';

export interface Extent {
  start: number;
  length: number;
}

export interface Outline {
  /** The members of the top-level object. */
  members: Map<string, Extent>;
  index: ExtentTable;
  paths: ExtentTable;
  /** The ids in `index` whose items have an `impl` key somewhere: all impls, and rarely another item. */
  likelyImpls: RawId[];
}

/** rustdoc counts ids up from 0, so a table as long as the highest is small. */
const MAX_DENSE_ID = 2 ** 25;

/** The extents of an object's values, by key. */
export class ExtentTable {
  /** Start and length, at twice the id. */
  private dense = new Float64Array(1024);
  private readonly sparse = new Map<RawId, Extent>();

  set(id: RawId, start: number, length: number): void {
    if (typeof id === 'string' || id >= MAX_DENSE_ID) return void this.sparse.set(id, { start, length });
    if (2 * id >= this.dense.length) {
      const grown = new Float64Array(2 ** Math.ceil(Math.log2(2 * id + 2)));
      grown.set(this.dense);
      this.dense = grown;
    }
    this.dense[2 * id] = start;
    this.dense[2 * id + 1] = length;
  }

  get(id: RawId): Extent | undefined {
    if (typeof id === 'string' || id >= MAX_DENSE_ID) return this.sparse.get(id);
    const length = this.dense[2 * id + 1];
    return length ? { start: this.dense[2 * id], length } : undefined;
  }

  *entries(): Iterable<[RawId, Extent]> {
    for (let id = 0; 2 * id < this.dense.length; id++) {
      const extent = this.get(id);
      if (extent) yield [id, extent];
    }
    yield* this.sparse;
  }
}

enum Byte {
  End = -1,
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Zero = 0x30,
  Colon = 0x3a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

const IMPL_KEY = Buffer.from('impl"');
const MAX_KEY_BYTES = 4096;

export function readOutline(file: string, text: Utf8Text, chunkBytes: number): Outline {
  return new Scanner(file, text, chunkBytes).outline();
}

class Scanner {
  private chunk: Buffer = Buffer.alloc(0);
  /** The chunk's place in the text, and ours in the chunk. */
  private base: number;
  private at = 0;
  private sawImplKey = false;

  constructor(
    private readonly file: string,
    private readonly text: Utf8Text,
    private readonly chunkBytes: number,
  ) {
    this.base = byteOrderMarkLength(text);
  }

  outline(): Outline {
    const outline: Outline = {
      members: new Map(),
      index: new ExtentTable(),
      paths: new ExtentTable(),
      likelyImpls: [],
    };
    const first = this.skipSpace();
    if (first !== Byte.OpenBrace) throw new DocumentError(this.file, describeStart(first));
    this.object((key, start) => {
      if ((key === 'index' || key === 'paths') && this.peek() === Byte.OpenBrace) {
        this.table(outline[key], key === 'index' ? outline.likelyImpls : []);
      } else {
        this.skipValue();
      }
      outline.members.set(String(key), { start, length: this.offset() - start });
    });
    if (this.skipSpace() !== Byte.End) throw this.fault('nothing after the last `}`');
    return outline;
  }

  private table(table: ExtentTable, likelyImpls: RawId[]): void {
    this.object((id, start) => {
      this.sawImplKey = false;
      this.skipValue();
      table.set(id, start, this.offset() - start);
      if (this.sawImplKey) likelyImpls.push(id);
    });
  }

  /** `readValue` must pass over the value, which starts at `start`. */
  private object(readValue: (key: RawId, start: number) => void): void {
    this.expect(Byte.OpenBrace);
    if (this.skipSpace() !== Byte.CloseBrace) {
      do {
        const key = this.key();
        this.expect(Byte.Colon);
        this.skipSpace();
        readValue(key, this.offset());
      } while (this.skipSpace() === Byte.Comma && ++this.at);
    }
    this.expect(Byte.CloseBrace);
  }

  /** A number if it is all digits, as ids are from format 35. */
  private key(): RawId {
    this.expect(Byte.Quote);
    let number = 0;
    let digits = 0;
    for (
      let digit = this.peek() - Byte.Zero;
      digit >= 0 && digit <= 9 && digits < 15;
      digit = this.peek() - Byte.Zero
    ) {
      number = number * 10 + digit;
      digits++;
      this.at++;
    }
    if (digits > 0 && this.peek() === Byte.Quote && ++this.at) return number;

    let key = digits > 0 ? String(number).padStart(digits, '0') : '';
    for (let escaped = false; escaped || this.peek() !== Byte.Quote; this.at++) {
      if (this.peek() === Byte.End || key.length > MAX_KEY_BYTES) throw this.fault('the end of a key');
      escaped = !escaped && this.peek() === Byte.Backslash;
      key += String.fromCharCode(this.peek());
    }
    this.at++;
    return key;
  }

  /** Only counts brackets: whoever parses the value finds any other fault in it. */
  private skipValue(): void {
    const first = this.peek();
    if (first === Byte.OpenBrace || first === Byte.OpenBracket || first === Byte.Quote) return this.skipNested();
    const start = this.offset();
    while (this.peek() > Byte.Space && this.peek() !== Byte.Comma && this.peek() !== Byte.CloseBrace) this.at++;
    if (this.offset() === start) throw this.fault('a value');
  }

  /** Nearly every byte of the file passes through this loop. */
  private skipNested(): void {
    let depth = 0;
    let inString = false;
    while (this.peek() !== Byte.End) {
      const { chunk } = this;
      const { length } = chunk;
      let { at } = this;
      while (at < length) {
        if (inString) {
          while (at < length) {
            const byte = chunk[at++];
            if (byte === Byte.Backslash) at++;
            else if (byte === Byte.Quote) {
              inString = false;
              break;
            }
          }
          if (inString || depth > 0) continue;
        } else {
          const byte = chunk[at++];
          if (byte === Byte.Quote) {
            inString = true;
            // An item's kind is a key of its `inner` object, two levels down.
            if (depth === 2 && mayStartWith(chunk, at, IMPL_KEY)) this.sawImplKey = true;
            continue;
          }
          if (byte === Byte.OpenBrace || byte === Byte.OpenBracket) depth++;
          else if (byte === Byte.CloseBrace || byte === Byte.CloseBracket) depth--;
          if (depth > 0) continue;
        }
        this.at = at;
        return;
      }
      this.at = at;
    }
    throw this.fault('more');
  }

  /** `at` may be one past the chunk's end, after a backslash that was its last byte. */
  private peek(): number {
    if (this.at < this.chunk.length) return this.chunk[this.at];
    this.base += this.at;
    this.at = 0;
    this.chunk = this.text.read(this.base, this.chunkBytes);
    return this.chunk.length > 0 ? this.chunk[0] : Byte.End;
  }

  private offset(): number {
    return this.base + this.at;
  }

  private skipSpace(): number {
    let byte = this.peek();
    for (; byte === Byte.Space || byte === 0x0a || byte === 0x0d || byte === 0x09; byte = this.peek()) this.at++;
    return byte;
  }

  private expect(byte: Byte): void {
    if (this.skipSpace() !== byte) throw this.fault(`\`${String.fromCharCode(byte)}\``);
    this.at++;
  }

  private fault(expected: string): DocumentError {
    const fault =
      this.peek() === Byte.End
        ? `is cut short: its JSON stops unfinished after ${this.text.size} bytes`
        : `is not valid JSON: expected ${expected} at byte ${this.offset()}`;
    return new DocumentError(this.file, fault);
  }
}

/** True also where the chunk ends too soon to tell. */
function mayStartWith(chunk: Buffer, at: number, prefix: Buffer): boolean {
  for (let index = 0; index < prefix.length && at + index < chunk.length; index++) {
    if (chunk[at + index] !== prefix[index]) return false;
  }
  return true;
}

function describeStart(byte: number): string {
  if (byte === Byte.End) return 'is empty';
  if (byte === 0x3c) return 'is HTML or XML, not rustdoc JSON: rustdoc writes that with `--output-format json`';
  return 'is not rustdoc JSON: it does not start with `{`';
}
