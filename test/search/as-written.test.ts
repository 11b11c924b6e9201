import assert from 'node:assert/strict';
import { Fixture, label } from './fixture';

const SHAPES = `
pub struct Cat; pub struct Dog; pub struct Fox; pub struct Pen<T>(T); pub struct Pair<A, B>(A, B);
pub fn feed(cat: &mut Cat, dog: Dog) -> Fox { todo!() }
pub fn look(cat: &Cat) -> &Dog { todo!() }
pub fn litter(cats: &[Cat]) -> [Dog; 2] { todo!() }
pub fn both(pair: (Cat, Dog)) -> (Fox,) { todo!() }
pub fn vanish(fox: Fox) -> ! { todo!() }
pub fn nothing(fox: Fox) {}
pub fn raw(at: *mut Fox) -> *const Fox { todo!() }
pub fn pair() -> Pair<Cat, Dog> { todo!() }
pub fn penned() -> Pen<Fox> { todo!() }
pub fn maybe(dog: Dog) -> Result<Option<Box<Cat>>, Fox> { todo!() }
pub fn herd(dog: Dog) -> Result<Vec<Fox>, Cat> { todo!() }
pub mod wild { pub struct Cat; pub fn tame(cat: Cat) -> u16 { 0 } }
pub enum Kind {} pub mod other { pub struct Kind; pub fn of_struct(kind: Kind) -> u16 { 0 } }
pub fn of_enum(kind: Kind) -> u16 { 0 }
pub struct Farm { pub oldest: Dog } pub const MASCOT: i8 = 0;
impl Farm { pub fn merge(self, other: Self) -> Self { other } }
`;

const VARIABLES = `
pub struct Opt<T>(T);
impl<T> Opt<T> {
  pub fn and<U>(self, other: Opt<U>) -> Opt<U> { other }
  pub fn or(self, other: Opt<T>) -> Opt<T> { other }
  pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Opt<U> { todo!() }
  pub fn keep<F>(self, f: F) -> bool where F: FnMut(T) -> bool { true }
}
pub fn by_pointer(f: fn(u8) -> u16) {}
pub fn same<T>(value: T) -> T { value }
pub fn other<T, U>(value: T) -> U { todo!() }
pub trait Show {} impl Show for () {}
pub fn takes_impl(value: impl Show) -> i64 { 0 }
pub fn takes_dyn(value: &dyn Show) -> i64 { 0 }
pub fn takes_bounded<T: Show>(value: T) -> i64 { 0 }
pub fn gives_impl(count: i64) -> impl Show {}
`;

const ASSOCIATED = `
pub trait Source { type Item; fn next(&mut self) -> Option<Self::Item>; fn size(&self) -> usize; }
pub fn total<S: Source<Item = u32>>(source: S) -> i8 { 0 }
pub fn any<S: Source>(source: S) -> i8 { 0 }
pub trait Table { type Key; type Value; }
pub fn lookup<T: Table<Key = u8, Value = char>>(table: T) -> i16 { 0 }
pub trait Lend { type Out<T>; }
pub fn lent<L: Lend<Out<u8> = bool>>(lender: L) -> i32 { 0 }
pub fn crossed<A, B>(left: (A, B), right: Option<B>) -> Vec<A> { todo!() }
`;

describe('matching as written', () => {
  const fixture = Fixture.use([
    { name: 'shapes', code: SHAPES },
    { name: 'variables', code: VARIABLES },
    { name: 'associated', code: ASSOCIATED },
  ]);

  /** Each query finds exactly these in the crate, and the default mode finds them too. */
  const check = (crate, cases) => {
    for (const [query, expected] of Object.entries(cases)) {
      it(`${query}  finds  ${expected || 'nothing'}`, () => {
        // Like rustdoc, we also list the methods of std's blanket impls on one of the crate's types.
        const own = fixture
          .search(query, { crate, asWritten: true })
          .results.filter(({ trait }) => !trait?.startsWith('std::'));
        const written = own.map(label).sort();
        assert.deepEqual(written, expected.split(' ').filter(Boolean).sort());
        const all = fixture.find(query, { crate, limit: 500 });
        assert.deepEqual(
          written.filter((each) => !all.includes(each)),
          [],
        );
      });
    }
  };

  describe('parameters', () => {
    check('shapes', {
      'Cat, Dog -> Fox': 'feed both',
      'dog, CAT -> fox': 'feed both',
      'Cat, Cat -> Fox': '',
      'Fox ->': 'vanish nothing raw',
      '-> Pen': 'penned',
    });
  });

  describe('references, slices, tuples and never', () => {
    check('shapes', {
      '&mut Cat -> Fox': 'feed',
      '&Cat -> Fox': '',
      '& -> &': 'look',
      '[Cat] -> [Dog]': 'litter',
      '[] -> []': 'litter',
      'primitive:slice<Cat> -> primitive:array<Dog>': 'litter',
      'primitive:array<Cat> ->': '',
      '(Cat, Dog) -> (Fox,)': 'both',
      '(Dog, Cat) ->': '',
      'Fox -> !': 'vanish',
      'Fox -> ()': 'nothing',
      '*mut Fox -> *const Fox': 'raw',
    });
  });

  describe('arguments and wrappers', () => {
    check('shapes', {
      '-> Pair<Cat>': 'pair',
      '-> Pair<Dog>': '',
      '-> Pair<_, Dog>': 'pair',
      '-> Pen<Fox>': 'penned',
      '-> Pen<Dog>': '',
      'Dog -> Box<Cat>': 'maybe',
      'Dog -> Result<Cat>': 'maybe',
      'Dog -> Result<Fox>': '',
      'Dog -> Vec<Fox>': 'herd',
      'Dog -> Fox': 'feed both maybe',
    });
  });

  describe('paths, kinds, Self, fields and constants', () => {
    check('shapes', {
      'wild::Cat -> u16': 'tame',
      'wild::Cat -> Fox': '',
      'Kind -> u16': 'of_enum of_struct',
      'enum:Kind -> u16': 'of_enum',
      'struct:Kind -> u16': 'of_struct',
      'Farm, Farm -> Farm': 'Farm::merge',
      'T, T -> T': '',
      'Farm -> Dog': 'Farm::oldest',
      '-> i8': 'MASCOT',
    });
  });

  describe('variables, traits and closures', () => {
    check('variables', {
      'Opt<T>, Opt<U> -> Opt<U>': 'Opt::and',
      'Opt<T>, Opt<T> -> Opt<T>': 'Opt::or',
      'T -> T': 'same',
      'generic:Left -> generic:Right': 'other',
      'Opt<T>, (T -> U) -> Opt<U>': 'Opt::map',
      'Opt<T>, (U -> T) -> Opt<U>': '',
      'FnMut(T) -> bool, Opt<T> -> bool': 'Opt::keep',
      'FnOnce(T) -> bool, Opt<T> -> bool': '',
      '(u8 -> u16) -> ()': 'by_pointer',
      'Show -> i64': 'takes_impl takes_dyn takes_bounded',
      'T -> i64': 'takes_impl takes_bounded',
      'T -> i64 where T: Clone': '',
      'i64 -> Show': 'gives_impl',
      'i64 -> T': '',
    });
  });

  describe('associated types', () => {
    check('associated', {
      'Source<Item=u32> -> i8': 'total',
      'Source<u32> -> i8': 'total',
      'Source -> i8': 'total any',
      'Source<Item=u8> -> i8': '',
      'Table<Value=char> -> i16': 'lookup',
      'Table<Key=char> -> i16': '',
      'Table<Value=char, u8> -> i16': 'lookup',
      'Lend<Out<u8>=bool> -> i32': 'lent',
      'Source<T> -> Option<T>': 'Source::next',
      'Source<T> -> Option<U>': '',
      // The first pairing that fits the tuple is the wrong one for the rest.
      'X, Option<X>, Y -> Vec<Y>': 'crossed',
    });
  });

  it('says what matched and what each variable stood for', () => {
    const { signature, highlights, bindings } = fixture.result('Opt<A>, Opt<B> -> Opt<B>', 'Opt::and');
    assert.equal(signature, 'fn and<U>(self, other: Opt<U>) -> Opt<U>');
    assert.deepEqual(
      highlights.map(({ start, end }) => signature.slice(start, end)),
      ['self', 'Opt', 'U', 'Opt', 'U'],
    );
    assert.deepEqual(Object.fromEntries(bindings.map(({ name, type }) => [name, type])), { A: 'T', B: 'U' });
  });

  it('calls a match partial if it needs more or wraps the result, and gives it no call', () => {
    const kinds = (query) =>
      fixture
        .search(query, { crate: 'shapes', asWritten: true })
        .results.map((each) => [label(each), each.match, each.call]);
    assert.deepEqual(kinds('&Cat -> &Dog'), [['look', 'exact', 'shapes::look(a0)']]);
    assert.deepEqual(kinds('&mut Cat -> Fox'), [['feed', 'partial', null]]);
    assert.deepEqual(kinds('Dog -> Vec<Fox>'), [['herd', 'partial', null]]);
  });
});
