// Each step of the expression search, on a crate of our own where it can, and every expression given to rustc.
import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const UNITS = `
pub struct Twice<T>(T); pub struct One; pub type Four = Twice<Twice<One>>;
pub struct Gauge; impl Gauge { pub fn reading(&self) -> [i8; 2] { [0; 2] } }`;

const SHOP = `
use std::{future::{Future, IntoFuture, Ready}, marker::PhantomData};
#[derive(Clone)] pub struct Order { pub lines: Vec<Line> }
#[derive(Clone)] pub struct Line; #[derive(PartialEq)] pub struct Sku; pub struct Label; pub struct Stamp; pub struct Basket;
#[derive(Debug)] pub struct Fault; pub struct Invoice; pub struct Parcel; pub struct Plain;
pub struct Wrapped(pub Parcel); pub struct Sealed(Parcel);
#[derive(Clone, Copy)] pub enum Size { Small, Large }
impl Line { pub fn sku(&self) -> Sku { Sku } pub fn label(&self) -> Option<Label> { None } pub fn has(&self, _: &Sku) -> bool { true } }
impl Label { pub fn stamp(self) -> Result<Stamp, Fault> { Ok(Stamp) } }
impl Order { pub fn first_line(&self) -> &Line { &self.lines[0] } }
impl Basket { pub fn put(&mut self, _: Sku) {} pub fn swap(&mut self, _: Label) -> Stamp { Stamp } }
pub fn invoice(_: Stamp, _: &Basket) -> Invoice { Invoice }

pub struct Van; impl Van { pub fn gauge(&self) -> units::Gauge { units::Gauge } } pub struct VanBuilder;
impl VanBuilder {
  pub fn new() -> Self { VanBuilder }
  pub fn load(self, _: Parcel) -> Self { self }
  pub fn build(self) -> Result<Van, Fault> { Ok(Van) }
}
pub trait Codec { fn pack(&self, _: &Invoice) -> Plain { Plain } }
pub struct Zip(()); impl Codec for Zip {} pub const ZIP: Zip = Zip(());
pub struct Metric; pub struct Weight<U>(PhantomData<U>);
impl Parcel { pub fn weigh<U>(&self, _: &U) -> Weight<U> { Weight(PhantomData) } }

pub struct Post; pub struct Sending; pub struct Receipt;
impl Post { pub fn send(self) -> Sending { Sending } }
impl IntoFuture for Sending { type Output = Receipt; type IntoFuture = Ready<Receipt>; fn into_future(self) -> Ready<Receipt> { todo!() } }
pub async fn track(_: Receipt) -> Result<Parcel, Fault> { Ok(Parcel) }

pub struct Text(String); pub struct Word<'a>(&'a str); pub struct Page;
impl Page { pub fn text(&self) -> Text { todo!() } }
impl Text { pub fn word(&self) -> Word<'_> { todo!() } }
impl<'a> Word<'a> { pub fn ink(&self) -> &'a Ink { todo!() } }
pub struct Ink;
impl Basket { pub fn note<N: std::fmt::Display + 'static>(&self, _: N) -> Ink { Ink } }
pub fn title(_: std::borrow::Cow<'static, str>) -> Page { Page }

pub trait Summer { type Width: Length; fn checksum(_: &[u8]) -> Sum<Self::Width> { todo!() } }
pub trait Length { type Bytes; } impl Length for units::Four { type Bytes = [u8; 4]; }
pub struct Sum<W: Length>(W::Bytes); impl<W: Length<Bytes = [u8; N]>, const N: usize> From<Sum<W>> for [u8; N] { fn from(sum: Sum<W>) -> Self { sum.0 } }
pub struct Summing<W>(W); impl<W: Length> Summer for Summing<W> { type Width = W; } pub type Crc = Summing<units::Four>;

pub trait Store { type Cell; } pub struct Owned<A>(A); impl<A> Store for Owned<A> { type Cell = A; }
pub struct Grid<S: Store, A = <S as Store>::Cell>(S, A); pub type Table<A> = Grid<Owned<A>>;
pub struct Row<A>(A); impl<A, S: Store<Cell = A>> Grid<S, A> { pub fn row(&self, _: usize) -> Row<A> { todo!() } }
`;

const PRELUDE = 'use shop::*; use std::{collections::*, path::*, sync::*, time::*, ffi::*};';

describe('expressions', () => {
  const fixture = Fixture.use([
    { name: 'units', code: UNITS, scope: 'transitive' },
    { name: 'shop', code: SHOP },
  ]);
  const promised = [];

  /** Each case is a query, and an expression that must be among its first `top` rows. */
  function finds(top, cases, params = {}) {
    for (const [query, code] of cases) {
      it(`${query}  is  ${code}`, () => {
        const rows = fixture.search(query, params).results.slice(0, top);
        const all = rows.flatMap((row) => [row, ...(row.spellings ?? [])]);
        const found = all.find((each) => (each.call ?? each.code) === code);
        assert.ok(found, all.map((each) => each.call ?? each.code ?? each.path).join('  |  '));
        if (found.call && !params.context) promised.push({ query, ...found });
      });
    }
  }

  /** Each case is a query, and a pattern that none of its expressions may have. */
  function avoids(cases, params = {}) {
    for (const [query, pattern] of cases) {
      it(`${query}  is never  ${pattern}`, () =>
        assert.deepEqual(
          fixture.code(query, params).filter((code) => pattern.test(code)),
          [],
        ));
    }
  }

  describe('by calls', () => {
    finds(1, [
      ['&Order -> Sku', 'a0.first_line().sku()'],
      ['&Basket, Label -> Invoice', 'shop::invoice(a1.stamp().unwrap(), a0)'],
      ['&Van -> [i8; 2]', 'a0.gauge().reading()'],
      ['Parcel -> Wrapped', 'Wrapped(a0)'],
      ['&Table<u8>, usize -> Row<u8>', 'a0.row(a1)'],
      ['&[u8] -> [u8; 4] // Crc', 'Crc::checksum(a0).into()'],
      ['u8 -> Arc<Mutex<u8>>', 'Arc::new(Mutex::new(a0))'],
      ['&HashMap<String, u32> -> Vec<String>', 'a0.keys().cloned().collect()'],
      ['&mut HashMap<String, String>, &str, &str -> Option<String>', 'a0.insert(a1.to_owned(), a2.to_owned())'],
      ['Arc<str> -> String', 'a0.to_string()'],
      ['Vec<String>, Vec<u8> -> HashMap<String, u8>', 'a0.into_iter().zip(a1).collect()'],
      ['&str -> std::iter::Peekable<std::str::Chars>', 'a0.chars().peekable()'],
    ]);
    finds(3, [
      ['&Path -> String', 'a0.display().to_string()'],
      ['&Path, &Path -> std::io::Result<()>', 'fs::rename(a0, a1)'],
      ['&str, &str -> PathBuf', 'Path::new(a0).join(a1)'],
      ['std::rc::Rc<std::cell::RefCell<String>> -> String', 'a0.borrow().to_string()'],
      ['show:doubtful &Path, &Path -> Option<&Path> // relative', 'a0.strip_prefix(a1).ok()'],
      ['&str, usize -> char', 'a0.chars().nth(a1).unwrap()'],
    ]);
    avoids([['Parcel -> Sealed', /Sealed\(/]]);
  });

  describe('by choosing a result type', () => {
    finds(1, [
      ['&str -> Vec<char>', 'a0.chars().collect()'],
      ['&[char] -> String', 'a0.iter().collect()'],
      ['&str -> Option<i64>', 'a0.parse::<i64>().ok()'],
      ['&Vec<i32>, &str -> String', 'a0.iter().map(i32::to_string).collect::<Vec<_>>().join(a1)'],
    ]);
    finds(10, [['&[u8] -> u32', 'u32::from_le_bytes(a0.try_into().unwrap())']]);
  });

  describe('out of an Option or a Result', () => {
    finds(1, [
      ['String -> std::io::Result<String>', 'Ok(a0)'],
      ['parse String -> i32', 'a0.parse::<i32>().unwrap()'],
      ['String -> i32', 'a0.parse::<i32>().unwrap()'],
      ['&Line -> Stamp', 'a0.label().unwrap().stamp().unwrap()'],
      ['Arc<Mutex<T>> -> T', 'Arc::into_inner(a0).unwrap().into_inner().unwrap()'],
    ]);
    finds(1, [['&Line -> Stamp', 'a0.label().unwrap().stamp()?']], { context: { returns: 'Result<(), Fault>' } });
    finds(1, [['&Line -> Stamp', 'a0.label()?.stamp().unwrap()']], { context: { returns: 'Option<u8>' } });
    avoids([['Label -> Stamp', /\?/]], { context: { returns: 'Result<(), std::fmt::Error>' } });
  });

  describe('with a function argument', () => {
    finds(1, [
      ['&[String] -> Vec<&str>', 'a0.iter().map(String::as_str).collect()'],
      ['&str, char -> Vec<String>', 'a0.split(a1).map(str::to_string).collect()'],
      ['&[u8], usize -> Vec<Vec<u8>> // chunks', 'a0.chunks(a1).map(|x| x.to_vec()).collect()'],
      ['Option<&Line> -> Option<Label>', 'a0.and_then(Line::label)'],
      ['Option<(Sku, Label)> -> Option<Sku>', 'a0.map(|(x, _)| x)'],
      ['Option<Line> -> Option<Sku>', 'a0.map(|x| x.sku())'],
      ['&[T], &T -> Option<usize> where T: PartialEq', 'a0.iter().position(|x| x == a1)'],
      ['&mut Vec<f64> -> () // sort', 'a0.sort_by(f64::total_cmp)'],
      ['&str, char -> Result<Vec<u32>, std::num::ParseIntError>', 'a0.split(a1).map(str::parse::<u32>).collect()'],
    ]);
    it('follow a word through several steps', () =>
      assert.match(fixture.code('&Path -> Option<String> // extension')[0], /^a0\.extension\(\)/));
    finds(2, [['[i32; 3] -> [f64; 3]', 'a0.map(f64::from)']]);
    finds(2, [
      ['&str -> Vec<i32> // whitespace', 'a0.split_whitespace().map(|x| x.parse::<i32>().unwrap()).collect()'],
    ]);
    finds(1, [['&[Line], &Sku -> Option<usize>', 'a0.iter().position(|y| y.has(a1))']], {
      inputs: [{}, { name: 'x' }],
    });
  });

  describe('with an argument made from nothing', () => {
    finds(1, [
      ['Parcel -> Van', 'VanBuilder::new().load(a0).build().unwrap()'],
      ['&Invoice -> Plain', 'shop::ZIP.pack(a0)'],
      ['&Parcel -> Weight<Metric>', 'a0.weigh(&Metric)'],
      ['Duration -> Instant', 'Instant::now() + a0'],
    ]);
    finds(2, [['&mut Vec<Sku> -> std::vec::Drain<Sku>', 'a0.drain(..)']]);
  });

  describe('by the language', () => {
    finds(1, [
      ['usize -> f64', 'a0 as f64'],
      ['&Size -> u8', '*a0 as u8'],
      ['Box<Parcel> -> Parcel', '*a0'],
      ['u64, u64 -> f64 // divide', 'a0 as f64 / a1 as f64'],
      ['Option<Option<u8>> -> Option<u8>', 'a0.flatten()'],
      ['&Arc<Mutex<Vec<String>>>, String -> ()', 'a0.lock().unwrap().push(a1)'],
      ['&RwLock<HashMap<u8, u8>>, u8, u8 -> ()', '{ a0.write().unwrap().insert(a1, a2); }'],
      ['&RwLock<HashMap<String, String>>, &str -> Option<String>', 'a0.read().unwrap().get(a1).cloned()'],
      ['Zip -> Box<dyn Codec + Send>', 'Box::new(a0)'],
      ['Arc<Zip> -> Arc<dyn Codec>', 'a0 as Arc<dyn Codec>'],
      ['&str, u16 -> std::net::SocketAddr', 'SocketAddr::new(a0.parse::<IpAddr>().unwrap(), a1)'],
      ['Sku, Label -> (Label, Sku)', '(a1, a0)'],
      ['Post -> Receipt', 'a0.send().await'],
      ['Receipt -> Parcel', 'shop::track(a0).await.unwrap()'],
      ['&[Line], usize -> Sku', 'a0[a1].sku()'],
    ]);
    finds(5, [
      ['&str, usize -> &str', '&a0[..a1]'],
      ['&[u8], usize -> Vec<u8>', 'a0[..a1].to_vec()'],
      ['&Vec<String>, usize -> &str', 'a0[a1].as_str()'],
      ['Vec<u8>, Vec<u8> -> Vec<u8> // concatenate', '[a0, a1].concat()'],
    ]);
    finds(5, [
      ['u16 -> u32', 'a0 as u32'],
      ['&Path -> &OsStr', 'a0.file_name().unwrap()'],
    ]);
    finds(10, [['i64, i64 -> f64', '(a0 - a1) as f64']]);
    avoids([['Post -> Receipt', /await/]], { context: { async: false } });
  });

  describe('by format!', () => {
    finds(1, [
      ['u8 -> String // hex', 'format!("{a0:x}")'],
      ['&[u8] -> String // hex', 'a0.iter().map(|x| format!("{x:02x}")).collect()'],
      ['f64, usize -> String', 'format!("{:.*}", a1, a0)'],
      ['f64, usize -> String // decimals', 'format!("{:.*}", a1, a0)'],
      ['Fault -> String', 'format!("{a0:?}")'],
    ]);
    finds(3, [['char, u8 -> String', 'format!("{a0}{a1}")']]);
    avoids([['Basket -> String', /format/]]);
  });

  describe('by changing a value', () => {
    finds(1, [
      ['Vec<u8> -> Vec<u8> // sort', '{ a0.sort(); a0 }'],
      ['Basket, Sku -> Basket', '{ a0.put(a1); a0 }'],
      ['&mut Basket, Label -> ()', '{ a0.swap(a1); }'],
    ]);
  });

  describe('with a gap', () => {
    finds(1, [['&Vec<u8> -> bool // all', 'a0.iter().all(|x| …)']]);

    it('is partial, has no call, and inserts with a hole that is no input', () => {
      const { match, call, insertion } = fixture.search('&Vec<u8> -> bool // all', { rich: true }).results[0];
      assert.deepEqual([match, call], ['partial', null]);
      assert.deepEqual(insertion.parts.slice(1), ['.iter().all(|x| ', { name: 'body' }, ')']);
    });
  });

  describe('and lifetimes', () => {
    finds(1, [
      ["String -> &'static str", 'a0.leak()'],
      ['&mut Vec<&str>, &str -> ()', 'a0.push(a1)'],
      ['&Text -> &Ink', 'a0.word().ink()'],
      ["&'static str -> Page", 'shop::title(Cow::from(a0))'],
    ]);
    avoids([
      ["String -> &'static str", /as_str|trim/],
      ['&Basket, &str -> Ink', /note\(a1\)/],
      ['&Page -> &Ink', /ink/],
      ['u32 -> &str', /to_string\(\)\.as_str/],
      ['&mut Vec<&str>, String -> ()', /push\((&a1|a1\.as_str)/],
      ["&mut Vec<&'static str>, &str -> ()", /push\(a1\)/],
      ['&str -> Page', /title\(Cow::(from|Borrowed)\(a0\)\)/],
      ['Vec<String> -> Vec<&str>', /into_iter/],
    ]);
  });

  describe("and the user's variables", () => {
    avoids([['String -> Vec<u8>', /^a0\.into|from\(a0\)/]], { inputs: [{ keep: true }] });
    finds(3, [['String -> Vec<u8>', 'a0.as_bytes().to_vec()']], { inputs: [{ keep: true }] });
    finds(1, [['String -> String', 'a0.clone()']], { inputs: [{ keep: true }] });
    avoids([['Vec<Sku> -> Option<Sku>', /pop/]], { inputs: [{ immutable: true }] });

    it('need not all be used where they are optional', () => {
      const inputs = [{ optional: true }, { optional: true }, { optional: true }];
      assert.equal(fixture.code('bool, &Order, Post -> Sku', { inputs })[0], 'a1.first_line().sku()');
      assert.equal(fixture.code('bool, Sku, Post -> Sku', { inputs })[0], 'a1');
    });
  });

  describe('that make no sense', () => {
    avoids([
      ['&[i32] -> Vec<Vec<i32>>', /with_capacity/],
      ['*const c_char -> String', /is_null/],
      ['&Path -> String', /lowercase|uppercase/],
      ['u32, u32 -> usize', /\[a0, a1\]/],
      ['Basket -> usize', /size_of|repeat/],
      ['Basket -> String', /type_name/],
      ['impl Iterator<Item = String>, &str -> String', /expect/],
      ['&mut std::fs::File, &[u8] -> Result<()>', /^Err\(/],
      ['&Path -> Option<Arc<str>>', /Some\(a0\)/],
      ['std::process::Command -> String', /exec/],
      ['&[String], &str -> bool', /join/],
      ['&str, usize -> char', /repeat/],
      ['&Path, &Path -> Option<&Path>', /\[a0, a1\]/],
      ['i64 -> usize', /bytes/],
      ['&[f64] -> f64 // max', /max\(\d/],
      ['Option<Sku> -> Result<Sku, Fault>', /unwrap/],
      ['&Option<String> -> &str', /trim/],
      ['&[u8], usize -> Option<u8>', /Some\(/],
      ['f64, usize -> String // decimal places', /repeat|as f64/],
      ['u8, u16 -> String', /format/],
      ['Box<dyn std::any::Any> -> Option<String>', /Vec<u8>/],
      ['&[&str] -> Option<&str>', /to_vec/],
      ['&BTreeSet<u32> -> Option<u32>', /clone\(\)|\*x/],
      ['&Path, &Path -> &Path', /\.min\(/],
      ['u32, u32 -> Option<u32>', /Some\(a0 [-+*]/],
      ['&Vec<u8> -> u64', /as_ptr/],
      ['u64, u64 -> f64', /\.start/],
      ['&mut std::fs::File, u64 -> std::io::Result<u64> // seek', /stream_position/],
      ['&Vec<u8> -> String', /utf16/],
    ]);

    it('do not lead where pieces would be run together', () => {
      for (const query of ['&str, &str -> String', 'String, &str -> PathBuf', '&[u8] -> String'])
        assert.doesNotMatch(fixture.code(query)[0], /collect/);
    });

    it('include an incidental call when more than the usual rows are asked for', () =>
      assert.ok(fixture.code('&Path, &Path -> &Path', { limit: 200 }).includes('a0.min(a1)')));

    finds(3, [['Basket -> String // type name', 'any::type_name_of_val(&a0).to_string()']]);

    it('are left out, and the answer says that nothing converts the types', () => {
      const { results, note, suggestions } = fixture.search('Basket -> Option<Van>');
      assert.deepEqual(
        results.map(({ path }) => path),
        [],
      );
      assert.match(note, /^Nothing/);
      assert.ok(suggestions.length > 0);
    });
  });

  describe('as results', () => {
    it('list their items in the order they run, each with its place in the code', () => {
      const { match, path, code, steps } = fixture.search('&[String] -> Vec<&str>').results[0];
      assert.deepEqual([match, path], ['chain', 'std::iter::Iterator::collect']);
      assert.deepEqual(
        steps.map(({ range }) => code.slice(range.start, range.end)),
        ['iter', 'as_str', 'map', 'collect'],
      );
    });

    it('name the type concerned where they have no item', () => {
      const { match, path, steps } = fixture.search('usize -> f64').results[0];
      assert.deepEqual([match, path, steps], ['adapted', 'f64', undefined]);
    });

    it('give the code with the bounds that it needs, but no call', () => {
      const { call, code, needs } = fixture.search('&[T] -> Vec<T>').results[0];
      assert.deepEqual([call, code, needs], [null, 'a0.to_vec()', ['T: Clone']]);
    });

    it('fold the spellings of an idea, and keep other ideas apart', () => {
      const rows = fixture.search('Vec<Sku> -> LinkedList<Sku>').results.filter(({ call }) => call);
      const spellings = rows.map(({ call, spellings = [] }) => [call, ...spellings.map((each) => each.call)].sort());
      assert.deepEqual(spellings, [['LinkedList::from_iter(a0)', 'a0.into_iter().collect()']]);
      const calls = fixture.search('[u8; 4] -> u32').results.map(({ call }) => call);
      assert.ok(calls.includes('u32::from_le_bytes(a0)') && calls.includes('u32::from_be_bytes(a0)'));
    });

    it("fold std's functions of one name", () => {
      const rows = fixture.search('u64, u64 -> u64').results.filter(({ call }) => /\bmax\(/.test(call));
      assert.deepEqual([rows[0].call, rows[0].spellings[0].call].sort(), ['a0.max(a1)', 'cmp::max(a0, a1)']);
      assert.equal(rows.length, 1);
    });

    it('leave out the unlikely expressions if the request says so', () => {
      const has = (params) => fixture.code('SystemTime -> u64', params).includes('a0.elapsed().unwrap().as_secs()');
      assert.deepEqual([has({}), has({ leastConfidence: 0.5 })], [true, false]);
    });

    const snippet = (query, params = {}) => {
      const { parts } = fixture.search(query, { rich: true, ...params }).results[0].insertion;
      return parts.map((part) => (typeof part === 'string' ? part : `$${part.input}`)).join('');
    };

    it('insert with each input once, and outside any format string', () => {
      assert.equal(snippet('u8 -> String // hex'), 'format!("{:x}", $0)');
      assert.equal(snippet('Basket, Sku -> Basket'), '{ let mut value = $0; value.put($1); value }');
    });

    it('insert with a turbofish unless the place gives the type', () => {
      assert.equal(snippet('&str -> Vec<char>'), '$0.chars().collect::<Vec<_>>()');
      assert.equal(snippet('&str -> Vec<char>', { context: { typed: true } }), '$0.chars().collect()');
    });
  });

  describe('that are promised above', () =>
    it('all compile', () => {
      const source = ({ query, call, imports }, at) => {
        const [, inputs, output, bounds = ''] = /^(?:parse |show:doubtful )?(.*) -> (.*?)( where .*?)?( \/\/.*)?$/.exec(
          query,
        );
        const types = inputs.split(/, (?![^<(]*[>)])/).map((type) => type.replace(/&(?!')/g, "&'a "));
        const parameters = types.map((type, n) => `mut a${n}: ${type}`).join(', ');
        const uses = imports.map((path) => `use ${path};`).join(' ');
        return `mod case${at} { ${PRELUDE} ${uses} async fn check<'a, T>(${parameters})${bounds} { let kept: ${output} = ${call}; drop(kept); } }`;
      };
      assert.ok(promised.length > 0);
      const errors = fixture.errorsIn(promised.map(source).join('\n'));
      assert.deepEqual(
        errors.map(({ line, message }) => `${promised[line - 1].call}: ${message}`),
        [],
      );
    }));
});
