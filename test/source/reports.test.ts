import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { parseQuery } from '../../server/query/parse';
import { readSignatureQuery, readVariableType } from '../../server/source/analyzer-text';
import { isCurrent, readMismatch } from '../../server/source/reports';
import { useParser } from './marked';

function conversion(message: string) {
  const mismatch = readMismatch(message);
  return mismatch && `${mismatch.found} -> ${mismatch.expected}`;
}

describe('mismatched types', () => {
  // Recorded from rust-analyzer 1.96: its own messages, then those that it passes on from rustc.
  const cases = [
    ['expected String, found &str', '&str -> String'],
    ["expected Cow<'static, str>, found &'static str", '&str -> Cow<str>'],
    [
      'expected Vec<(String, u8), Global>, found HashMap<String, u8, RandomState, Global>',
      'HashMap<String, u8> -> Vec<(String, u8)>',
    ],
    ["expected Vec<u8, Global>, found Map<Iter<'_, u8>, {closure#31744}>", 'Map<Iter<u8>, _> -> Vec<u8>'],
    ["expected Box<dyn Error + Send + 'static, Global>, found Error", 'Error -> Box<dyn Error + Send>'],
    ['expected u8, found Vec<{unknown}, Global>', 'Vec<_> -> u8'],
    ['expected [u8; 4], found Vec<u8, Global>', 'Vec<u8> -> [u8; 4]'],
    ['expected u8, found impl Future<Output = u8>', 'impl Future<Output = u8> -> u8'],
    ['expected Result<u8, Error>, found Result<u8, Error>', null],
    ['mismatched types\nexpected `usize`, found `u32`', 'u32 -> usize'],
    ['mismatched types\nexpected `String`, found integer', '{integer} -> String'],
    ['mismatched types\nexpected `u8`, found floating-point number', '{float} -> u8'],
    ['mismatched types\nexpected `u8`, found future', 'impl Future -> u8'],
    ['mismatched types\n     expected struct `String`\nfound type parameter `T`', 'T -> String'],
    [
      'mismatched types\nexpected enum `Option<String>`\n   found enum `Option<&String>`',
      'Option<&String> -> Option<String>',
    ],
    [
      "mismatched types\nexpected struct `Vec<u8>`\n   found struct `Map<std::slice::Iter<'_, u8>, {closure@src/lib.rs:15:45: 15:48}>`",
      'Map<std::slice::Iter<u8>, _> -> Vec<u8>',
    ],
    [
      "mismatched types\nexpected struct `Box<(dyn std::error::Error + Send + 'static)>`\n   found struct `std::io::Error`\nfor more on the distinction",
      'std::io::Error -> Box<dyn std::error::Error + Send>',
    ],
    ['`if` and `else` have incompatible types\nexpected `String`, found `&str`', '&str -> String'],
    [
      'mismatched types\n`std::io::Error` and `std::fmt::Error` have similar names, but are actually distinct types',
      null,
    ],
  ] as const;
  for (const [message, expected] of cases) {
    it(`${JSON.stringify(message)} asks for ${expected ?? 'nothing'}`, () => {
      assert.equal(conversion(message), expected);
      if (expected) assert.equal(parseQuery(expected).problem, null);
    });
  }

  it("are read from this machine's rustc, in short and in full", () => {
    const input = `pub fn a(text: &str) -> String { text }
      pub fn b(items: Option<&u8>) -> Option<u8> { items }
      pub fn c(items: [u8; 3]) -> [u8; 4] { items }`;
    const cwd = mkdtempSync(`${tmpdir()}/mismatch-`);
    const { stderr } = spawnSync('rustc', ['--crate-type=lib', '--emit=metadata', '--error-format=json', '-'], {
      input,
      cwd,
      encoding: 'utf8',
    });
    rmSync(cwd, { recursive: true });
    const errors = stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ code }) => code?.code === 'E0308');
    const short = errors.map(({ message, spans }) => `${message}\n${spans.find((span) => span.is_primary).label}`);
    const expected = ['&str -> String', 'Option<&u8> -> Option<u8>', null];
    assert.deepEqual(short.map(conversion), expected);
    assert.deepEqual(
      errors.map(({ rendered }) => conversion(rendered)),
      expected,
    );
  });
});

describe("an error of rustc's", () => {
  const text = 'fn f() {\n\tlet x: String = s;\n}';
  const report = (line?: string) => ({
    ...{ source: 'rustc' as const, message: '', related: [], start: text.indexOf('s;'), end: text.indexOf(';') },
    rendered: line && `error\n --> src/lib.rs:2:18\n  |\n2 | ${line}\n  |   ^`,
  });

  it('is current while the line that it quotes is', () => {
    const lines = ['    let x: String = s;', '...: String = s;', '    let x: String = t;', '    let x: String = s'];
    assert.deepEqual(
      lines.map((line) => isCurrent(report(line), text, '')),
      [true, true, false, false],
    );
  });

  it('is otherwise current while its line is as saved', () => {
    assert.equal(isCurrent(report(), text, `${text}\n// more`), true);
    assert.equal(isCurrent(report(), text, `\n${text}`), false);
  });
});

describe("rust-analyzer's hovers", () => {
  useParser();
  const hover = (...blocks: string[]) =>
    `\n${blocks.map((code) => `\`\`\`rust\n${code}\n\`\`\``).join('\n\n')}\n\n---\n\n\`\`\`rust\nlet example: u8 = 1;\nfn example(a: u8) {}\n\`\`\``;

  it('give the type of a variable, a field or a constant', () => {
    const hovers = [
      hover('config: &mut Config'),
      hover('let mut local: Vec<String>'),
      hover("let it: Iter<'_, String>"),
      hover('let it: impl Iterator<Item = u8>'),
      hover('probe::Config', 'pub names: Vec<String, Global>'),
      hover('probe', 'const LIMIT: usize = 3'),
      hover('self: &Config'),
      hover('probe', 'fn take(_: PathBuf)'),
      hover('probe', 'pub struct Config {\n    names: Vec<String>,\n}'),
    ];
    const types = [
      '&mut Config',
      'Vec<String>',
      'Iter<String>',
      'impl Iterator<Item = u8>',
      'Vec<String>',
      'usize',
      '&Config',
    ];
    assert.deepEqual(hovers.map(readVariableType), [...types, null, null]);
  });

  it('give the signature of a function or a method', () => {
    const hovers = [
      hover('probe', 'fn take(_: PathBuf)'),
      hover('alloc::vec::Vec', 'impl<T> Vec<T, Global>\npub const fn new() -> Self'),
      hover(
        'alloc::vec::Vec',
        'impl<T, A> Vec<T, A>\npub const fn len(&self) -> usize\nwhere\n    // Bounds from impl:\n    A: Allocator,',
      ),
      hover(
        'core::iter',
        'pub trait Iterator\npub fn map<B, F>(self, f: F) -> Map<Self, F>\nwhere\n    Self: Sized,\n    F: FnMut(Self::Item) -> B,',
      ),
      hover('alloc::string::String', 'pub const fn len(&self) -> usize'),
      hover('let local: u8'),
    ];
    assert.deepEqual(hovers.map(readSignatureQuery), [
      'PathBuf -> ()',
      '-> Vec<T>',
      '&Vec<T> -> usize',
      'Iterator, F -> Map<Iterator, F> where F: FnMut(_) -> B',
      '&String -> usize',
      null,
    ]);
  });
});
