import assert from 'node:assert/strict';
import { MAX_QUERY_DEPTH, MAX_QUERY_INPUTS, MAX_QUERY_LENGTH, MAX_QUERY_TYPES } from '../../server/query/limits';
import { parseQuery } from '../../server/query/parse';
import { printQuery } from '../../server/query/print';

function reads(cases) {
  for (const [typed, plain = typed] of cases) {
    it(JSON.stringify(typed), () => {
      const query = parseQuery(typed);
      assert.deepEqual([printQuery(query), query.problem], [plain, null]);
    });
  }
}

/** In `marked`, « and » stand around the place of the fault. */
function reports(cases) {
  for (const [marked, searched, message] of cases) {
    it(marked, () => {
      const query = parseQuery(marked.replace(/[«»]/g, ''));
      const { start, end } = query.problem;
      assert.equal(`${query.text.slice(0, start)}«${query.text.slice(start, end)}»${query.text.slice(end)}`, marked);
      assert.match(query.problem.message, message);
      assert.equal(printQuery(query), searched);
    });
  }
}

describe('parseQuery', () => {
  describe("reads rustdoc's grammar", () =>
    reads([
      [''],
      [', ,', ''],
      ['std\tvec ::  Vec', 'std::vec::Vec'],
      ['Box<io Error>', 'Box<io::Error>'],
      ['Vec<>, u8', 'Vec, u8'],
      ['->, bool', '-> bool'],
      ['STRUCT:"vec"<u8>', 'struct:"vec"<u8>'],
      ['function:drop', 'fn:drop'],
      ['macro:std::vec!', 'macro:std::vec'],
      ['generic:Item -> generic:Item'],
      ['primitive:reference<keyword:mut, T>', 'primitive:reference<keyword:r#mut, T>'],
      ['primitive:&[u8], primitive:(u8)', '&[u8], primitive:u8'],
      ['u8 struct:Vec', 'u8, struct:Vec'],
      ['(,char)', '(char,)'],
      ['&&mut &[[T], ()]'],
      ['Future<Output=!>', 'Future<Output = !>'],
      ['(-> T), (T ->), (T -> U, V)', '(-> T), (T ->), (T -> (U, V))'],
      ['T, primitive:(T -> U)', 'T, fn(T) -> U'],
      ['T, trait:fn(T -> U)', 'T, Fn(T) -> U'],
      ['Option<T>, (fnonce () -> T) -> T', 'Option<T>, (FnOnce() -> T) -> T'],
      ['T, FnOnce() -> U -> U', 'T, (FnOnce() -> U) -> U'],
      ['T, AsyncFn(T) -> U', 'T, AsyncFn<T, Output = U>'],
      ['usize (T -> U)', 'usize, (T -> U)'],
    ]));

  describe('takes a lone keyword or number for a name', () => {
    for (const name of ['fn', 'impl', 'dyn', 'where', 'mut', 'async', 'pub', 'self', 'for', 'crate', 'true', '64']) {
      it(name, () => {
        const { inputs, problem } = parseQuery(name);
        assert.deepEqual([inputs.map((input) => input.segments), problem], [[[name]], null]);
      });
    }
    reads([
      ['vec as', 'vec::as'],
      ['iter for', 'iter::for'],
      ['Result::r#where', 'Result::where'],
    ]);
  });

  describe('reads Rust', () =>
    reads([
      ["impl for<'a> Fn(&'a str) -> &'a str + Send -> T", 'impl Fn(&str) -> &str + Send -> T'],
      ["-> impl Iterator<Item = u8> + use<'a, T>", '-> impl Iterator<Item = u8>'],
      ['&dyn Any + Send', '&(dyn Any + Send)'],
      ['&impl ?Sized', '&_'],
      ['T -> T where T: [const] Ord + ~const Eq,', 'T -> T where T: Ord + Eq'],
      ["I -> u8 where I::Item: Into<u8>, for<'a> &'a I: Copy, 'a: 'b", 'I -> u8 where I::Item: Into<u8>, &I: Copy'],
      ['Method -> u8 where Method: Copy'],
      ['<<I as IntoIterator>::IntoIter as Iterator>::Item'],
      ["Simd<u8, 1_6usize>, Flag<true, -1, 'x', { N * 2 }>", "Simd<u8, 16>, Flag<true, -1, 'x', { N * 2 }>"],
      ['[u8; size_of::<T>()], [u8; _]'],
      ['fn(u8) -> bool, u8 -> bool'],
      ['std::ops::FnMut(u8)', 'FnMut(u8)'],
      ['&self -> usize', '&Self -> usize'],
    ]));

  describe('reads pasted signatures', () =>
    reads([
      ['fn f(mut self, method: Method, attr: &str, struct:R)', 'fn f(Self, Method, &str, struct:R) -> ()'],
      ["fn f(self: Pin<&mut Self>, &'a mut self)", 'fn f(Pin<&mut Self>, &mut Self) -> ()'],
      ['fn f(&(a, b): &(u8, u8), Point { x, .. }: Point, _: u8)', 'fn f(&(u8, u8), Point, u8) -> ()'],
      ['pub unsafe extern "C" fn printf(format: *const i8, ...) -> i32;', 'fn printf(*const i8) -> i32'],
      ['pub(in crate::a) async fn r#try<T = u8>() -> T', 'async fn try<T>() -> T'],
      ['fn Vec::len(&self) -> usize', 'fn len(&Self) -> usize'],
      ['fn(u8) -> u8 {double}', 'u8 -> u8'],
      ['fn trim', 'fn:trim'],
      [
        [
          '```rust',
          '/// Keeps the best.',
          '#[must_use = "it is new"]',
          "pub fn best<'a, T, F>(",
          "    items: &'a [T], // not empty",
          '    /* by */ #[allow(unused)] score: F,',
          ") -> Option<&'a T>",
          'where',
          '    F: FnMut(&T) -> u32,',
          '{',
          '    items.iter().max_by_key(|item| score(item)) // @ "',
          '}',
          '```',
        ].join('\r\n'),
        'fn best<T, F>(&[T], F) -> Option<&T> where F: FnMut(&T) -> u32',
      ],
    ]));

  describe('cleans pasted text', () =>
    reads([
      ['&str\u00a0⟶\u202fString\u200b', '&str -> String'],
      ['\ufeff&str –> String', '&str -> String'],
      ['&str-->String', '&str -> String'],
      ['Vec＜u8＞，usize -> u8', 'Vec<u8>, usize -> u8'],
      ['&’a str -> Chars<‘a> ⓘ', '&str -> Chars'],
      ["'&str -> String'", '&str -> String'],
      ['"str" -> "String"'],
      ['Cafe\u0301', 'Caf\u00e9'],
      ['$crate::Error, super::super::Kind, Self::Item', 'Error, Kind, Self::Item'],
      ['Vec<{unknown}>, {float}', 'Vec<_>, f64'],
      ['crate: tokio sleep // for a while!', 'crate:tokio sleep // for a while'],
      ['// only words'],
    ]));

  describe('reports the first fault, and keeps the rest', () =>
    reports([
      ['Result«<»Vec<u8>, Error', 'Result<Vec<u8>, Error>', /^Unclosed `<`/],
      ['(Vec«<»u8), char -> u8', 'Vec<u8>, char -> u8', /^Unclosed `<`/],
      ['&«[»u8 -> String', '&[u8] -> String', /^Unclosed `\[`/],
      ['fn trim«(»text: &str', 'fn trim(&str) ->', /^Unclosed `\(`/],
      ['fn trim(text«:»', 'fn trim(_) ->', /^Expected a type after `:`$/],
      ['Vec<u8> «-»', 'Vec<u8> ->', /the arrow is `->`/],
      ['fn(u8) «-»', 'u8 ->', /the arrow is `->`/],
      ['Iterator<Item=«>»', 'Iterator<Item = _>', /^Expected a type after `=`, found `>`$/],
      ['Item«=»u8', 'Item, u8', /associated type/],
      ['Option«:»', 'Option', /paths take `::`/],
      ['struct«:»', '', /^Expected a name after `:`$/],
      ['«<»u8>', 'u8', /needs a name before it/],
      ['Vec<u8>«usize»', 'Vec<u8>, usize', /^Expected `,` after `>`/],
      ['vec«!»::new', 'macro:vec, new', /macro has no members/],
      ['«enum:vec!»', 'macro:vec', /cannot be of the kind `enum`/],
      ['«"»Result', 'Result', /^Unclosed `"`/],
      ['«"a+b"»', '"a::b"', /^Quotes must hold a name/],
      ['u8 -> «impl»', 'u8 -> _', /^Expected a trait after `impl`$/],
      ['dyn «&»', '_', /^Expected a trait, found `&`$/],
      ['T -> u8 «where»', 'T -> u8', /^Expected a bound/],
      ['T -> u8 where «T»', 'T -> u8', /^Expected `:` and a trait/],
      ['T where T: Ord «->» u8', 'T where T: Ord', /goes after the return type/],
      ['[u8«;»', '[u8; _]', /^Expected a length/],
      ['u8 -> char «crate:»', 'u8 -> char', /crate's name/],
      ['crate:a u8 «crate:b»', 'crate:a u8', /one `crate:` filter/],
      ['漢 «😀» -> u8', '漢 -> u8', /^Unexpected `😀`$/],
    ]));

  it('places each type, and the name within a path, in the text as typed', () => {
    const text = '`&mut\u00a0::std::io::Result<r#u8>` → 𝒳';
    const { inputs, outputs } = parseQuery(text);
    const path = inputs[0].target;
    const places = [inputs[0], path, path.nameRange, path.args[0], outputs[0]];
    assert.deepEqual(
      places.map(({ start, end }) => text.slice(start, end)),
      ['&mut\u00a0::std::io::Result<r#u8>', '::std::io::Result<r#u8>', 'Result', 'r#u8', '𝒳'],
    );
  });

  describe('takes a query at a limit, and refuses one past it', () => {
    const list = (count) => Array(count).fill('u8').join(', ');
    const limits = [
      ['length', MAX_QUERY_LENGTH, (count) => 'a'.repeat(count)],
      ['generics', MAX_QUERY_DEPTH, (count) => `${'Vec<'.repeat(count - 1)}u8${'>'.repeat(count - 1)}`],
      ['references', MAX_QUERY_DEPTH, (count) => `${'&'.repeat(count - 1)}u8`],
      ['closures', MAX_QUERY_DEPTH, (count) => `${'Fn() -> '.repeat(count - 1)}u8`],
      ['types', MAX_QUERY_TYPES, (count) => `(${list(count - 1)})`],
      ['inputs', MAX_QUERY_INPUTS, (count) => `fn f(${list(count)})`],
      ['outputs', MAX_QUERY_INPUTS, (count) => `u8 -> ${list(count)}`],
    ];
    for (const [what, limit, make] of limits) {
      it(what, () => {
        assert.equal(parseQuery(make(limit)).problem, null);
        const { problem, inputs } = parseQuery(make(limit + 1));
        assert.match(problem.message, new RegExp(`than ${limit} `));
        assert.deepEqual(inputs, []);
      });
    }

    it('the longest run of any bracket', () => {
      for (const piece of ['(', '[', '<', 'a<', '&', 'impl ', 'fn(', 'T: (', '[;']) {
        const { problem } = parseQuery(piece.repeat(MAX_QUERY_LENGTH / piece.length));
        assert.notEqual(problem, null, piece);
      }
    });
  });
});
