import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../server/engine';
import { Flag } from '../../server/model/crate';
import { Fixture } from '../search/fixture';
import { checkLinks } from './docs-links';

const INNER = `
pub struct Engine; impl Engine { pub fn start(&self) {} }
pub mod parts { pub struct Piston; }
#[doc(hidden)] pub mod backstage { pub struct Gasket; pub struct Shim; pub mod nested { pub fn seal() {} } }
`;
const FACADE = `
pub mod map { pub struct Map { pub len: usize } impl Map { pub const MAX: u8 = 0; pub fn get(&self) {} } pub fn helper() {} }
pub use map::Map;
#[doc(inline)] pub use map::helper;
pub use map as table;
pub mod shapes { pub use crate::private::Circle; pub enum Shape { Dot, Line { length: u8 } } }
pub use shapes::*;
mod private {
  pub struct Circle(pub u8); pub struct Wheel; pub struct Original; pub struct Nameless;
  pub mod tools { pub fn wrench() {} }
  pub mod globbed { pub struct Spoke; pub struct Shadowed; }
  pub mod deep { pub struct Axle; pub struct Hub; }
  impl crate::Steer for Nameless { fn turn(&self) {} }
}
pub use private::{Wheel, Original as Renamed, tools, globbed::*};
pub struct Shadowed;
#[doc(no_inline)] pub use private::deep::Axle;
pub mod chassis { pub use crate::private::deep::{Axle, Hub}; }
pub use crate::chassis::Hub;
pub mod prelude { #[doc(no_inline)] pub use crate::{Wheel, Map, Steer}; }
pub use inner::{self, Engine, backstage::{Gasket, nested}};
pub trait Steer { const LOCK: u8 = 0; fn turn(&self); fn honk(&self) {} #[doc(hidden)] fn secret(&self) {} }
impl Steer for Wheel { fn turn(&self) {} fn secret(&self) {} }
impl Steer for inner::Engine { fn turn(&self) {} }
impl Steer for u8 { fn turn(&self) {} }
pub static HORN: u8 = 0; pub const WHEELS: u8 = 4; pub type Tyre = Wheel; pub union Bolt { pub raw: u8 }
pub mod macros { #[macro_export] macro_rules! beep { () => {} } }
#[doc(hidden)] #[macro_export] macro_rules! __flash { () => {} }
pub mod lights { #[doc(inline)] pub use crate::__flash as flash; }
`;

describe('web links', () => {
  const fixture = Fixture.use([
    { name: 'inner', code: INNER, scope: 'transitive' },
    { name: 'facade', code: FACADE, scope: 'dependency' },
  ]);
  let links: ReturnType<typeof checkLinks>;

  before(() => {
    const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`;
    const write = (name: string, text: string) => writeFileSync(join(fixture.folder, name, 'Cargo.toml'), text);
    write('inner', manifest('inner'));
    write('facade', `${manifest('facade')}[dependencies]\ninner = { path = "../inner" }\n[workspace]\n`);
    const target = join(fixture.folder, 'target');
    mkdirSync(target);
    const cwd = join(fixture.folder, 'facade');
    execFileSync('cargo', ['doc', '--offline', '--target-dir', target], { cwd, stdio: 'pipe' });
    links = checkLinks(fixture.entries, ({ scope }) => scope !== 'std', join(target, 'doc'));
  });

  it('lead only to pages and anchors that `cargo doc` writes', () => {
    assert.deepEqual(
      links.filter(({ fault }) => fault),
      [],
    );
  });

  it('exist for every public item', () => {
    const unlinked = links.filter(({ address, flags }) => !address && !(flags & (Flag.Private | Flag.Hidden)));
    assert.deepEqual(
      unlinked.map(({ path }) => path),
      ['facade::Wheel::secret'],
    );
  });

  for (const [path, address] of [
    ['facade::Map', 'facade/map/struct.Map.html'],
    ['facade::Map::get', 'facade/map/struct.Map.html#method.get'],
    ['facade::helper', 'facade/fn.helper.html'],
    ['facade::Circle', 'facade/shapes/struct.Circle.html'],
    ['facade::Renamed', 'facade/struct.Renamed.html'],
    ['facade::Axle', 'facade/chassis/struct.Axle.html'],
    ['facade::Hub', 'facade/chassis/struct.Hub.html'],
    ['facade::Engine', 'inner/struct.Engine.html'],
    ['facade::Gasket', 'facade/struct.Gasket.html'],
    ['facade::Engine::turn', 'facade/trait.Steer.html#tymethod.turn'],
  ]) {
    it(`put ${path} at ${address}`, () => assert.equal(links.find((link) => link.path === path)?.address, address));
  }

  it('name the indexed version of std, and core where std only points there', () => {
    const urlOf = (query: string, version: string) =>
      new Engine(fixture.entries.map((entry) => ({ ...entry, version }))).search({ query, rich: true }).results[0]
        .docsUrl;
    assert.deepEqual(
      [urlOf('std::ops::Drop', '1.90.0'), urlOf('fn:std::arch::x86_64::_mm_add_ps', '1.99.0-nightly')],
      [
        'https://doc.rust-lang.org/1.90.0/std/ops/trait.Drop.html',
        'https://doc.rust-lang.org/nightly/core/arch/x86_64/fn._mm_add_ps.html',
      ],
    );
  });
});
