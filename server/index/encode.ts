// A crate's model, as the bytes of a segment.
import { type CrateModel, Flag, type Item, NO_PARENT } from '../model/crate';
import { Head } from '../types/heads';
import { toImpl } from '../types/records';
import { innerHead, positionalCount } from '../types/term';
import type { DocsWriter } from './docs-blocks';
import { hashDefinition } from './hash';
import {
  alignToWord,
  checksum,
  COLUMN_NAMES,
  COLUMN_TYPES,
  type ColumnData,
  type ColumnName,
  type Description,
  HeaderWord,
  MAGIC,
  SEGMENT_FORMAT,
  STORED_FORMS,
} from './layout';
import { LocalCrate } from './local-crate';
import { mentionColumns } from './mention-table';
import { buildNameTable } from './name-table';
import { PostingsBuilder } from './postings';
import { buildSignatureTable } from './signature-table';
import type { WordTableBuilder } from './word-table-builder';

const MAX_UINT16 = 0xffff;
/** A larger segment has few columns that could be narrower, and opens faster without being copied. */
const MAX_NARROWED_BYTES = 3 * 2 ** 20;

export function encodeSegment(model: CrateModel, docs: DocsWriter, words: WordTableBuilder): Uint8Array {
  docs.flush();
  model.aliases.sort((a, b) => a.item - b.item);
  const crate = new LocalCrate(model);
  const foreignPaths = model.foreign.map(({ path }) => model.strings.add(path));
  const mentions = mentionColumns(model);
  const columns: ColumnData<ColumnName> = {
    ...itemColumns(model.items),
    ...stringColumns(model.strings.strings),
    termWords: model.terms.data,
    ...implColumns(crate),
    foreignCrates: model.foreign.map(({ crate }) => crate),
    foreignKinds: model.foreign.map(({ kind }) => kind),
    foreignPaths,
    foreignHashes: model.foreign.flatMap(({ path, kind }) => hashDefinition(path, kind)),
    ...definitionColumns(model),
    ...exportColumns(model),
    aliasItems: model.aliases.map(({ item }) => item),
    aliasNames: model.aliases.map(({ name }) => name),
    conditionItems: model.conditions.map(({ item }) => item),
    conditionTexts: model.conditions.map(({ text }) => text),
    ...buildNameTable(crate),
    ...buildSignatureTable(crate),
    ...words.finish(model),
    ...mentions,
    docBlockStarts: docs.starts,
    docBlockFirsts: docs.firsts,
  };
  return pack(model, columns, docs);
}

function pack(model: CrateModel, columns: ColumnData<ColumnName>, docs: DocsWriter): Uint8Array {
  const forms = chooseForms(columns);
  const description: Description = {
    crateName: model.name,
    crateVersion: model.version,
    rustdocFormat: model.rustdocFormat,
    notes: model.notes,
    externalCrates: model.externalCrates,
    lengths: COLUMN_NAMES.map((name) => columns[name].length),
    forms,
  };
  const described = Buffer.from(JSON.stringify(description));
  let offset = 4 * HeaderWord.Count + alignToWord(described.length);
  const searchBytes = offset + storedBytes(columns, forms);

  const bytes = new Uint8Array(searchBytes + docs.starts[docs.blocks.length]);
  bytes.set(described, 4 * HeaderWord.Count);
  COLUMN_NAMES.forEach((name, at) => {
    const stored = new STORED_FORMS[forms[at]].type(bytes.buffer, offset, columns[name].length);
    stored.set(columns[name]);
    offset += alignToWord(stored.byteLength);
  });
  docs.blocks.forEach((block, at) => bytes.set(block, searchBytes + docs.starts[at]));

  const words = new Int32Array(bytes.buffer, 0, searchBytes / 4);
  words[HeaderWord.Magic] = MAGIC;
  words[HeaderWord.Format] = SEGMENT_FORMAT;
  words[HeaderWord.SearchBytes] = searchBytes;
  words[HeaderWord.DescriptionBytes] = described.length;
  words.set(checksum(words), HeaderWord.Checksum);
  return bytes;
}

function chooseForms(columns: ColumnData<ColumnName>): number[] {
  const own = COLUMN_NAMES.map((name) => STORED_FORMS.findIndex(({ type }) => type === COLUMN_TYPES[name]));
  if (storedBytes(columns, own) > MAX_NARROWED_BYTES) return own;
  return COLUMN_NAMES.map((name, at) => {
    if (own[at] === 0) return 0;
    const { low, high } = rangeOf(columns[name]);
    const form = STORED_FORMS.findIndex(({ least, most }) => least <= low && high <= most);
    return form < 0 ? own[at] : form;
  });
}

function rangeOf(values: ArrayLike<number>): { low: number; high: number } {
  // As one kind of array, so that the loop is compiled once.
  const words = new Int32Array(values);
  let low = 0;
  let high = 0;
  for (let at = 0; at < words.length; at++) {
    low = Math.min(low, words[at]);
    high = Math.max(high, words[at]);
  }
  return { low, high };
}

function storedBytes(columns: ColumnData<ColumnName>, forms: number[]): number {
  const sizes = COLUMN_NAMES.map((name, at) => columns[name].length * STORED_FORMS[forms[at]].type.BYTES_PER_ELEMENT);
  return sizes.reduce((sum, size) => sum + alignToWord(size), 0);
}

type ItemColumn =
  | 'kinds'
  | 'flags'
  | 'parents'
  | 'names'
  | 'terms'
  | 'parameterNames'
  | 'summaries'
  | 'files'
  | 'lines'
  | 'columns'
  | 'docs'
  | 'children';

function itemColumns(items: Item[]): ColumnData<ItemColumn> {
  const children = new PostingsBuilder();
  items.forEach(({ parent, flags }, row) => {
    if (parent !== NO_PARENT && !(flags & Flag.InImpl)) children.add(parent, row);
  });
  return {
    kinds: items.map((item) => item.kind),
    flags: items.map((item) => item.flags),
    parents: items.map((item) => item.parent),
    names: items.map((item) => item.name),
    terms: items.map((item) => item.term),
    parameterNames: items.map((item) => item.parameterNames),
    summaries: items.map((item) => item.summary),
    files: items.map((item) => item.file),
    lines: items.map((item) => item.line),
    columns: items.map((item) => Math.min(item.column, MAX_UINT16)),
    docs: items.map((item) => item.docs),
    children: children.finish(),
  };
}

function stringColumns(strings: string[]): ColumnData<'stringBytes' | 'stringStarts'> {
  const bytes = Buffer.allocUnsafe(3 * strings.reduce((sum, text) => sum + text.length, 0));
  const stringStarts = new Int32Array(strings.length + 1);
  strings.forEach((text, id) => (stringStarts[id + 1] = write(text, bytes, stringStarts[id])));
  return { stringBytes: bytes.subarray(0, stringStarts[strings.length]), stringStarts };
}

/** Gives where it ends. Most strings are short and ASCII, and copying those takes less than calling Node's encoder. */
function write(text: string, bytes: Buffer, start: number): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) return start + bytes.write(text, start);
    bytes[start + at] = code;
  }
  return start + text.length;
}

function implColumns(crate: LocalCrate): ColumnData<ColumnName & `impl${string}`> {
  const { impls } = crate.model;
  const [implSelves, implTraits, implArguments] = [0, 1, 2].map(() => new Int32Array(impls.length));
  const bySelf = new PostingsBuilder();
  impls.forEach(({ term, isCopy }, row) => {
    const { self, trait } = toImpl(crate.term(term));
    implSelves[row] = innerHead(self);
    implTraits[row] = trait?.head ?? 0;
    implArguments[row] = trait && positionalCount(trait) ? innerHead(trait.args[0]) : Head.Any;
    if (!isCopy) bySelf.add(innerHead(crate.unalias(self)), row);
  });
  return {
    implTerms: impls.map(({ term }) => term),
    implSelves,
    implTraits,
    implArguments,
    implFirstMembers: impls.map(({ firstMember }) => firstMember),
    implMemberCounts: impls.map(({ memberCount }) => memberCount),
    implsBySelf: bySelf.finish(),
  };
}

function definitionColumns({ definitions, items }: CrateModel): ColumnData<ColumnName & `definition${string}`> {
  const hashed = definitions.map(({ item, path }) => ({ item, hashes: hashDefinition(path, items[item].kind) }));
  hashed.sort((a, b) => a.hashes[0] - b.hashes[0]);
  return {
    definitionHashes: hashed.map(({ hashes }) => hashes[0]),
    definitionChecks: hashed.map(({ hashes }) => hashes[1]),
    definitionItems: hashed.map(({ item }) => item),
  };
}

function exportColumns({ exports }: CrateModel): ColumnData<ColumnName & `export${string}`> {
  const [byTarget, byModule] = [new PostingsBuilder(), new PostingsBuilder()];
  exports.forEach(({ module, target }, row) => {
    byTarget.add(target, row);
    byModule.add(module, row);
  });
  return {
    exportModules: exports.map(({ module }) => module),
    exportNames: exports.map(({ name }) => name),
    exportTargets: exports.map(({ target }) => target),
    exportFlags: exports.map(({ flags }) => flags),
    exportsByTarget: byTarget.finish(),
    exportsByModule: byModule.finish(),
  };
}
