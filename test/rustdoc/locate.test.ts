import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NameLocator } from '../../server/rustdoc/locate';

// Each ‹name› marks where the jump to an item of that name must land.
const SOURCES = {
  'lib.rs': `\ufeffpub fn ‹after_mark›() {}
/// See plain.
#[doc(alias = "other")]
pub const unsafe fn ‹plain›(plain: u8) {}
/* 😀漢😀 */\tpub fn ‹after_astrals›() {} /* 😀 */ pub fn /* 😀 */ ‹between_astrals›() {}
pub fn ‹größe›() {}
pub fn r#‹match›() {}
pub const fn r#‹const›() {}
pub fn r#‹fn›() {}
pub union ‹union› { pub r#‹pub›: u8, pub ‹default› : u8 }
pub extern "C" fn ‹C›() {}
pub static mut ‹COUNT›: u8 = 0;
pub // commented
  /* a /* nested commented */ commented */ fn
    ‹commented›() {}
pub struct ‹Pair›(‹0›pub [u8; 0], ‹1›[u8; 1]);
pub enum ‹Shape› { #[doc = "Round"] ‹Round›, ‹Square› { ‹side›: u8 } }
pub trait ‹Walk›: Sized { type ‹Step›: Copy; const ‹STRIDE›: u8; fn ‹walk›<'walk>(&'walk self); }
pub mod ‹outer› { pub mod ‹inner› { pub(in crate::outer) fn ‹outer›() {} } }
pub mod own_file;

#[macro_export]
macro_rules! ‹getters› {
    ($(#[$meta:meta])* $note:literal, $life:lifetime, $($name:ident),*) => { $(pub fn $name() {})* };
}
getters!(#[doc(alias = second)] r#"first " second"#, 'second, ‹first›, /* second */ ‹second›, ‹getters›);
macro_rules! ‹wrapper› { ($inner:ty => struct $name:ident) => { pub struct $name; pub fn unnamed() {} }; }
‹unnamed›wrapper! { Option<Wrapped> => struct ‹Wrapped› }
`,
  'own_file.rs': '‹own_file›pub fn ‹own_file›() {}\n',
};

/** The names that stand nowhere in the source: their marks show a place and leave no text. */
const UNWRITTEN = /‹(?:0|1|unnamed)›|^‹own_file›/y;

function unmark(filename, marked) {
  let text = '';
  const marks = [];
  let done = 0;
  for (const { 0: mark, 1: name, index } of marked.matchAll(/‹(.*?)›/g)) {
    text += marked.slice(done, index);
    const lines = text.replace('\ufeff', '').split('\n');
    marks.push(`${name} ${filename}:${lines.length}:${lines.at(-1).length + 1}`);
    UNWRITTEN.lastIndex = index;
    if (!UNWRITTEN.test(marked)) text += name;
    done = index + mark.length;
  }
  return { text: text + marked.slice(done), marks };
}

describe('NameLocator', () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'locate-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  for (const [what, lineEnd] of [
    ['LF', '\n'],
    ['CRLF', '\r\n'],
  ]) {
    it(`lands on every name of a crate that rustdoc has read, with ${what}`, () => {
      const wanted = Object.entries(SOURCES).flatMap(([filename, marked]) => {
        const { text, marks } = unmark(filename, marked);
        writeFileSync(join(folder, filename), text.replaceAll('\n', lineEnd));
        return marks;
      });
      const flags = '--edition=2021 --cap-lints=allow --document-private-items -Zunstable-options --output-format=json';
      execFileSync('rustdoc', ['lib.rs', '-o', '.', ...flags.split(' ')], {
        cwd: folder,
        env: { ...process.env, RUSTC_BOOTSTRAP: '1' },
      });
      const { index, root, format_version } = JSON.parse(readFileSync(join(folder, 'lib.json'), 'utf8'));
      const locator = new NameLocator(folder, format_version);
      const found = Object.values(index)
        .filter(({ id, name, span, crate_id }) => id !== root && name && span && crate_id === 0)
        .map(({ name, span, inner }) => {
          const { line, column } = locator.locate(span, name, Boolean(inner.module));
          return `${name} ${span.filename}:${line}:${column}`;
        });
      assert.deepEqual(found.sort(), wanted.sort());
    });
  }

  const span = (filename, column = 5) => ({ filename, begin: [2, column], end: [2, column + 15] });
  const write = () => writeFileSync(join(folder, 'a.rs'), '\n    pub fn len() {}\n');

  it("finds a derive macro's name in the attribute before its function", () => {
    const attributes = '#[proc_macro_derive(\n  Shape, attributes(shape))]\n#[inline]';
    writeFileSync(join(folder, 'a.rs'), `#[proc_macro_derive(Other)] fn other() {}\n${attributes}\npub fn derive() {}`);
    const locate = (name) =>
      new NameLocator(folder, 57).locateDerive({ filename: 'a.rs', begin: [5, 1], end: [5, 19] }, name);
    assert.deepEqual(locate('Shape'), { line: 3, column: 3 });
    assert.deepEqual(locate('Other'), { line: 5, column: 1 });
  });

  it('counts columns from 0 before format 45', () => {
    write();
    assert.deepEqual(new NameLocator(folder, 44).locate(span('a.rs', 4), 'len'), { line: 2, column: 12 });
    assert.deepEqual(new NameLocator(folder, 44).locate(span('gone.rs', 4), 'len'), { line: 2, column: 5 });
  });

  it('reads an absolute file name with no root, and a relative one only with one', () => {
    write();
    const locator = new NameLocator(null, 57);
    assert.deepEqual(locator.locate(span(join(folder, 'a.rs')), 'len'), { line: 2, column: 12 });
    assert.equal(locator.source('package.json'), null);
  });

  it("gives the span's start where the file is gone, is a folder, or has changed", () => {
    writeFileSync(join(folder, 'short.rs'), 'pub fn len() {}');
    writeFileSync(join(folder, 'other.rs'), '\n    pub fn length() {} fn len() {}\n');
    for (const filename of ['gone.rs', '.', 'short.rs', 'other.rs']) {
      assert.deepEqual(new NameLocator(folder, 57).locate(span(filename), 'len'), { line: 2, column: 5 }, filename);
    }
  });
});
