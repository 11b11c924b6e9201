// The shapes that published libraries have: aliases of large generic types, traits for arguments, and data formats.
import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const KIT = `
pub struct Fixed<const N: usize>; pub struct Grid<T, Rows>(T, Rows);
pub type Pair<T> = Grid<T, Fixed<2>>; pub type Bytes3 = Grid<u8, Fixed<3>>;
impl<T> Grid<T, Fixed<2>> { pub fn new(_: T, _: T) -> Self { todo!() } }
impl<T> Grid<T, Fixed<3>> { pub fn new(_: T, _: T, _: T) -> Self { todo!() } }

pub struct Database; pub struct Changed; pub struct Record;
pub trait Params {} impl Params for () {} impl Params for (i64,) {}
impl Database { pub fn run<P: Params>(&self, _: &str, _: P) -> Changed { Changed } }
pub trait FromColumn {} impl FromColumn for i64 {}
impl Record { pub fn get<T: FromColumn>(&self, _: usize) -> Option<T> { None } }

pub trait Failure {} #[derive(Debug)] pub struct Failed; impl Failure for Failed {} pub struct Token;
pub fn digit1<E: Failure>(_: &str) -> Result<Token, E> { todo!() }
pub fn alpha1<E: Failure>(_: &str) -> Result<Token, E> { todo!() }

pub struct Link; impl Link { pub fn as_str(&self) -> &str { "" } pub fn port(&self) -> Option<u16> { None } }
pub struct Reply; impl Reply { pub fn link(&self) -> &Link { &Link } }
pub fn scramble<T: AsRef<[u8]>>(_: T) -> String { String::new() }
pub struct Tally; pub fn tally(_: &[u32]) -> Tally { Tally } impl Tally { pub fn sum(&self) -> u32 { 0 } }

pub struct Note; #[derive(Default)] pub struct Draft(());
impl Draft { pub fn note(self, _: Note) -> Self { self } }
pub struct Sending; impl Sending { pub fn is_done(&self) -> bool { false } }
impl std::future::Future for Sending {
  type Output = Option<()>;
  fn poll(self: std::pin::Pin<&mut Self>, _: &mut std::task::Context) -> std::task::Poll<Option<()>> { todo!() }
}
pub struct Outbox; impl Outbox { pub fn send(&self, _: Note) -> Sending { Sending } }
pub struct Shelf; impl Shelf { pub fn take(&mut self) -> Note { Note } pub fn peek(&self) -> Note { Note } }
pub struct Guard; impl std::ops::Deref for Guard { type Target = Shelf; fn deref(&self) -> &Shelf { &Shelf } }
impl std::ops::DerefMut for Guard { fn deref_mut(&mut self) -> &mut Shelf { todo!() } }
pub struct Cupboard; impl Cupboard { pub fn open(&self) -> Guard { Guard } }
pub struct State { pub notes: std::sync::Arc<Vec<Note>> }

pub struct Page; pub trait IntoPage { fn into_page(self) -> Page; }
pub struct Packed<T>(pub T); impl<T: model::Encode> IntoPage for Packed<T> { fn into_page(self) -> Page { Page } }
pub struct Timed<T>(T); impl<T> Timed<T> { pub fn into_inner(self) -> T { self.0 } }
pub struct Limit; pub fn timed<T>(_: Limit, value: T) -> Timed<T> { Timed(value) }
pub struct Settings { pub name: String, pub route: Route }
pub struct Route; impl Route {
  pub fn as_str(&self) -> &str { "" } pub fn port(&self) -> u16 { 0 }
  pub fn segments(&self) -> std::str::Split<'_, char> { todo!() }
}
pub struct Args(()); impl Args { pub fn lookup<T: std::any::Any>(&self, _: &str) -> Option<T> { None } }
pub struct Pile; impl Pile { pub fn with_capacity(n: usize) -> Pile { Pile } }

pub struct Post(()); impl Post {
  pub fn form<T: model::Encode + ?Sized>(self, _: &T) -> Post { self } pub fn body(self, _: &[u8]) -> Post { self }
}
pub trait Feed { fn feed(&mut self, _: u8); } pub trait Eat { fn feed(&mut self, _: u8); } pub struct Mouth(());
impl Feed for Mouth { fn feed(&mut self, _: u8) {} } impl Eat for Mouth { fn feed(&mut self, _: u8) {} }
pub struct Pattern(()); impl Pattern { pub fn as_str(&self) -> &str { "" } pub fn is_match(&self, _: &str) -> bool { true } }

pub struct Lock<T: ?Sized>(T); impl<T: ?Sized> Lock<T> { pub fn new(value: T) -> Self where T: Sized { Lock(value) } }

pub struct Tree; impl model::Decode for Tree {}
pub fn decode<T: model::Decode>(_: &str) -> Result<T, Failed> { todo!() }
pub fn wrap<T: model::Encode + ?Sized>(_: &T) -> Tree { Tree }
pub fn read_text(_: &str) -> Tree { Tree } pub fn read_bytes(_: &[u8]) -> Tree { Tree }`;
const MODEL =
  'pub trait Decode {} impl<T: Decode> Decode for Option<T> {} pub trait Encode {} impl Encode for str {} impl Encode for [u8] {} impl Encode for bool {}';
const APP = 'pub struct User; impl model::Encode for User {} pub fn show(_: kit::Packed<User>) {}';

describe('libraries', () => {
  const fixture = Fixture.use([
    { name: 'model', code: MODEL, scope: 'dependency' },
    { name: 'kit', code: KIT, scope: 'dependency' },
    { name: 'app', code: APP },
  ]);
  // Each case is the inputs, the result, the first row, and perhaps words.
  const FIRST_ROWS = [
    [['f32', 'f32'], 'Pair<f32>', 'Pair::<f32>::new(a0, a1)'],
    [['u8', 'u8', 'u8'], 'Bytes3', 'Bytes3::new(a0, a1, a2)'],
    [['&Database', '&str'], 'Changed', 'a0.run(a1, ())'],
    [['&Record', 'usize'], 'i64', 'a0.get::<i64>(a1).unwrap()'],
    [['&str'], 'Result<Token, Failed>', 'kit::digit1(a0)', 'digits'],
    [['&Link'], 'u16', 'a0.port().unwrap()'],
    [['&[u8]'], 'String', 'kit::scramble(a0)', 'scramble'],
    [['Note'], 'Draft', 'Draft::default().note(a0)'],
    [['&bool'], 'Tree', 'kit::wrap(a0)'],
    [['&str'], 'Option<Tree>', 'kit::decode::<Tree>(a0).ok()', 'decode'],
    [['String'], 'std::sync::Arc<Lock<String>>', 'Arc::new(Lock::new(a0))'],
    [['app::User'], 'Page', 'Packed(a0).into_page()'],
  ];
  const firstRow = ([inputs, output, , words]) =>
    fixture.search(`${inputs.join(', ')} -> ${output}${words ? ` // ${words}` : ''}`).results[0];

  for (const each of FIRST_ROWS) it(`answer with ${each[2]}`, () => assert.equal(firstRow(each).call, each[2]));

  it('get answers that compile', () => {
    const source = (each, at) => {
      const { call, imports } = firstRow(each);
      const parameters = each[0].map((type, n) => `a${n}: ${type}`).join(', ');
      const uses = imports.map((path) => `use ${path};`).join(' ');
      return `mod case${at} { use kit::*; ${uses} fn check(${parameters}) -> ${each[1]} { ${call} } }`;
    };
    assert.deepEqual(fixture.errorsIn(FIRST_ROWS.map(source).join('\n')), []);
  });

  it("do not have a part's text made into something else", () =>
    assert.deepEqual(fixture.code('&Reply -> Vec<u8>'), []));

  const UNWANTED = [
    ['ask nothing of a future that never ran', '&Outbox, Note -> bool', /is_done/, 'a0.send(a1).await.is_some()'],
    ["do not measure a field's pointer for its content", '&State -> usize', /_count/, 'a0.notes.len()'],
    [
      'do not take one word for a count of pointers',
      '&State -> usize // count notes',
      /(strong|weak)_/,
      'a0.notes.iter().count()',
    ],
    ['do not parse one field where another has the number', '&Settings -> u16', /parse/, 'a0.route.port()'],
    ["do not make a value's text a list's one element", '&Route -> Vec<&str>', /vec!/, 'a0.segments().collect()'],
    ['do not open what they have just wrapped', 'Limit, Note -> Note', /into_inner/, undefined],
    [
      'do not compare their text with a path',
      '&kit::Pattern, &Path -> bool',
      /==|!=/,
      'a0.is_match(&a1.to_string_lossy())',
    ],
    ['do not change what was only lent', '&Cupboard -> Note', /take/, 'a0.open().peek()'],
  ];
  for (const [title, query, unwanted, first] of UNWANTED) {
    it(title, () => {
      const found = fixture.code(query);
      assert.deepEqual([found[0], found.filter((code) => unwanted.test(code))], [first, []]);
    });
  }

  it("know a capacity by its function's name", () =>
    assert.ok('size or message' in fixture.search('usize -> Pile', { explain: true }).results[0].features));

  it('send bytes as they are before they encode them', () => {
    const [first, ...others] = fixture.search('Post, &[u8] -> Post').results;
    assert.equal(first.call, 'a0.body(a1)');
    assert.ok(others.every(({ confidence = 0 }) => confidence < first.confidence / 20));
  });

  it("have one row for two traits' methods of one name", () => {
    assert.deepEqual(fixture.code('Mouth, u8 -> () // feed'), ['a0.feed(a1)']);
  });

  it('do not list a lookup of any type in a value that the query lacks', () => {
    const paths = (query) => fixture.search(query).results.map(({ path }) => path);
    assert.ok(paths('&kit::Args, &str -> Option<Pile>').includes('kit::Args::lookup'));
    assert.ok(!paths('&str -> Option<Pile>').includes('kit::Args::lookup'));
  });

  it("do not decode a path's own text", () => {
    const decodes = (type) => fixture.code(`${type} -> Tree // decode`).some((code) => /decode.*\(&?a0/.test(code));
    assert.deepEqual([decodes('String'), decodes('&Path')], [true, false]);
  });

  it('read text and bytes before they encode them', () => {
    for (const query of ['&str -> Tree', '&[u8] -> Tree']) {
      const [first, ...others] = fixture.search(query).results;
      assert.match(first.call, /read_/);
      assert.ok(others.every(({ confidence = 0 }) => confidence < first.confidence / 20));
    }
  });

  it('come after std where nothing in the query points to them', () => {
    assert.match(fixture.code('&[u8] -> String')[0], /from_utf8/);
    assert.ok(!fixture.code('&[u32] -> u32', { limit: 3 }).some((code) => code.includes('tally')));
  });
});
