import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { insertResult } from '../../server/source/insert';
import { siteAt } from '../../server/source/site';
import { Fixture } from '../search/fixture';
import { applied, insertionOf, marked, useParser } from './marked';

describe('inserting a result', () => {
  useParser();
  const fixture = Fixture.use([]);

  /** The file after inserting `code` at the mark; null if that is refused. */
  function inserted(text: string, code: string, { imports = [] as string[], query = '', path = 'till.rs' } = {}) {
    const { file, range } = marked(text, path);
    const site = siteAt(file, range);
    const request = site && { site, query, insertion: insertionOf(code, ...imports), inferred: new Map() };
    const answer = request && insertResult(request, fixture.engine);
    return answer && 'edit' in answer ? applied(file.text, answer.edit) : null;
  }

  const inBody = (body: string, code: string) => inserted(`fn f() { ${body} }`, code)?.slice(9, -2) ?? null;

  describe('takes the whole value at the caret', () => {
    const cases = [
      ['f(te‸xt)', 'f(w(text))'],
      ['1 + self.items[0].get(1)?.name‸ + 2', '1 + w(self.items[0].get(1)?.name) + 2'],
      ['return ‸Path::new("a").parent()', 'return w(Path::new("a")).parent()'],
      ['0..‸count', '0..w(count)'],
      ['‸vec![1]', 'w(vec![1])'],
      ['f(std::vec![1].le‸n())', 'f(w(std::vec![1].len()))'],
      ['f(text.par‸se::<u8>())', 'f(w(text.parse::<u8>()))'],
      ['f(V‸ec::<u8>::new())', 'f(w(Vec::<u8>::new()))'],
      ['f(<[u8]>::l‸en(a))', 'f(w(<[u8]>::len(a)))'],
      ['a < b && c > (d).l‸en()', 'a < b && c > w((d).len())'],
      ['let n = match a.b { _ => c }.l‸en();', 'let n = w(match a.b { _ => c }.len());'],
      ['g("a ‸b")', 'g(w("a b"))'],
      ['g(‸&raw)', 'g(w(&raw))'],
      ['s.trim()‸', 'w(s.trim())'],
      ['self.0‸', 'w(self.0)'],
      ['‸U { a: 1 }', 'w(U { a: 1 })'],
      ['U { a: 1 }‸', 'w(U { a: 1 })'],
      ['‸g().await', 'w(g().await)'],
      ['let x = s.‸;', 'let x = w(s);'],
      ['g(s\n.trim()\n.‸)', 'g(w(s\n.trim()))'],
      ['U { na‸me }', 'U { name: w(name) }'],
      ['assert_eq!(a, b.l‸en());', 'assert_eq!(a, w(b.len()));'],
      ['println!("{}", vec![‸a]);', 'println!("{}", vec![w(a)]);'],
      ['«  a + b;\n»', '  w(a + b);\n'],
      ['s.«trim»()', 'w(s.trim())'],
    ];
    for (const [before, after] of cases) it(JSON.stringify(before), () => assert.equal(inBody(before, 'w(a0)'), after));
  });

  describe('fills a hole or an empty place', () => {
    const cases = [
      ['to‸do!()', 'w(⟨a0⟩)'],
      ['let x: u8 = ‸_;', 'let x: u8 = w(⟨a0⟩);'],
      ['let x = ‸;', 'let x = w(⟨a0⟩);'],
      ['g(1, ‸)', 'g(1, w(⟨a0⟩))'],
      ['‸\n let y = 1;', 'w(⟨a0⟩);\n let y = 1;'],
    ];
    for (const [before, after] of cases) it(JSON.stringify(before), () => assert.equal(inBody(before, 'w(a0)'), after));

    it('takes the semicolon of a hole that ends a function', () =>
      assert.equal(inserted('fn f() -> u8 { ‸todo!(); }', 'w()'), 'fn f() -> u8 { w() }'));

    it('with a type where a type goes', () => assert.equal(inserted('fn f(a: ‸) {}', 'Path'), 'fn f(a: Path) {}'));
  });

  describe('is refused', () => {
    const cases = [
      'fn f() { let ‸name = 1; }',
      'fn f(‸s: &str) {}',
      'fn f(s: &‸str) {}',
      'fn ‸f() {}',
      'fn f() { match s { ‸"a" => 1 } }',
      'fn f() { if let Some(‸n) = a {} }',
      'fn f() { ‸for x in v {} }',
      'fn f() { ‸a.b = 1; }',
      'fn f() { U { ‸a: 1 } }',
      'fn f() { a.parse::<‸u8>() }',
      'fn f() { [0; ‸N] }',
      'fn f() { println!(‸"{}", a) }',
      'fn f() { matches!(a, Some(‸b)) }',
      'fn f() { a * «b + c» }',
      'fn f() { g(a ‸) }',
      'fn f() { let x = ‸ *a; }',
      'fn f() { let x = ‸\n a; }',
      'fn f() { /* te‸xt */ }',
      'fn f() {}\n‸',
      'use a::‸b;',
    ];
    for (const text of cases) it(JSON.stringify(text), () => assert.equal(inserted(text, 'w(a0)'), null));

    it('where the value would be lost', () => assert.equal(inBody('«a»', 'w()'), null));
  });

  describe('adds only the parentheses that are needed', () => {
    const cases = [
      ['«a + b»', 'a0.len()', '(a + b).len()'],
      ['«&a»', 'a0.len()', '(&a).len()'],
      ['«a.b?»', 'a0.len()', 'a.b?.len()'],
      ['«*a»', 'a0 as f64', '*a as f64'],
      ['«a + b»', 'a0 as f64', '(a + b) as f64'],
      ['b / ‸a', 'a0 as f64', 'b / a as f64'],
      ['‸a < b', 'a0 as f64', '(a as f64) < b'],
      ['‸a.sqrt()', 'a0 as f64', '(a as f64).sqrt()'],
      ['‸a.len()', '&a0', '(&a).len()'],
      ['b * ‸a', 'a0 + a1', 'b * (a + ⟨a1⟩)'],
      ['if ‸a {}', 'a0 + a1', 'if a + ⟨a1⟩ {}'],
      ['‸a', 'a0.filter(|x| …)', 'a.filter(|x| ⟨gap⟩)'],
    ];
    for (const [before, code, after] of cases) it(after, () => assert.equal(inBody(before, code), after));
  });

  it('keeps a `?` only where the function allows one', () => {
    assert.equal(inserted('fn f() -> Option<u8> { ‸a }', 'a0.find("?")?'), 'fn f() -> Option<u8> { a.find("?")? }');
    assert.equal(inBody('‸a', 'a0.find("?")?'), 'a.find("?").unwrap()');
  });

  describe('places variables by their types', () => {
    const join = (parameters: string, body: string, code = 'a0.join(a1)') =>
      /\{ (.*) \}/.exec(
        inserted(`fn f(${parameters}) { ${body} }`, code, { query: '&Vec<String>, &str -> String' })!,
      )![1];

    it('the selection, and the others from scope', () =>
      assert.equal(join('names: &Vec<String>, sep: &str', '«sep»'), '⟨names⟩.join(sep)'));
    it('no variable twice', () => assert.equal(join('sep: &str', '«sep»'), '⟨a0⟩.join(sep)'));
    it('with a borrow where one is needed', () =>
      assert.equal(join('names: Vec<String>, sep: String', '‸todo!()'), '⟨names⟩.join(⟨&sep⟩)'));
    it('not one that is shadowed or moved', () =>
      assert.match(join('v: Vec<String>, sep: &str', 'let sep = 1u8; g(v); ‸todo!()'), /⟨a0⟩\.join\(⟨a1⟩\)$/));
  });

  describe('adds use lines that', () => {
    const F = 'fn f() { ‸ }';
    const G = 'fn f() { g() }';
    const cases = [
      ['start a file', F, `use a::g;\n\n${G}`],
      ['keep to CRLF, and follow a byte order mark', `\uFEFF${F}\r\n`, `\uFEFFuse a::g;\r\n\r\n${G}\r\n`],
      [
        'follow inner docs and attributes',
        `//! D\n#![allow(x)]\n\n/// F\n${F}`,
        `//! D\n#![allow(x)]\n\nuse a::g;\n\n/// F\n${G}`,
      ],
      ["follow a licence, but not an item's comment", `// L\n\n// F\n${F}`, `// L\n\nuse a::g;\n\n// F\n${G}`],
      [
        'go in order among those of their crate',
        `use a::b; // B\nuse a::z;\nuse c::d;\n${F}`,
        `use a::b; // B\nuse a::g;\nuse a::z;\nuse c::d;\n${G}`,
      ],
      ['go before later ones', `use c::d;\n${F}`, `use a::g;\nuse c::d;\n${G}`],
      ['leave an attribute with its statement', `#[cfg(x)]\nuse c::d;\n${F}`, `#[cfg(x)]\nuse c::d;\nuse a::g;\n${G}`],
      [
        'go in the inline module',
        `use a::g;\nmod m {\n    ${F}\n}`,
        `use a::g;\nmod m {\n    use a::g;\n\n    ${G}\n}`,
      ],
      ['are not repeated', `use a::{b, g};\n${F}`, `use a::{b, g};\n${G}`],
      ['are not added under a glob', `use a::*;\n${F}`, `use a::*;\n${G}`],
      ['give way to a full path where the name is imported', `use b::g;\n${F}`, 'use b::g;\nfn f() { a::g() }'],
      ['give way where the name is defined', 'fn g() { ‸ }', 'fn g() { a::g() }'],
      ['give way where a variable has the name', 'fn f(g: u8) { ‸ }', 'fn f(g: u8) { a::g() }'],
      [
        'give way where the parent module has the name',
        `fn g() {} mod m { use super::*; ${F} }`,
        'fn g() {} mod m { use super::*; fn f() { a::g() } }',
      ],
      [
        'give way where a glob may bring the name',
        'use super::*; fn f() { g(1); ‸ }',
        'use super::*; fn f() { g(1); a::g() }',
      ],
      [
        'do not count on an import for tests',
        `#[cfg(test)] use a::g; ${F}`,
        '#[cfg(test)] use a::g; fn f() { a::g() }',
      ],
      ['count on it in a test', `#[cfg(test)] use a::g; #[test] ${F}`, `#[cfg(test)] use a::g; #[test] ${G}`],
    ];
    for (const [title, before, after] of cases)
      it(title, () => assert.equal(inserted(before, 'g()', { imports: ['a::g'] }), after));

    it("leave out the module's own items", () =>
      assert.equal(inserted('fn g() { ‸ }', 'g()', { imports: ['crate::till::g'] }), 'fn g() { g() }'));

    it('leave out the module itself', () =>
      assert.equal(inserted('fn g() { ‸ }', 'till::g()', { imports: ['crate::till'] }), 'fn g() { g() }'));

    it("do not hide the prelude's Result", () =>
      assert.equal(
        inserted(F, 'g::<Result<u8>>()', { imports: ['std::io::Result'] }),
        'fn f() { g::<std::io::Result<u8>>() }',
      ));

    it('import a trait without a name where that is taken', () => {
      const after = 'use std::fmt::Write;\nuse std::io::Write as _;\nfn f() { a.flush() }';
      const imports = ['std::io::Write'];
      assert.equal(inserted(`use std::fmt::Write;\n${F}`, 'a.flush()', { imports }), after);
      assert.equal(inserted(after.replace('a.flush()', '‸'), 'a.flush()', { imports }), after);
    });
  });

  describe('in a no_std crate', () => {
    const options = (type: string) => ({ imports: [`std::time::${type}`] });

    it('imports from core, and refuses what only std has', () => {
      const text = '#![no_std]\n\nfn f() { ‸ }';
      assert.match(inserted(text, 'Duration::ZERO', options('Duration'))!, /^use core::time::Duration;$/m);
      assert.equal(inserted(text, 'Instant::now()', options('Instant')), null);
      assert.equal(inserted(text, '1.to_string()'), null);
    });

    it("reads the crate's root, and imports what alloc adds to the prelude", () => {
      const source = join(fixture.folder, 'src');
      mkdirSync(source);
      writeFileSync(join(source, 'lib.rs'), '#![no_std]\nextern crate alloc;\nmod till;');
      const after = inserted('fn f() { ‸1 }', 'a0.to_string()', { path: join(source, 'till.rs') });
      assert.equal(after, 'use alloc::string::ToString;\n\nfn f() { 1.to_string() }');
    });
  });
});
