// Queries that people type and that rustdoc's search does not read as they mean.
import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const CODE = `
pub struct Key;
pub struct Port;
pub struct Tagged<T>(T);
pub fn make() -> Tagged<Key> { Tagged(Key) }
pub fn plain() -> Key { Key }
pub fn ports() -> impl Iterator<Item = Port> { std::iter::empty() }

pub struct Reply;
pub struct Fault;
impl Reply {
    pub fn body(self) -> Result<u8, Fault> { Ok(0) }
    pub fn error_for_status(self) -> Result<Reply, Fault> { Ok(self) }
}
pub struct Shelf;
impl Shelf {
    pub fn empty() -> Shelf { Shelf }
    pub fn stocked_with(_: u8) -> Shelf { Shelf }
    pub fn key(&self) -> u8 { 0 }
}
pub fn weigh(_: Key) -> u8 { 0 }

pub struct Drain<T>(T);
impl<T> Iterator for Drain<T> { type Item = (usize, T); fn next(&mut self) -> Option<Self::Item> { None } }
`;

describe('what people type', () => {
  const fixture = Fixture.use([{ name: 'store', code: CODE }]);
  const first = (query: string, params = {}) => fixture.find(query, params)[0];

  describe('a name beside a signature', () => {
    it('narrows it by name', () => {
      assert.deepEqual(fixture.find('stocked_with -> Shelf'), ['Shelf::stocked_with']);
      assert.equal(first('new -> HashMap'), 'HashMap::new');
      assert.equal(first('from_secs -> Duration'), 'Duration::from_secs');
      assert.equal(first('u8, stocked_with -> Shelf'), 'Shelf::stocked_with');
    });

    it('may be a part of the name, and stand before a type without a comma', () => {
      assert.equal(first('"error" Reply -> Result'), 'Reply::error_for_status');
      assert.equal(first('body Reply -> Result'), 'Reply::body');
    });

    it('stays a type where a type has that name in another case', () => {
      assert.equal(first('key -> u8'), 'weigh');
    });

    it('stays a variable as written', () => {
      assert.ok(!fixture.find('empty -> Shelf', { asWritten: true }).includes('Shelf::empty'));
    });
  });

  it('takes `()` before an arrow for no parameters', () => {
    assert.equal(first('Option<String>, (() -> String) -> String'), 'Option::unwrap_or_else');
    assert.equal(fixture.search('() -> Shelf').results[0].call, 'Shelf::empty()');
  });

  it("lists raw pointers' methods first under `ptr::`", () => {
    for (const name of ['offset_from', 'is_null']) assert.equal(first(`ptr::${name}`), `pointer::${name}`);
    assert.equal(first('std::ptr::is_null'), 'pointer::is_null');
    assert.equal(fixture.search('ptr::read').results[0].path, 'std::ptr::read');
  });

  it("gives an impl's associated type, and what it is", () => {
    const [own] = fixture.search('store::Drain::Item').results;
    assert.deepEqual(
      [own.path, own.trait, own.signature, own.reason],
      ['store::Drain::Item', 'std::iter::Iterator', 'type Item = (usize, T)', 'in impl<T> Iterator for Drain<T>'],
    );
    const [ofStd] = fixture.search('std::vec::IntoIter::Item').results;
    assert.deepEqual([ofStd.path, ofStd.signature], ['std::vec::IntoIter::Item', 'type Item = T']);
  });

  it('lists what returns the type inside another, after the direct matches', () => {
    assert.equal(fixture.result('-> Key', 'make').reason, 'inside `Tagged`');
    assert.equal(fixture.result('-> Port', 'ports').reason, 'inside `Iterator`');
    const found = fixture.find('-> Key');
    assert.ok(found.indexOf('plain') < found.indexOf('make'));
    assert.ok(!fixture.find('-> Key', { asWritten: true }).includes('make'));
  });
});
