import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { NEWEST_FORMAT, OLDEST_FORMAT, openDocument, TEXT_LIMITS } from '../../server/rustdoc/document';
import { DocumentError } from '../../server/rustdoc/document-error';

const TRICKY_DOCS = 'A "quoted} ]" \\ path\\\\", {"impl": 1}, Größe, 😀, \ufffd and a last \\';

/** `id` writes an id as the format has it. Items are listed out of order, as rustdoc lists them. */
function sampleCrate(format = 57, id = (number) => number) {
  const item = (number, inner, more) => [
    id(number),
    { id: id(number), crate_id: 0, name: `n${number}`, ...more, inner },
  ];
  return {
    root: id(3),
    crate_version: '1.2.3',
    index: Object.fromEntries([
      item(3, { module: { items: [id(5000)] } }, { docs: TRICKY_DOCS }),
      item(9, { impl: { items: [] } }),
      item(5000, 'extern_type', { links: { impl: id(3) } }),
      item(7, { impl: { items: [] } }),
    ]),
    paths: { [id(3)]: { crate_id: 0, path: ['n3'], kind: 'module' } },
    external_crates: { 1: { name: 'core' } },
    future: [{ a: null }, -1.5e3, true],
    format_version: format,
  };
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('openDocument', () => {
  let folder;
  let file;
  before(() => (file = join((folder = mkdtempSync(join(tmpdir(), 'documents-'))), 'my crate.json')));
  after(() => rmSync(folder, { recursive: true }));

  /** Everything that the document has to say about the sample. */
  function read(content, limits = {}, id = (number) => number) {
    writeFileSync(file, content);
    const document = openDocument(file, { ...TEXT_LIMITS, ...limits });
    try {
      const ids = [3, 5000, 4, 99999].map(id);
      return {
        header: [document.formatVersion, document.crateVersion, document.root, document.externalCrate(1)],
        notes: document.notes,
        items: ids.map((each) => [document.hasItem(each), document.item(each), document.summary(each)]),
        impls: [...document.impls()],
      };
    } finally {
      document.close();
    }
  }

  function expected(crate, id = (number) => number) {
    return {
      header: [crate.format_version, '1.2.3', id(3), { name: 'core' }],
      notes: [],
      items: [3, 5000, 4, 99999].map(id).map((each) => [each in crate.index, crate.index[each], crate.paths[each]]),
      impls: [crate.index[id(7)], crate.index[id(9)]],
    };
  }

  const crate = sampleCrate();
  const json = JSON.stringify(crate);
  const pretty = JSON.stringify(crate, null, '\t').replaceAll('\n', '\r\n') + '\r\n';
  const savedAs = {
    'as rustdoc writes it': json,
    'pretty-printed': pretty,
    'with its keys in another order': JSON.stringify(Object.fromEntries(Object.entries(crate).reverse())),
    'with a byte-order mark': `\ufeff${json}`,
    'in UTF-16, as PowerShell redirects it': utf16(`\ufeff${pretty}`),
    'in big-endian UTF-16': utf16(`\ufeff${json}`).swap16(),
    'in UTF-16 with no mark': utf16(json),
    gzipped: gzipSync(json),
    'gzipped UTF-16': gzipSync(utf16(`\ufeff${pretty}`)),
    'gzipped in two parts': Buffer.concat([gzipSync(json.slice(0, 50)), gzipSync(json.slice(50))]),
  };
  for (const [how, content] of Object.entries(savedAs)) {
    it(`reads a file ${how}`, () => assert.deepEqual(read(content), expected(crate)));

    it(`reads it from disk, wherever the chunks end: ${how}`, () => {
      for (const chunkBytes of [1, 2, 3, 5, 7, 64]) {
        assert.deepEqual(read(content, { maxBytesInMemory: 20, chunkBytes }), expected(crate), `${chunkBytes} a chunk`);
      }
    });
  }

  it('finds each item whatever its JSON holds', () => {
    const property = fc.property(fc.array(fc.jsonValue()), fc.integer({ min: 1, max: 40 }), (values, chunkBytes) => {
      const text = JSON.stringify({ ...crate, index: { ...values, 3: { id: 3, values }, 5000: { id: 5000 } } });
      const { index } = JSON.parse(text);
      assert.deepEqual(
        read(text, { chunkBytes }).items.map(([, item]) => item),
        [index[3], index[5000], index[4], undefined],
      );
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('hands over copies of blanket impls apart, however they are spelt', () => {
    const type = { resolved_path: { path: 'Wheel', id: 4, args: null } };
    const impl = (id, blanket) => ({
      id,
      links: { for: 1 },
      inner: { impl: { for: type, items: [8], is_negative: false, is_synthetic: false, blanket_impl: blanket } },
    });
    const index = { 3: crate.index[3], 7: impl(7, null), 9: impl(9, { generic: 'T' }) };
    for (const indent of [0, 2]) {
      writeFileSync(file, JSON.stringify({ ...crate, index }, null, indent));
      const copies = [];
      const document = openDocument(file);
      const impls = [...document.impls((id, copy) => copies.push([id, copy.for, copy.items]))];
      document.close();
      assert.deepEqual([impls, copies], [[index[7]], [[9, type, [8]]]]);
    }
  });

  it('leaves out the impls of auto traits that set no condition, however they are spelt', () => {
    const impl = (id, predicates, negative, synthetic) => ({
      id,
      inner: {
        impl: {
          generics: { params: [], where_predicates: predicates },
          is_negative: negative,
          is_synthetic: synthetic,
          blanket_impl: null,
        },
      },
    });
    const kept = { 6: impl(6, [{}], false, true), 7: impl(7, [], true, true), 8: impl(8, [], false, false) };
    const index = { 3: crate.index[3], ...kept, 9: impl(9, [], false, true) };
    for (const indent of [0, 2])
      assert.deepEqual(read(JSON.stringify({ ...crate, index }, null, indent)).impls, Object.values(kept));
  });

  it('reads the oldest format, whose ids are strings', () => {
    const id = (number) => `0:${number}:1742`;
    const old = sampleCrate(OLDEST_FORMAT, id);
    assert.deepEqual(read(JSON.stringify(old), {}, id), expected(old, id));
  });

  it('reads the newest format without a note, and tries a newer one with one', () => {
    assert.deepEqual(read(JSON.stringify(sampleCrate(NEWEST_FORMAT))).notes, []);
    const { notes, impls } = read(JSON.stringify(sampleCrate(NEWEST_FORMAT + 1)));
    assert.match(notes.join(), new RegExp(`format ${NEWEST_FORMAT + 1} is newer`));
    assert.equal(impls.length, 2);
  });

  const namesFileAnd = (cause, path) => (error) =>
    error instanceof DocumentError && error.message.startsWith(`${path ?? file} `) && cause.test(error.message);
  const damagedGzip = gzipSync(json);
  damagedGzip[damagedGzip.length - 6] ^= 1;
  const refusals = [
    ['an older format', JSON.stringify(sampleCrate(33)), /format 33, and the oldest that can be read is 34/],
    ['an empty file', ' \n', /is empty/],
    ['a web page', '<!DOCTYPE html>', /is HTML/],
    ['Rust source', 'fn main() {}', /does not start with `{`/],
    ["cargo's metadata", '{"packages": [], "version": 1}', /no `format_version`/],
    ["cargo's messages", '{"reason": "a"}\n{"reason": "b"}\n', /not valid JSON: expected nothing after .* at byte 16/],
    ['a file with no items', '{"format_version": 57}', /has no `index`/],
    ['a file with no root', JSON.stringify({ ...crate, root: 4 }), /`root` names no item/],
    ['a broken item', json.replace('"name":"n3"', '"name":n3'), /not valid JSON in the value at byte \d+/],
    ['a missing comma', json.replace(',"paths"', ' "paths"'), /not valid JSON: expected `}` at byte \d+/],
    ['a Windows code page', Buffer.from(json.replace(/😀|\ufffd/g, ''), 'latin1'), /not valid UTF-8/],
    ['zstd that is cut short', Buffer.from('28b52ffd00', 'hex'), /zstd.*cut short/],
    ['UTF-32', Buffer.from('fffe00007b000000', 'hex'), /UTF-32/],
    ['gzip with a wrong checksum', damagedGzip, /damaged gzip/],
    ['a file over the limit', json, /over the limit/, { maxBytes: json.length - 1 }],
    ['a file that unpacks to over the limit', gzipSync(json), /over the limit/, { maxBytes: json.length - 1 }],
  ];
  for (const [what, content, cause, limits] of refusals) {
    it(`refuses ${what}`, () => assert.throws(() => read(content, limits), namesFileAnd(cause)));
  }

  it('refuses a file cut off anywhere', () => {
    for (const whole of [Buffer.from(json), gzipSync(json), utf16(`\ufeff${json}`)]) {
      for (let length = 4; length < whole.length; length++) {
        assert.throws(() => read(whole.subarray(0, length)), namesFileAnd(/cut short/), `${length} bytes`);
      }
    }
  });

  it('refuses a folder, and a file that is not there', () => {
    const missing = join(folder, 'missing.json');
    assert.throws(() => openDocument(folder), namesFileAnd(/is a folder/, folder));
    assert.throws(() => openDocument(missing), namesFileAnd(/does not exist/, missing));
  });
});
