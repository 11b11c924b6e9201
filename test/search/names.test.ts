import assert from 'node:assert/strict';
import { Fixture, label } from './fixture';

const BAD_RANKING = `pub mod m { pub fn foo() {} pub struct BadRanking; impl BadRanking { pub fn foo() {} } }`;
const ORDERED = `
pub mod a { #[deprecated] /** Docs. */ pub fn widget() {} }
pub mod b { pub fn widget() {} }
pub mod c { /** Docs. */ pub fn widget() {} }
pub struct Gadget(pub u8); pub fn gadget() {}
#[doc(alias = "<=>")] #[doc(alias = "spaceship")] pub fn compare_three_ways() {}
#[derive(Clone)] pub struct Sprocket; impl Sprocket { pub fn from_parts(teeth: u8, size: u8) -> Sprocket { Sprocket } }
pub fn shared_name() {}
`;

describe('search by name', () => {
  const fixture = Fixture.use([
    { name: 'badranking', code: BAD_RANKING },
    { name: 'ordered', code: ORDERED },
    { name: 'zother', code: 'pub fn shared_name() {}' },
  ]);
  const named = (query, params = {}) => fixture.search(query, params).results.filter(({ match }) => match === 'name');
  const paths = (query, params = {}) => named(query, params).map(({ path }) => path);

  for (const [query, first] of Object.entries({
    'vec new': 'std::vec::Vec::new',
    'vec::new': 'std::vec::Vec::new',
    'std::vec::Vec': 'std::vec::Vec',
    withcapacityandhasher: 'std::collections::HashMap::with_capacity_and_hasher',
    reeways: 'ordered::compare_three_ways',
    spaceship: 'ordered::compare_three_ways',
    '<=>': 'ordered::compare_three_ways',
    HahsMap: 'std::collections::HashMap',
    'file::oepn': 'std::fs::File::open',
    'println!': 'std::println',
    'BadRanking::foo': 'badranking::m::BadRanking::foo',
    Gadget: 'ordered::Gadget',
    'fn:gadget': 'ordered::gadget',
    'Vec::last': 'slice::last',
    'i32 min': 'std::cmp::Ord::min',
    'u32::to_string': 'u32::to_string',
    'AtomicBool::swap': 'std::sync::atomic::AtomicBool::swap',
  })) {
    it(`${query}  puts first  ${first}`, () => assert.equal(paths(query)[0], first));
  }

  it('takes a symbol for a doc alias, with no error', () => {
    assert.ok(paths('+').includes('std::ops::Add'));
    assert.ok(paths('[').includes('std::ops::Index'));
    assert.equal(fixture.search('+').error, null);
  });

  it('corrects nothing in quotes, and nothing that is far from every name', () => {
    assert.deepEqual(fixture.find('"HahsMap"'), []);
    assert.deepEqual(fixture.find('regex'), []);
  });

  it('lists the members of a type, but no field of a tuple struct', () => {
    assert.ok(paths('Option::', { limit: 200 }).includes('std::option::Option::map'));
    assert.deepEqual(
      paths('Gadget::').filter((path) => path.endsWith('::0')),
      [],
    );
  });

  it('weighs the path before the name', () => {
    const labels = named('hashset::insert').map(label);
    const wanted = ['HashSet::insert', 'HashSet::get_or_insert', 'HashMap::insert'];
    assert.deepEqual(
      labels.filter((each) => wanted.includes(each)),
      wanted,
    );
  });

  it('puts documented before undocumented, and deprecated last', () => {
    assert.deepEqual(paths('"widget"'), ['ordered::c::widget', 'ordered::b::widget', 'ordered::a::widget']);
  });

  it('puts stable before unstable', () => {
    const stability = named('"as_str"')
      .filter(({ trait }) => !trait)
      .map(({ unstable }) => unstable);
    assert.ok(stability.indexOf(true) > 3, stability.join());
  });

  it('puts the current crate before others, and narrows to a crate', () => {
    for (const crate of ['ordered', 'zother']) {
      assert.equal(paths('shared_name', { context: { file: fixture.fileOf(crate) } })[0], `${crate}::shared_name`);
      assert.deepEqual(paths(`crate:${crate} shared_name`), [`${crate}::shared_name`]);
    }
    assert.match(fixture.search('crate:orderd widget').error.message, /No crate called `orderd`.*`ordered`/);
  });

  it('gives a type three lists, with constructors before clones', () => {
    const { results, counts } = fixture.search('Sprocket', { crate: 'ordered' });
    assert.deepEqual(
      results.map((each) => `${each.match} ${label(each)}`),
      ['name Sprocket', 'parameter Sprocket::clone', 'return Sprocket::from_parts', 'return Sprocket::clone'],
    );
    assert.deepEqual(counts, { name: 1, parameter: 1, return: 2 });
  });

  it('announces a corrected type name, with its place', () => {
    const { corrections, results } = fixture.search('u8 -> Sprokcet');
    assert.deepEqual(corrections, [{ typed: 'Sprokcet', used: 'Sprocket', start: 6, end: 14 }]);
    assert.equal(label(results[0]), 'Sprocket::from_parts');
  });

  it('completes type names, the likeliest first', () => {
    const { start, end, items } = fixture.engine.complete({ query: 'Vec<Hash> -> u8', offset: 8 });
    assert.deepEqual([start, end], [4, 8]);
    assert.ok(items.slice(0, 3).some(({ text, path }) => text === 'HashMap' && path === 'std::collections::HashMap'));
  });
});
