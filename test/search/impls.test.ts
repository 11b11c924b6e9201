import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const CODE = `
pub trait Weigh<Unit> { type Scale; }
pub trait Describe {}
pub trait Shout {}
#[derive(Clone)]
pub struct Grams;
pub struct Ounces;
pub struct Apple;
pub struct Crate<T>(T, std::rc::Rc<()>);
impl Weigh<Grams> for Apple { type Scale = u8; }
impl Weigh<Ounces> for Apple { type Scale = f32; }
impl<T: Weigh<Grams>> Weigh<Grams> for Crate<T> where Vec<T>: Clone { type Scale = u32; }
impl Weigh<Grams> for [u8] { type Scale = u8; }
impl Describe for Apple {}
impl Shout for Grams {}
impl<T: Describe + ?Sized> Shout for Box<T> {}
pub trait Announce {}
impl<T: Describe> Announce for T {}
impl Announce for Ounces {}
`;

describe('searching for impls', () => {
  const fixture = Fixture.use([{ name: 'fruit', code: CODE }]);
  const headers = (query: string, params = {}) => fixture.search(query, params).results.map((row) => row.signature);

  it("lists a trait's implementors", () => {
    assert.deepEqual(headers('impl Weigh for _').sort(), [
      'impl Weigh<Grams> for Apple',
      'impl Weigh<Grams> for [u8]',
      'impl Weigh<Ounces> for Apple',
      'impl<T: Weigh<Grams>> Weigh<Grams> for Crate<T> where Vec<T>: Clone',
    ]);
  });

  it('gives the type as the path, with the trait and its associated types', () => {
    const [{ match, path, trait, reason, blanket }, ...rest] = fixture.search('impl Weigh<Ounces> for _').results;
    assert.deepEqual(
      [match, path, trait, reason, blanket, rest],
      ['impl', 'fruit::Apple', 'fruit::Weigh', 'Scale = f32', false, []],
    );
  });

  it('narrows by an associated type, or by both sides', () => {
    assert.deepEqual(headers('impl Weigh<_, Scale = f32> for _'), ['impl Weigh<Ounces> for Apple']);
    assert.deepEqual(headers('impl Weigh for [u8]'), ['impl Weigh<Grams> for [u8]']);
    assert.deepEqual(headers('impl Describe for Grams'), []);
  });

  it('puts blanket impls last, and marks them', () => {
    const rows = fixture.search('impl Announce for _').results.map(({ signature, blanket }) => [signature, blanket]);
    assert.deepEqual(rows, [
      ['impl Announce for Ounces', false],
      ['impl<T: Describe> Announce for T', true],
    ]);
  });

  it("lists a type's traits, with only the blanket impls that apply", () => {
    const rows = fixture.search('impl _ for Apple').results;
    assert.ok(rows.every(({ path }) => path === 'fruit::Apple'));
    const firstBlanket = rows.findIndex(({ blanket }) => blanket);
    assert.ok(rows.slice(firstBlanket).every(({ blanket }) => blanket));
    const traits = (from: number, to?: number) => rows.slice(from, to).map(({ trait }) => trait);
    for (const own of ['fruit::Weigh', 'fruit::Describe', 'std::marker::Send'])
      assert.ok(traits(0, firstBlanket).includes(own), own);
    assert.ok(traits(firstBlanket).includes('fruit::Announce'));
    assert.ok(!traits(0).includes('std::string::ToString'));
  });

  it('shows an auto trait that a type lacks', () => {
    assert.deepEqual(headers('impl Send for Crate'), ['impl<T> !Send for Crate<T>']);
  });

  it("finds std's", () => {
    assert.ok(headers('impl AsRef<[u8]> for _').includes('impl AsRef<[u8]> for String'));
    assert.ok(!headers('impl AsRef<[u8]> for _').includes('impl AsRef<str> for String'));
    assert.ok(headers('impl _ for Duration').includes('impl Add for Duration'));
    const { results, more } = fixture.search('impl Display for _', { limit: 10 });
    assert.deepEqual([results.length, more, results[0].trait], [10, true, 'std::fmt::Display']);
  });

  it("lists the workspace's implementors first, and one impl of each trait before any second", () => {
    assert.equal(headers('impl Clone for _')[0], 'impl Clone for Grams');
    const traits = fixture
      .search('impl _ for u8')
      .results.slice(0, 10)
      .map(({ trait }) => trait);
    assert.equal(new Set(traits).size, 10);
  });

  it('takes a trait in the place of the type for any type that has it', () => {
    assert.ok(headers('impl _ for Describe').includes('impl<T: Describe> Announce for T'));
  });

  it('keeps to a crate filter', () => {
    assert.deepEqual(headers('impl Display for _ crate:fruit'), []);
  });

  it('says what is wrong with a query that it cannot answer', () => {
    const error = (query: string) => fixture.search(query).error?.message;
    assert.match(error('impl _ for _') ?? '', /^Name the trait or the type/);
    assert.match(error('impl _ for T') ?? '', /^Name the trait or the type/);
    assert.equal(error('impl Apple for _'), '`Apple` is not a trait');
    assert.equal(error('impl _ for Zzyzx'), 'No type or trait is called `Zzyzx`');
    assert.equal(error('impl Zzyzx for _'), 'No type or trait is called `Zzyzx`');
  });
});
