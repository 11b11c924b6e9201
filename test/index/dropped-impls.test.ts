// Impls that rustdoc's JSON leaves out, or has only with private items.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Fixture } from '../search/fixture';

const WIRE = `
mod util {
    pub mod send {
        pub struct Sending<'a> { secret: &'a u8 }
        impl std::future::Future for Sending<'_> {
            type Output = crate::Receipt;
            fn poll(self: std::pin::Pin<&mut Self>, _: &mut std::task::Context<'_>) -> std::task::Poll<crate::Receipt> { todo!() }
        }
        impl Sending<'_> {
            pub fn urgently(self) -> crate::Priority { todo!() }
            fn hidden_helper(&self) {}
        }
    }
    pub struct Batch;
    pub struct BatchIter;
    impl IntoIterator for Batch { type Item = crate::Parcel; type IntoIter = BatchIter; fn into_iter(self) -> BatchIter { BatchIter } }
    impl Iterator for BatchIter { type Item = crate::Parcel; fn next(&mut self) -> Option<crate::Parcel> { None } }
    pub struct NeverMentioned;
    impl From<NeverMentioned> for crate::Receipt { fn from(_: NeverMentioned) -> Self { crate::Receipt } }
    pub(crate) fn internal_function() {}
}
pub struct Socket { pub port: u16, descriptor: i32 }
pub struct Receipt;
pub struct Priority;
pub struct Parcel;
impl Socket {
    pub fn send(&self) -> util::send::Sending<'_> { todo!() }
    pub fn batch(self) -> util::Batch { todo!() }
}
pub fn wait<F: std::future::Future>(future: F) -> F::Output { todo!() }

pub trait Listener { type Address; }
pub struct Incoming<L>(L);
pub trait Connected<T> { fn connection_info(target: T) -> Self; }
impl<L: Listener> Connected<Incoming<L>> for L::Address { fn connection_info(_: Incoming<L>) -> Self { todo!() } }
`;

const SHAPES = `
use std::collections::{hash_map::{self, HashMap as Table}, BTreeMap};
use std::fmt;
pub struct Outline;
pub struct Label;
pub trait Shape {}
impl dyn Shape + '_ {
    /// Traces the edge.
    #[doc(alias = "contour")]
    pub fn outline(&self) -> Option<Outline> { let _ = "}"; None }
    pub fn labels<'a, I>(&'a self, _: I, _: impl Fn(&str) -> bool) -> Table<u8, &'a [Label; 2]>
    where I: IntoIterator<Item = (u8, u8)> { todo!() }
    pub fn first_of<I: Iterator>(self: Box<Self>, _: I) -> std::io::Result<I::Item> { todo!() }
    #[cfg(feature = "absent")]
    pub fn not_compiled(&self) {}
    fn private_method(&self) {}
}
impl fmt::Display for dyn Shape { fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result { Ok(()) } }
pub struct Ring<T>(T); pub type Loop = Ring<u8>;
impl std::str::FromStr for Loop { type Err = (); fn from_str(_: &str) -> Result<Self, ()> { Err(()) } }
pub trait Named { fn label(&self) -> Label; }
impl Named for dyn Shape { fn label(&self) -> Label { Label } }
#[cfg(test)]
mod tests { impl dyn super::Shape { pub fn only_in_tests(&self) {} } }
`;

describe('impls that rustdoc drops', () => {
  const fixture = Fixture.use([
    { name: 'wire', code: WIRE, scope: 'dependency' },
    { name: 'shapes', code: SHAPES, scope: 'dependency', uses: [] },
  ]);
  const named = (name: string, crate: string) =>
    fixture.search(`"${name}"`, { crate }).results.filter((result) => result.match === 'name');
  const paths = (query: string) =>
    fixture.search(query).results.flatMap((row) => (row.steps ?? [row]).map((step) => step.path));

  it('has the impls of a public type in a private module', () => {
    assert.ok(paths('Sending -> Receipt').includes('wire::wait'));
    assert.equal(named('urgently', 'wire').length, 1);
  });

  it('follows an associated type to the next such type', () => {
    assert.ok(paths('BatchIter -> Option<Parcel>').some((path) => path.endsWith('Iterator::last')));
  });

  it("keeps a dependency's private items out of its segment", () => {
    const text = Buffer.from(fixture.entries[0].segment.columns.stringBytes).toString();
    assert.ok(text.includes('urgently'));
    for (const name of ['hidden_helper', 'internal_function', 'NeverMentioned', 'descriptor', 'secret'])
      assert.ok(!text.includes(name), name);
  });

  it('names a member of an impl on a projection by its trait', () => {
    assert.deepEqual(
      new Set(named('connection_info', 'wire').map(({ path }) => path)),
      new Set(['wire::Connected::connection_info']),
    );
  });

  it('reads the methods of `impl dyn Trait` from the source', () => {
    const [outline] = named('contour', 'shapes');
    assert.equal(outline.path, 'shapes::Shape::outline');
    assert.equal(outline.summary, 'Traces the edge.');
    const { file, line, column } = outline.location!;
    const lines = readFileSync(file, 'utf8').split('\n');
    assert.ok(lines[line - 1].startsWith('outline(', column - 1));
    assert.equal(fixture.search('&dyn Shape -> Option<Outline>').results[0].call, 'a0.outline()');
    assert.match(named('labels', 'shapes')[0].signature, /Item = \(u8, u8\).*-> HashMap<u8, &.*\[Label; 2\]>/);
    assert.match(named('first_of', 'shapes')[0].signature, /self: Box<.*Result<I::Item>/);
  });

  it('leaves out private and conditional ones', () => {
    for (const name of ['not_compiled', 'private_method', 'only_in_tests']) assert.deepEqual(named(name, 'shapes'), []);
  });

  it("knows another crate's trait on `dyn Trait`", () => {
    assert.ok(fixture.search('&dyn Shape -> String').results.some(({ call }) => call === 'a0.to_string()'));
  });

  it("knows another crate's trait on an alias, and not on the rest of the aliased type", () => {
    const parses = (type: string) => fixture.code(`&str -> Result<${type}, ()>`).some((code) => /parse/.test(code));
    assert.deepEqual([parses('Loop'), parses('Ring<u16>')], [true, false]);
  });

  it("has std's", () => {
    assert.match(fixture.search('&dyn Error -> Option<&io::Error>').results[0].call ?? '', /^a0\.downcast_ref/);
    assert.ok(paths('Box<dyn Any> -> Result<Box<String>, Box<dyn Any>>').includes('std::boxed::Box::downcast'));
    assert.ok(
      paths('Box<dyn Error> -> Result<Box<io::Error>, Box<dyn Error>>').includes('std::error::Error::downcast'),
    );
    assert.ok(paths('&CStr -> Cow<str>').includes('std::ffi::CStr::to_string_lossy'));
    assert.ok(paths('Box<CStr> -> CString').includes('std::ffi::CStr::into_c_string'));
  });
});
