import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Fixture, label } from '../search/fixture';

const INNER = `
pub struct Engine; pub fn start(engine: Engine) -> u8 { 0 }
pub mod deep { pub mod deeper { pub struct Piston; pub struct Valve; } }
`;
const FACADE = `
pub use inner::{Engine, start as ignite, deep::deeper::*};
pub struct Valve;
mod private { pub struct Wheel; impl Wheel { pub fn spin(&self) {} } pub struct Nameless; }
pub use private::Wheel;
pub fn nameless() -> private::Nameless { private::Nameless }
#[doc(hidden)] pub mod backstage { pub fn on_stage() {} pub fn off_stage() {} }
pub use backstage::on_stage;
pub mod prelude { pub use crate::Wheel; pub use std::time::Duration; }
pub enum Gear { Low, High { ratio: u8 } }
/// Steers, with a [\`Wheel\`] and [\`Wheel::spin\`] &amp; a [\`Vec\`].
///
/// More text.
pub trait Steer { const LOCK: u8; type Angle; fn turn(&self); }
pub static HORN: u8 = 0; pub type Tyre = Wheel; pub union Bolt { pub raw: u8 }
extern "C" { pub fn native(); }
#[macro_export] macro_rules! honk { () => {} }
`;
const CYCLES = `// not compiled
pub mod a { pub use crate::b::*; pub use crate::a as again; pub struct InA; }
pub mod b { pub use crate::a::*; pub struct InB; }
pub struct Ping; pub struct Pong;
impl std::ops::Deref for Ping { type Target = Pong; fn deref(&self) -> &Pong { &Pong } }
impl std::ops::Deref for Pong { type Target = Ping; fn deref(&self) -> &Ping { &Ping } }
impl Pong { pub fn score(&self) -> i128 { 0 } }
pub struct Grow<T>(T);
impl<T> std::ops::Deref for Grow<T> { type Target = Grow<Grow<T>>; fn deref(&self) -> &Self::Target { todo!() } }
pub trait Hen { fn lay(&self) -> i128 { 0 } } pub trait Egg {}
impl<T: Egg> Hen for T {} impl<T: Hen> Egg for T {}
pub fn nested(value: ${'Option<'.repeat(90)}u8${'>'.repeat(90)}) -> i128 { 0 }
`;

describe('the index', () => {
  const fixture = Fixture.use([
    { name: 'inner', code: INNER, scope: 'transitive' },
    { name: 'facade', code: FACADE, scope: 'dependency' },
  ]);
  const exactly = (name) =>
    fixture.search(`"${name}"`).results.filter(({ match, scope }) => match === 'name' && scope !== 'std');

  for (const [name, kind, path] of [
    ['Engine', 'struct', 'facade::Engine'],
    ['ignite', 'function', 'facade::ignite'],
    ['Piston', 'struct', 'facade::Piston'],
    ['Wheel', 'struct', 'facade::Wheel'],
    ['spin', 'method', 'facade::Wheel::spin'],
    ['on_stage', 'function', 'facade::on_stage'],
    ['Low', 'variant', 'facade::Gear::Low'],
    ['ratio', 'field', 'facade::Gear::High::ratio'],
    ['LOCK', 'associated constant', 'facade::Steer::LOCK'],
    ['Angle', 'associated type', 'facade::Steer::Angle'],
    ['HORN', 'static', 'facade::HORN'],
    ['Tyre', 'type alias', 'facade::Tyre'],
    ['Bolt', 'union', 'facade::Bolt'],
    ['native', 'function', 'facade::native'],
    ['honk', 'macro', 'facade::honk'],
    ['prelude', 'module', 'facade::prelude'],
  ]) {
    it(`has the ${kind} ${path}, located at its name`, () => {
      const [found] = exactly(name);
      assert.deepEqual([found.kind, found.path], [kind, path]);
      const { file, line, column } = found.location;
      const lines = readFileSync(file, 'utf8').split('\n');
      assert.ok(lines[line - 1].startsWith(found.name, column - 1));
    });
  }

  it("lets a module's own name hide a glob's", () => {
    assert.deepEqual(
      exactly('Valve').map(({ path }) => path),
      ['facade::Valve', 'inner::deep::deeper::Valve'],
    );
  });

  it('keeps an item of std in std, whoever re-exports it', () => {
    assert.equal(fixture.search('struct:Duration').results[0].path, 'std::time::Duration');
  });

  it('sinks what is hidden, and lists nothing that has no path', () => {
    assert.ok(fixture.search('off_stage', { explain: true }).results[0].costs.hidden > 0);
    assert.deepEqual(fixture.find('off_stage', { asWritten: true }), ['on_stage']);
    assert.deepEqual(exactly('Nameless').map(label), ['nameless']);
  });

  it('has the slice methods that rustdoc leaves out of std', () => {
    for (const name of ['sort', 'to_vec', 'join'])
      assert.equal(fixture.search(`slice::${name}`).results[0].path, `slice::${name}`);
  });

  it('describes an item, with its links and where its docs are published', () => {
    const { item, docs, links } = fixture.engine.describe(exactly('Steer')[0].id);
    assert.equal(item.summary, 'Steers, with a Wheel and Wheel::spin & a Vec.');
    assert.match(docs, /More text\.$/);
    assert.deepEqual(
      Object.fromEntries(Object.entries(links).map(([text, id]) => [text, fixture.engine.describe(id).item.docsUrl])),
      {
        '`Wheel`': 'https://docs.rs/facade/latest/facade/struct.Wheel.html',
        '`Wheel::spin`': 'https://docs.rs/facade/latest/facade/struct.Wheel.html#method.spin',
        '`Vec`': `https://doc.rust-lang.org/${fixture.entries.at(-1).version.replace(/.*(nightly|beta).*/, '$1')}/std/vec/struct.Vec.html`,
      },
    );
    assert.equal(fixture.engine.describe('gone:1'), null);
  });
});

describe('a crate that goes round in circles', () => {
  const fixture = Fixture.use([{ name: 'cycles', code: CYCLES }]);
  const calls = (query) =>
    fixture
      .search(query, { crate: 'cycles' })
      .results.filter(({ call }) => call)
      .map(label);

  it('has finite paths', () => {
    assert.deepEqual(
      ['InA', 'InB'].map((name) => fixture.search(`"${name}"`).results[0].path),
      ['cycles::a::InA', 'cycles::b::InB'],
    );
  });

  it('follows Deref as far as it leads anywhere', () => {
    assert.deepEqual(calls('Ping -> i128'), ['Pong::score']);
    assert.deepEqual(calls('Grow<u8> -> i128'), []);
  });

  it('proves nothing by a circular argument', () => assert.deepEqual(calls('Vec<u8> -> i128'), []));

  it('reads a type nested past the limit as far as the limit', () => {
    assert.match(fixture.result('Option<Option> -> i128', 'nested').signature, /Option<_>{64}/);
  });
});
