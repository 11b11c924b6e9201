// A JSON file's text as UTF-8 bytes with random access, however it was saved: with gzip or zstd, with a
// byte-order mark, or in UTF-16. A large text stays on disk, so memory does not grow with it.
import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Decompress } from 'fzstd';
import { Inflate } from 'pako';
import { DocumentError } from './document-error';

export interface TextLimits {
  /** A longer text is refused. */
  maxBytes: number;
  /** A longer text is read from disk as needed. */
  maxBytesInMemory: number;
  /** How much is read from disk at once. */
  chunkBytes: number;
}

export interface Utf8Text {
  size: number;
  /** As many of the bytes as there are. They are valid until the next call. */
  read(start: number, length: number): Buffer;
  /** The same bytes, decoded. */
  string(start: number, length: number): string;
  /** Keeps one stretch in memory, where many small reads would otherwise each cost a system call. */
  hold(start: number, length: number): void;
  close(): void;
}

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** The first bytes of files that are given by mistake, and what to do about each. */
const FOREIGN_FORMATS: [magic: string, fault: string][] = [
  ['fd377a585a', 'is compressed with xz: unpack it first'],
  ['425a68', 'is compressed with bzip2: unpack it first'],
  ['504b0304', 'is a zip archive: unpack it first'],
  ['fffe0000', 'is in UTF-32: save it as UTF-8'],
  ['0000feff', 'is in UTF-32: save it as UTF-8'],
];

export function openText(file: string, limits: TextLimits): Utf8Text {
  let text = openFile(file, limits);
  try {
    if (startsWith(text, '1f8b')) text = rewritten(file, text, limits, gunzip);
    else if (startsWith(text, '28b52ffd')) text = rewritten(file, text, limits, unzstd);
    const foreign = FOREIGN_FORMATS.find(([magic]) => startsWith(text, magic));
    if (foreign) throw new DocumentError(file, foreign[1]);
    if (utf16Encoding(text)) text = rewritten(file, text, limits, transcodeUtf16);
    return text;
  } catch (error) {
    text.close();
    throw error;
  }
}

/** Where the JSON starts. */
export function byteOrderMarkLength(text: Utf8Text): number {
  return text.read(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
}

function openFile(file: string, limits: TextLimits): Utf8Text {
  const stats = statSync(file);
  // Opening a named pipe would wait for a writer.
  if (!stats.isFile()) throw new DocumentError(file, stats.isDirectory() ? 'is a folder' : 'is not a regular file');
  if (stats.size > limits.maxBytes) throw tooLarge(file, limits);
  const text = textOnDisk(openSync(file, 'r'));
  if (text.size > limits.maxBytesInMemory) return text;
  try {
    return textInMemory(text.read(0, text.size));
  } finally {
    text.close();
  }
}

function textInMemory(bytes: Buffer): Utf8Text {
  const read = (start: number, length: number): Buffer => bytes.subarray(start, start + length);
  const string = (start: number, length: number): string => bytes.toString(undefined, start, start + length);
  return { size: bytes.length, read, string, hold: () => {}, close: () => {} };
}

function textOnDisk(descriptor: number): Utf8Text {
  let buffer = Buffer.alloc(0);
  let held: { start: number; bytes: Buffer } = { start: 0, bytes: buffer };
  let isOpen = true;
  const fill = (target: Buffer, start: number, length: number): Buffer => {
    let filled = 0;
    for (let count = 1; count > 0 && filled < length; filled += count) {
      count = readSync(descriptor, target, filled, length - filled, start + filled);
    }
    return target.subarray(0, filled);
  };
  return {
    size: fstatSync(descriptor).size,
    read(start, length) {
      const inHeld = start - held.start;
      if (inHeld >= 0 && inHeld + length <= held.bytes.length) return held.bytes.subarray(inHeld, inHeld + length);
      if (buffer.length < length) buffer = Buffer.allocUnsafeSlow(length);
      return fill(buffer, start, length);
    },
    string(start, length) {
      return this.read(start, length).toString();
    },
    hold(start, length) {
      held = { start, bytes: fill(Buffer.allocUnsafeSlow(length), start, length) };
    },
    close() {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
}

type Conversion = (
  file: string,
  source: Utf8Text,
  chunks: Iterable<Buffer>,
  write: (bytes: Uint8Array) => void,
) => void;

/** Closes `source` if it succeeds. */
function rewritten(file: string, source: Utf8Text, limits: TextLimits, convert: Conversion): Utf8Text {
  const held: Uint8Array[] = [];
  let size = 0;
  let spill: number | undefined;
  try {
    convert(file, source, chunksOf(source, limits.chunkBytes), (bytes) => {
      held.push(bytes);
      size += bytes.length;
      if (size > limits.maxBytes) throw tooLarge(file, limits);
      if (size <= limits.maxBytesInMemory) return;
      spill ??= openScratchFile();
      for (const part of held.splice(0)) writeFileSync(spill, part);
    });
  } catch (error) {
    if (spill !== undefined) closeSync(spill);
    throw error;
  }
  source.close();
  return spill === undefined ? textInMemory(Buffer.concat(held)) : textOnDisk(spill);
}

/** It has no name from the start, so that it goes with the process however that ends. */
function openScratchFile(): number {
  const path = join(tmpdir(), `rust-type-search-${randomUUID()}.json`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

function* chunksOf(text: Utf8Text, chunkBytes: number): Iterable<Buffer> {
  for (let start = 0; start < text.size; start += chunkBytes) yield text.read(start, chunkBytes);
}

// Node's zlib works either on a whole buffer or asynchronously, and we can afford neither.
const gunzip: Conversion = (file, _source, chunks, write) => {
  let inflate: Inflate | undefined;
  for (const chunk of chunks) {
    // A gzip file may be several in a row, and one may end just where a chunk does.
    if (!inflate || (inflate.ended && chunk[0] !== 0)) {
      inflate = new Inflate({ chunkSize: 1 << 18 });
      inflate.onData = write;
    }
    inflate.push(chunk);
    if (inflate.err) throw new DocumentError(file, `is a damaged gzip file (${inflate.msg})`);
  }
  if (!inflate?.ended) throw new DocumentError(file, 'is cut short: its gzip data does not end');
};

const unzstd: Conversion = (file, _source, chunks, write) => {
  const decoder = new Decompress(write);
  try {
    // It may keep a chunk, whose buffer the next read would overwrite.
    for (const chunk of chunks) decoder.push(new Uint8Array(chunk));
    decoder.push(new Uint8Array(), true);
  } catch (error) {
    if (error instanceof DocumentError || typeof (error as { code?: unknown }).code === 'string') throw error;
    throw new DocumentError(file, `is a zstd file that is damaged or cut short (${(error as Error).message})`, error);
  }
};

const transcodeUtf16: Conversion = (file, source, chunks, write) => {
  const decoder = new TextDecoder(utf16Encoding(source), { fatal: true });
  const decode = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch (error) {
      throw new DocumentError(
        file,
        chunk ? 'is damaged: it is not valid UTF-16' : 'is cut short in a character',
        error,
      );
    }
  };
  for (const chunk of chunks) write(Buffer.from(decode(chunk)));
  decode();
};

/** JSON starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function utf16Encoding(text: Utf8Text): 'utf-16le' | 'utf-16be' | undefined {
  const start = text.read(0, 2).toString('hex');
  if (/^(fffe|(7b|20|09|0a|0d)00)$/.test(start)) return 'utf-16le';
  return /^(feff|00(7b|20|09|0a|0d))$/.test(start) ? 'utf-16be' : undefined;
}

function startsWith(text: Utf8Text, hex: string): boolean {
  return text.read(0, hex.length / 2).toString('hex') === hex;
}

function tooLarge(file: string, { maxBytes }: TextLimits): DocumentError {
  return new DocumentError(file, `is over the limit of ${maxBytes / 2 ** 30} GiB of JSON`);
}
