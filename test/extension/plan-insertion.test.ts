import assert from 'node:assert/strict';
import { planInsertion } from '../../extension/actions/plan-insertion';
import { wrappedRange } from '../../extension/rust/expression';
import { marked } from './marked';

const method = [{ name: 'text', input: 0, tight: true }, '.repeat(', { name: 'n', input: 1 }, ')'];

function snippet(parts, selected = '') {
  return planInsertion({ parts, imports: [] }, { ...marked('‸'), selected, moduleName: 'crate' }).snippet;
}

/** The file after inserting `code` at the mark. */
function inserted(file: string, code: string, ...imports: string[]) {
  const site = { ...marked(file), selected: '', moduleName: 'till' };
  const { snippet, useLines } = planInsertion({ parts: [code], imports }, site);
  return [...useLines, { offset: site.offset, text: snippet.replace('$0', '') }]
    .sort((a, b) => a.offset - b.offset)
    .reduceRight((text, edit) => text.slice(0, edit.offset) + edit.text + text.slice(edit.offset), site.source.text);
}

describe("a call's snippet", () => {
  it('has a tab stop for each gap', () => assert.equal(snippet(method), '${1:text}.repeat(${2:n})$0'));

  it("puts the selection where the query's first input goes", () => {
    const parts = ['f(', { name: 'n', input: 1 }, ', ', { name: 'text', input: 0 }, ')'];
    assert.equal(snippet(parts, 'a + b'), 'f(${1:n}, a + b)$0');
  });

  it('keeps a selection that it has no gap for', () => assert.equal(snippet(['f()'], 'a'), 'a f()$0'));

  it('adds parentheses only where an expression would come apart', () => {
    const isWrapped = (selected: string) => !snippet(method, selected).startsWith(`${selected}.`);
    const whole = ['a', 'self.a.b(1 + 2)?', 'a[0]', '"a + b"', 'vec![1]', 'a.parse::<Vec<u8>>()', 'a.await', '(a + b)'];
    const compound = ['a + b', '&a', '*a', '-1', '!a', 'a as u8', '0..n', '|a| a', 'if a { b } else { c }', 'A { b }'];
    assert.deepEqual(whole.filter(isWrapped), []);
    assert.deepEqual(compound.filter(isWrapped), compound);
  });

  it('keeps snippet syntax in the selection as text', () => {
    assert.equal(snippet(method, '"${1}\\n"'), '"\\${1\\}\\\\n".repeat(${1:n})$0');
  });

  it('keeps snippet syntax in a name or in code as text', () => {
    const parts = ['unsafe { $CLIPBOARD\\', { name: '}${1:x' }, ' }'];
    assert.equal(snippet(parts), 'unsafe { \\$CLIPBOARD\\\\${1:\\}\\${1:x} \\}$0');
  });
});

describe("a call's use lines", () => {
  const cases = [
    ['start a file', 'fn f() { ‸ }', 'use a::g;\n\nfn f() { g() }'],
    [
      'follow inner docs and attributes',
      '//! D\n#![no_std]\n\n/// F\nfn f() { ‸ }',
      '//! D\n#![no_std]\n\nuse a::g;\n\n/// F\nfn f() { g() }',
    ],
    [
      "follow a licence, but not an item's comment",
      '// L\n\n// F\nfn f() { ‸ }',
      '// L\n\nuse a::g;\n\n// F\nfn f() { g() }',
    ],
    [
      'go in order among those of their crate',
      'use a::b; // B\nuse a::z;\nuse c::d;\n‸',
      'use a::b; // B\nuse a::g;\nuse a::z;\nuse c::d;\ng()',
    ],
    ['go before later ones', 'use c::d;\n‸', 'use a::g;\nuse c::d;\ng()'],
    ['leave an attribute with its statement', '#[cfg(x)]\nuse c::d;\n‸', '#[cfg(x)]\nuse c::d;\nuse a::g;\ng()'],
    [
      'go in the inline module',
      'use a::g;\nmod m {\n    fn f() { ‸ }\n}',
      'use a::g;\nmod m {\n    use a::g;\n\n    fn f() { g() }\n}',
    ],
    ['are not repeated', 'use a::{b, g};\n‸', 'use a::{b, g};\ng()'],
    ['are not added under a glob', 'use a::*;\n‸', 'use a::*;\ng()'],
    ['give way to a full path where the name is imported', 'use b::g;\n‸', 'use b::g;\na::g()'],
    ['give way to a full path where the name is defined', 'fn g() { ‸ }', 'fn g() { a::g() }'],
  ];
  for (const [title, before, after] of cases) it(title, () => assert.equal(inserted(before, 'g()', 'a::g'), after));

  it("leave out the module's own items", () => {
    assert.equal(inserted('fn g() { ‸ }', 'g()', 'crate::till::g'), 'fn g() { g() }');
  });

  it("do not hide the prelude's Result", () => {
    assert.equal(inserted('‸', 'a.b::<Result<u8>>()', 'std::io::Result'), 'a.b::<std::io::Result<u8>>()');
  });

  it('import a trait without a name where that is taken', () => {
    const after = 'use std::fmt::Write;\nuse std::io::Write as _;\na.flush()';
    assert.equal(inserted('use std::fmt::Write;\n‸', 'a.flush()', 'std::io::Write'), after);
    assert.equal(inserted(after.replace('a.flush()', '‸'), 'a.flush()', 'std::io::Write'), after);
  });
});

describe('what a call wraps', () => {
  const cases = [
    ['let a = ‸;', ''],
    ['f(te‸xt)', 'text'],
    ['1 + self.items[0].get(1)?.name‸ + 2', 'self.items[0].get(1)?.name'],
    ['return ‸Path::new("a").parent()', 'Path::new("a")'],
    ['0..‸count', 'count'],
    ['‸vec![1]', 'vec![1]'],
    ['f(std::vec![1].le‸n())', 'std::vec![1].len()'],
    ['f(text.par‸se::<u8>())', 'text.parse::<u8>()'],
    ['f(a.collect::<Vec<_>>().le‸n())', 'a.collect::<Vec<_>>().len()'],
    ['f(V‸ec::<u8>::new())', 'Vec::<u8>::new()'],
    ['f(Vec::<u8>::n‸ew())', 'Vec::<u8>::new()'],
    ['f(<[u8]>::l‸en(a))', '<[u8]>::len(a)'],
    ['a < b && c > (d).l‸en()', '(d).len()'],
    ['!(a).i‸s_empty()', '(a).is_empty()'],
    ['te‸xt::<', 'text'],
    ['f(a::Point { x }.l‸en())', 'a::Point { x }.len()'],
    ['let n = unsafe { f() }.l‸en();', 'unsafe { f() }.len()'],
    ['let n = match a.b { _ => c }.l‸en();', 'match a.b { _ => c }.len()'],
    ['// te‸xt', ''],
  ];
  for (const [code, expected] of cases) {
    it(`at ${code} is ${expected || 'nothing'}`, () => {
      const { source, offset } = marked(code);
      const { start, end } = wrappedRange(source, { start: offset, end: offset });
      assert.equal(source.text.slice(start, end), expected);
    });
  }

  it('is a selected line without its indent and semicolon', () => {
    assert.deepEqual(wrappedRange(marked('  a + b;\n').source, { start: 0, end: 9 }), { start: 2, end: 7 });
  });
});
