import assert from 'node:assert/strict';
import { hoverLine } from '../../extension/code/hover-line';
import { parseQuery } from '../../server/query/parse';
import { importsAt } from '../../server/source/imports';
import { subjectAt } from '../../server/source/subject';
import { marked, useParser } from './marked';

function subjectIn(code: string) {
  const { file, range } = marked(code);
  return subjectAt(file, range);
}

describe('the type at a place', () => {
  useParser();
  const cases: [string, ...string[]][] = [
    ['fn f(a: ‸Vec<PathBuf>) {}', 'Vec<PathBuf>'],
    ['fn f(a: Vec<Path‸Buf>) {}', 'Vec<PathBuf>', 'PathBuf'],
    ["fn f<'a>(a: &'a mut ‸str) {}", "&'a mut str"],
    ['fn f() -> HashMap<\n  String,\n  Vec<‸u8>,\n> {}', 'HashMap<String, Vec<u8>>', 'u8'],
    ['fn f(a: &[‸u8; 4]) {}', '&[u8; 4]', 'u8'],
    ['fn f(a: (u8, ‸Foo)) {}', '(u8, Foo)', 'Foo'],
    ['fn f(a: Box<dyn ‸Error + Send>) {}', 'Box<dyn Error + Send>', 'Error'],
    ['fn f(a: ‸impl Fn(u8) -> bool, b: u8) {}', 'impl Fn(u8) -> bool'],
    ['fn f(a: impl Iterator<‸Item = u8>) {}', 'impl Iterator<Item = u8>'],
    ['fn f(a: *const ‸u8) {}', '*const u8', 'u8'],
    ['fn f<T: Clone + ‸Display>(a: T) {}', 'Display'],
    ['fn f() { let a: Vec<‸u8>= b; }', 'Vec<u8>', 'u8'],
    ['fn f() { let a = b as ‸usize; }', 'usize'],
    ['fn f() { g(|a: ‸Foo| a) }', 'Foo'],
    ['fn f() { ‸Vec::<u8>::new() }', 'Vec::<u8>'],
    ['fn f() { a.collect::<‸Vec<_>>() }', 'Vec<_>'],
    ['fn f() { std::fs::‸File::open(a) }', 'std::fs::File'],
    ['fn f() { ‸u8::MAX }', 'u8'],
    ['fn f() { let a = ‸Point { x: 1 }; }', 'Point'],
    ['struct ‸Point<T> { x: T }', 'Point'],
    ['struct Point { x: u8, pub y: ‸f32 }', 'f32'],
    ['struct Id(pub(crate) ‸u32);', 'u32'],
    ['enum E { A(u8, ‸Foo), B }', 'Foo'],
    ['enum E { A { a: ‸Foo } }', 'Foo'],
    ['type A<T> = ‸Vec<T>;', 'Vec<T>'],
    ['impl<T> ‸From<u8> for Foo<T> {}', 'From<u8>'],
    ['impl<T> From<u8> for ‸Foo<T> {}', 'Foo<T>'],
    ['fn f(a: ‸Größe) {}', 'Größe'],
    ["const C: char = '\"'; fn f(a: ‸Foo) {}", 'Foo'],

    ['use std::path::{Path, ‸PathBuf};', 'std::path::PathBuf'],
    ['use std::io::Result; fn f() -> ‸Result<u8> {}', 'std::io::Result<u8>'],
    ['use std::io::{self, Read}; fn f() -> io::‸Error {}', 'std::io::Error'],
    ['use std::fmt::Result as Done; fn f() -> ‸Done {}', 'std::fmt::Result'],
    ['use std::str; fn f(a: &‸str) {}', '&str'],
    ['use crate::model::Book; fn f(a: ‸Book) {}', 'model::Book'],
    ['use a::X; fn f() { use b::X; let x: ‸X; }', 'b::X'],
    ['use a::Id; mod m { fn f(x: ‸Id) {} }', 'Id'],
    ['use a::X; mod m { use super::*; fn f(x: ‸X) {} }', 'a::X'],
    ['impl<T> Stack<T> where T: Ord { fn f() -> ‸Option<Self> {} }', 'Option<Stack<T>>'],
    ['use a::B; impl Clone for B { fn f() { ‸Self::new() } }', 'a::B'],
    ['trait Shape { fn f() -> ‸Self; }', 'Shape'],
    ['impl Iterator for A { type Item = u8; fn f() -> ‸Option<Self::Item> {} }', 'Option<u8>'],
    ['impl T for A { type B = Self::B; fn f() -> ‸Option<Self::B> {} }', 'Option<_>'],

    ['// a ‸String\nfn f() {}'],
    ['/* /* */ a: ‸String */'],
    ['/// a: ‸String\nfn f() {}'],
    ['fn f() { "a: ‸String" }'],
    ['fn f() { r#"" a: ‸String"# }'],
    ['#[derive(‸Clone)] struct A;'],
    ['fn f(‸a: u8) {}'],
    ['fn f() { ‸Some(1) }'],
    ['fn f() { Kind::‸Big }'],
    ['fn f() { Vec::‸new() }'],
    ['fn f() { if a < ‸LIMIT { } }'],
    ['fn f() { Point { x: ‸None, y: a } }'],
    ['fn f() { Point { x: 1, y: ‸a } }'],
    ['fn f() { match a { ‸None => 1 } }'],
    ['enum E { ‸Big { a: u8 }, Small(u8) }'],
    ['enum E { Big, ‸Small(u8) }'],
    ['macro_rules! m { ($a:‸expr) => {} }'],
    ["fn f() { 'outer: ‸loop {} }"],
    ['use std::‸path::Path;'],
  ];
  for (const [code, ...expected] of cases) {
    it(`${JSON.stringify(code)} is ${expected.join(', then ') || 'none'}`, () => {
      const subject = subjectIn(code);
      const queries = subject?.kind === 'type' ? [subject.query!, subject.part ?? []].flat() : [];
      assert.deepEqual(queries, expected);
      for (const query of queries) assert.equal(parseQuery(`${query} ->`).problem, null);
    });
  }
});

describe('the query for similar signatures', () => {
  useParser();
  const cases = [
    ['fn ‸f(a: &str, (b, c): (u8, u8)) -> Vec<char> {}', '&str, (u8, u8) -> Vec<char>'],
    ['fn ‸f() {}', '-> ()'],
    ['fn ‸f(g: impl Fn(u8)) -> u8 {}', '(impl Fn(u8)) -> u8'],
    ["impl A { fn ‸f<'a>(&'a mut self, mut n: u8) -> Self {} }", '&mut A, u8 -> A'],
    ['impl A { fn ‸f(self: Box<Self>); }', 'Box<A> -> ()'],
    [
      'fn ‸f<T: Ord, const N: usize, F>(a: [T; N], f: F) -> T\nwhere F: Fn(T) -> bool, {}',
      '[T; N], F -> T where T: Ord, F: Fn(T) -> bool',
    ],
  ];
  for (const [code, expected] of cases) {
    it(`${JSON.stringify(code)} is ${expected}`, () => {
      assert.equal(subjectIn(code)?.query, expected);
      assert.equal(parseQuery(expected).problem, null);
    });
  }
});

describe("a file's imports", () => {
  useParser();
  it('are read through groups, globs and aliases', () => {
    const { file } = marked('pub use ::a::{self, b::{C, D as E}, f::*, G as _};\nfn ‸f() -> impl A + use<> {}');
    assert.deepEqual(
      importsAt(file.root).map(({ name, path }) => `${name} ${path}`),
      ['a a', 'C a::b::C', 'E a::b::D', '* a::f::*', '_ a::G'],
    );
  });
});

describe('the hover line', () => {
  useParser();
  const lineAt = (code: string, hasAnalyzer = false) => {
    const subject = subjectIn(code);
    return (subject && hoverLine(subject, { uri: 'file:///a.rs', start: 0, end: 0 }, hasAnalyzer)) ?? '';
  };
  const links = (code: string) =>
    [...lineAt(code).matchAll(/\]\(command:[\w.]+\?([^)]*)\)/g)].flatMap((link) =>
      JSON.parse(decodeURIComponent(link[1])),
    );

  it('links to what takes, returns and converts a type, and to the part under the mouse', () => {
    assert.deepEqual(links('fn f(a: (‸u8,)) {}'), ['(u8,) ->', '-> (u8,)', '(u8,) -> ', 'u8']);
  });

  it("links to a trait's implementors", () => {
    const places = [
      'fn f(a: Box<dyn ‸Read>) {}',
      'fn f<T: Eq + ‸Read>() {}',
      'impl ‸Read for A {}',
      'fn f(a: impl ‸Read) {}',
    ];
    for (const code of places) assert.equal(links(`use std::io::Read; ${code}`).at(-1), 'impl std::io::Read for _');
    assert.equal(links('trait ‸Shape {}').at(-1), 'impl Shape for _');
    assert.doesNotMatch(lineAt('impl Read for ‸File {}'), /implementors/);
  });

  it('has nothing to say about a lone type parameter', () => {
    assert.deepEqual(['fn f<T>(a: &‸T) {}', 'fn f<Item>(a: ‸Item) {}'].flatMap(links), []);
  });

  it("gives a variable's written type, where it is declared and where it is used", () => {
    const uses = ['fn f(‸e: io::Error) {}', 'fn f(e: io::Error) { let d = e; g(‸d) }', 'fn f() { |e: io::Error| ‸e }'];
    for (const code of uses) assert.equal(subjectIn(`use std::io; ${code}`)?.query, 'std::io::Error');
    assert.match(lineAt(uses[0]), /`Error`: \[what takes it\].* · \[convert to…\]/);
  });

  it('leaves an inferred type or a signature in another file to rust-analyzer', () => {
    assert.equal(subjectIn('fn f(a: u8) {} fn g() { ‸f(1) }')?.query, 'u8 -> ()');
    for (const code of ['fn g() { a.‸f(1) }', 'fn g() { let Some(‸a) = b; }']) {
      assert.equal(lineAt(code), '');
      assert.match(lineAt(code, true), /searchFrom/);
    }
  });

  it('keeps markup in a type from becoming a link or an icon', () => {
    const line = lineAt('fn f(a: ‸A<{ "` [x](command:y) $(zap) %22" }>) {}');
    assert.equal(line.match(/`/g)!.length, 2);
    assert.doesNotMatch(line.replace(/`.*`/, ''), /command:y|%2522/);
    assert.deepEqual(line.match(/\$\(\w+\)/g), ['$(search)']);
  });
});
