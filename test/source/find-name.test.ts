import assert from 'node:assert/strict';
import type { FindNameParams } from '../../server/protocol';
import { findName } from '../../server/source/find-name';
import { useParser } from './marked';

type Definition = FindNameParams['item'];

/** In both texts `‸` marks the name. `saved` is the file on disk, if the editor's text is another. */
function check(item: Partial<Definition>, indexed: string, now: string, saved?: string) {
  const place = (text: string) => {
    const lines = text.slice(0, text.indexOf('‸')).split('\n');
    return { line: lines.length, column: lines.at(-1)!.length + 1 };
  };
  const name = item.path!.split('::').at(-1)!;
  const definition = { name, kind: 'method', signature: '', trait: null, ...item } as Definition;
  assert.deepEqual(
    findName({ item: definition, indexed: place(indexed), text: now.replace('‸', ''), saved: saved?.replace('‸', '') }),
    place(now),
  );
}

describe('finding a name after edits', () => {
  useParser();
  const twins = 'impl A {\n  fn new() {}\n}\nimpl B {\n  fn ‸new() {}\n}\n';

  it('keeps a place that is still right', () => check({ path: 'c::B::new' }, twins, twins));

  it('follows unsaved lines added above', () => check({ path: 'c::B::new' }, twins, `\n\n\n${twins}`, twins));

  it('is not fooled by a namesake that moved to the old place', () =>
    check({ path: 'c::B::new' }, twins, `\n\n\n${twins}`));

  it('follows a change of line endings, tabs and astral characters on the line', () => {
    const edited = `// 🦀\n${twins}`.replace('  fn ‸', '\t/* 🦀🦀 */\tpub fn ‸').replaceAll('\n', '\r\n');
    check({ path: 'c::B::new' }, twins, edited, twins);
  });

  it('follows a definition that was moved, not a call or a comment', () => {
    const before = 'fn ‸run() {}\nfn main() {}\n';
    check(
      { path: 'c::run', kind: 'function' },
      before,
      '// fn run\nfn main() { run() }\nimpl A { fn run() {} }\nfn ‸run(a: u8) {}\n',
      before,
    );
  });

  it('tells two impls of a trait apart by their signatures', () => {
    const impls = 'impl From<u8> for A { fn from(a: u8) -> A {} }\nimpl From<char> for A { fn ‸from(a: char) -> A {} }';
    check({ path: 'c::A::from', trait: 'std::convert::From', signature: 'fn from(a: char) -> A' }, impls, `\n${impls}`);
  });

  it('finds fields and variants', () => {
    const types = 'struct A { x: u8 }\nstruct B { pub ‸x: u8 }\nimpl B { fn f() -> B { B { x: 1 } } }';
    check({ path: 'c::B::x', kind: 'field' }, types, `\n${types}`);
    check({ path: 'c::E::V', kind: 'variant' }, 'enum E { ‸V }', 'struct V;\nenum E { U, ‸V }');
  });

  it('stays with the macro call that made an item', () => {
    const made = 'impl A { fn clone() {} }\n#[derive(‸Clone)]\nstruct B;';
    check({ path: 'c::B::clone', trait: 'std::clone::Clone' }, made, made);
    check({ path: 'c::B::clone', trait: 'std::clone::Clone' }, made, `\n\n${made}`, made);
  });
});
