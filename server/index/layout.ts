// A segment on disk:
//
//   [magic] [format] [length of the search part] [checksum] [checksum] [length of the description]
//   the description, as JSON
//   the columns below, each starting on a word
//   blocks of deflated doc text (past the search part, and read on demand)
//
// Opening one makes views over the columns and parses nothing but the description. A small crate's numbers
// are small, so its segment stores columns in narrower elements, which opening widens.
import { createHash } from 'node:crypto';

/** Rises with any change to what a segment holds or how; other formats are then rebuilt. */
export const SEGMENT_FORMAT = 2;

export const MAGIC = 0x53535452;

export const enum HeaderWord {
  Magic,
  Format,
  SearchBytes,
  Checksum,
  DescriptionBytes = 5,
  Count,
}

export const COLUMN_TYPES = {
  // By item: the fields of `Item`.
  kinds: Uint8Array,
  flags: Int32Array,
  parents: Int32Array,
  names: Int32Array,
  terms: Int32Array,
  parameterNames: Int32Array,
  summaries: Int32Array,
  files: Int32Array,
  lines: Int32Array,
  columns: Uint16Array,
  docs: Int32Array,
  /** Postings: item -> what it declares. */
  children: Int32Array,

  stringBytes: Uint8Array,
  stringStarts: Int32Array,
  termWords: Int32Array,

  // By impl. Heads are those behind any references; an inherent impl's trait is 0. A self may be an alias.
  implTerms: Int32Array,
  implSelves: Int32Array,
  implTraits: Int32Array,
  implArguments: Int32Array,
  implFirstMembers: Int32Array,
  implMemberCounts: Int32Array,
  /** Postings: self type's head -> impls. */
  implsBySelf: Int32Array,

  // By foreign item, and by own definition in the order of its first hash. Each has two hashes.
  foreignCrates: Int32Array,
  foreignKinds: Uint8Array,
  foreignPaths: Int32Array,
  foreignHashes: Int32Array,
  definitionHashes: Int32Array,
  definitionChecks: Int32Array,
  definitionItems: Int32Array,

  // By `use`.
  exportModules: Int32Array,
  exportNames: Int32Array,
  exportTargets: Int32Array,
  exportFlags: Uint16Array,
  exportsByTarget: Int32Array,
  exportsByModule: Int32Array,

  // By doc alias, in the order of their items.
  aliasItems: Int32Array,
  aliasNames: Int32Array,

  // By conditional item.
  conditionItems: Int32Array,
  conditionTexts: Int32Array,

  // By distinct name: see `name-table.ts`.
  nameText: Uint8Array,
  nameStarts: Int32Array,
  nameMasks: Int32Array,
  nameEntryStarts: Int32Array,
  nameEntries: Int32Array,

  // By distinct signature, the plainest first: see `signature-table.ts`.
  signatureTerms: Int32Array,
  signatureItemStarts: Int32Array,
  signatureItems: Int32Array,
  callKeyStarts: Int32Array,
  callKeys: Int32Array,
  writtenPostings: Int32Array,
  callPostings: Int32Array,
  indirectKeys: Int32Array,

  // By distinct word stem, in alphabetical order, and then by item: see `word-table.ts`.
  wordText: Uint8Array,
  wordStarts: Int32Array,
  wordEntryStarts: Int32Array,
  wordEntries: Int32Array,
  wordsInName: Uint8Array,
  wordsInSentence: Uint8Array,

  // By name or pair of calls that the crate's text mentions, and by constant argument: see `mention-table.ts`.
  mentionHashes: Int32Array,
  mentionCounts: Uint16Array,
  argumentHashes: Int32Array,
  argumentTexts: Int32Array,
  argumentCounts: Uint16Array,

  // By block of docs, with one entry more for the end.
  docBlockStarts: Int32Array,
  docBlockFirsts: Int32Array,
};

/** The forms in which a column may be stored, the narrowest first, with the values that each holds. */
export const STORED_FORMS = [
  { type: Uint8Array, least: 0, most: 0xff },
  { type: Uint16Array, least: 0, most: 0xffff },
  { type: Int16Array, least: -0x8000, most: 0x7fff },
  { type: Int32Array, least: -0x80000000, most: 0x7fffffff },
];

export type ColumnName = keyof typeof COLUMN_TYPES;
export type Columns = { readonly [Name in ColumnName]: (typeof COLUMN_TYPES)[Name]['prototype'] };
export type ColumnData<Names extends ColumnName> = Record<Names, ArrayLike<number>>;
export const COLUMN_NAMES = Object.keys(COLUMN_TYPES) as ColumnName[];

export interface Description {
  crateName: string;
  crateVersion: string | null;
  rustdocFormat: number;
  notes: string[];
  externalCrates: { name: string; libraryFile: string | null }[];
  /** How many elements each column has, in the order of `COLUMN_NAMES`. */
  lengths: number[];
  /** Likewise, each one's place in `STORED_FORMS`. */
  forms: number[];
}

export const alignToWord = (bytes: number): number => Math.ceil(bytes / 4) * 4;

/** Covers the search part from the word after the checksum. A native hash, since a cold loop in script is four times slower. */
export function checksum(words: Int32Array): [number, number] {
  const digest = createHash('sha1').update(words.subarray(HeaderWord.DescriptionBytes)).digest();
  return [digest.readInt32LE(0), digest.readInt32LE(4)];
}
