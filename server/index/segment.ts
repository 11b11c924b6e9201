import { readDocsBlock, type StoredDocs } from './docs-blocks';
import {
  alignToWord,
  checksum,
  COLUMN_NAMES,
  COLUMN_TYPES,
  type Columns,
  type Description,
  HeaderWord,
  MAGIC,
  SEGMENT_FORMAT,
  STORED_FORMS,
} from './layout';
import { lowerBound } from './postings';

export { SEGMENT_FORMAT };

export interface ByteSource {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

/** The bytes are no whole segment of this format. */
export class SegmentError extends Error {}

const HEADER_BYTES = 4 * HeaderWord.Count;

/** One crate's index, as views over its bytes. */
export class Segment {
  readonly crateName: string;
  readonly crateVersion: string | null;
  readonly rustdocFormat: number;
  readonly notes: string[];
  readonly externalCrates: Description['externalCrates'];
  readonly itemCount: number;
  /** The size without full doc text. */
  readonly searchBytes: number;
  /** Differs whenever the content does. */
  readonly stamp: string;
  readonly columns: Columns;
  private readonly stringBytes: Buffer;

  static open(source: ByteSource): Segment {
    const header = readWords(source, HEADER_BYTES);
    if (header[HeaderWord.Magic] !== MAGIC) throw new SegmentError('it is no index segment');
    if (header[HeaderWord.Format] !== SEGMENT_FORMAT) {
      throw new SegmentError(`it has format ${header[HeaderWord.Format]}, not ${SEGMENT_FORMAT}`);
    }
    const searchBytes = header[HeaderWord.SearchBytes];
    if (searchBytes < HEADER_BYTES || searchBytes % 4) throw new SegmentError('its header is damaged');
    const words = readWords(source, searchBytes);
    if (checksum(words).some((sum, at) => sum !== words[HeaderWord.Checksum + at])) {
      throw new SegmentError('its checksum is wrong');
    }
    const segment = new Segment(source, words);
    if (source.size < searchBytes + (segment.columns.docBlockStarts.at(-1) ?? 0))
      throw new SegmentError('it is cut short');
    return segment;
  }

  static fromBytes(bytes: Uint8Array): Segment {
    return Segment.open({ size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) });
  }

  private constructor(
    private readonly source: ByteSource,
    words: Int32Array,
  ) {
    const buffer = words.buffer as ArrayBuffer;
    let offset = words.byteOffset + HEADER_BYTES;
    const described = Buffer.from(buffer, offset, words[HeaderWord.DescriptionBytes]);
    const description = JSON.parse(described.toString('utf8')) as Description;
    offset += alignToWord(described.length);
    const stored = COLUMN_NAMES.map((_, at) => {
      const view = new STORED_FORMS[description.forms[at]].type(buffer, offset, description.lengths[at]);
      offset += alignToWord(view.byteLength);
      return view;
    });
    const isNarrowed = COLUMN_NAMES.some((name, at) => !(stored[at] instanceof COLUMN_TYPES[name]));
    const views = (isNarrowed ? widened(stored) : stored).map((view, at) => [COLUMN_NAMES[at], view]);
    // Copied by spreading, since V8 keeps an object made from this many entries as a slow dictionary.
    this.columns = { ...Object.fromEntries(views) } as Columns;
    this.crateName = description.crateName;
    this.crateVersion = description.crateVersion;
    this.rustdocFormat = description.rustdocFormat;
    this.notes = description.notes;
    this.externalCrates = description.externalCrates;
    this.itemCount = this.columns.kinds.length;
    this.searchBytes = words.byteLength;
    this.stamp = (words[HeaderWord.Checksum] >>> 0).toString(36);
    const strings = this.columns.stringBytes;
    this.stringBytes = Buffer.from(strings.buffer, strings.byteOffset, strings.length);
  }

  string(id: number): string {
    const starts = this.columns.stringStarts;
    return this.stringBytes.toString('utf8', starts[id], starts[id + 1]);
  }

  /** Null if it has none, or if the file has since been damaged or removed. */
  docs(item: number): StoredDocs | null {
    const { docs, docBlockFirsts: firsts, docBlockStarts: starts } = this.columns;
    if (!docs[item]) return null;
    const block = lowerBound(firsts, docs[item] + 1) - 1;
    try {
      const bytes = this.source.read(this.searchBytes + starts[block], starts[block + 1] - starts[block]);
      return readDocsBlock(bytes)[docs[item] - firsts[block]] ?? null;
    } catch {
      return null;
    }
  }
}

/** Each column in its own type, all in one new buffer, so that the bytes that were read can go. */
function widened(stored: ArrayLike<number>[]): ArrayLike<number>[] {
  const sizes = COLUMN_NAMES.map((name, at) => alignToWord(stored[at].length * COLUMN_TYPES[name].BYTES_PER_ELEMENT));
  const buffer = new ArrayBuffer(sizes.reduce((sum, size) => sum + size));
  let offset = 0;
  return COLUMN_NAMES.map((name, at) => {
    const column = new COLUMN_TYPES[name](buffer, offset, stored[at].length);
    column.set(stored[at]);
    offset += sizes[at];
    return column;
  });
}

function readWords(source: ByteSource, length: number): Int32Array {
  let bytes = length <= source.size ? source.read(0, length) : undefined;
  if (bytes?.length !== length) throw new SegmentError('it is cut short');
  if (bytes.byteOffset % 4) bytes = new Uint8Array(bytes);
  return new Int32Array(bytes.buffer, bytes.byteOffset, length / 4);
}
