// A workspace with one of each thing that calls are adapted to.

export const TOOLS = `
pub trait Weigh { fn grams(&self) -> u32; fn kilos(&self) -> f32 { 0.0 } }
pub trait Tagged { fn tag(&self) -> Tag; }
pub struct Tag;
impl<T: Weigh> Tagged for T { fn tag(&self) -> Tag { Tag } }
pub fn internal() -> Tag { Tag }
`;

export const ZOO = `
use std::{fmt, ops, path::Path, rc::Rc};
pub use tools::{Tag, Tagged, Weigh};

#[derive(Clone, Copy, PartialEq, Default)] pub struct Id(u8);
#[derive(Clone)] pub struct Animal { pub id: Id, pub name: String }
impl fmt::Display for Animal { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
impl Weigh for Animal { fn grams(&self) -> u32 { 0 } }
impl Animal {
  pub fn legs(&self) -> Legs { Legs }
  pub fn rename(&mut self, name: impl Into<String>) {}
  pub unsafe fn from_raw(raw: *const u8) -> Animal { todo!() }
  pub fn r#match(&self) -> Ticket { Ticket }
}
pub struct Legs; impl Iterator for Legs { type Item = Id; fn next(&mut self) -> Option<Id> { None } }
pub struct Ticket; pub struct Secret; pub struct Visitor(Rc<u8>);

pub struct Cage<T>(T);
impl<T> ops::Deref for Cage<T> { type Target = T; fn deref(&self) -> &T { &self.0 } }
impl<T: Ord> Cage<Vec<T>> { pub fn rank(&self) -> Ticket { Ticket } }
impl ops::Mul<u8> for Id { type Output = Ticket; fn mul(self, _: u8) -> Ticket { Ticket } }
impl std::str::FromStr for Id { type Err = Escape; fn from_str(_: &str) -> Outcome<Id> { todo!() } }

pub struct Escape;
pub type Outcome<T, E = Escape> = Result<T, E>;
pub fn load(path: impl AsRef<Path>) -> Outcome<Animal> { todo!() }
pub fn ship<T: Send + 'static>(cargo: T) -> Receipt { Receipt }
pub struct Receipt;
pub fn weigh_any(thing: &dyn Weigh) -> Receipt { Receipt }
pub fn count_all(ids: &[Id]) -> Ticket { Ticket }
pub fn each<F: FnMut(Id) -> bool>(animal: &Animal, test: F) -> Receipt { Receipt }
pub fn forever(name: &'static str) -> Secret { Secret }
pub async fn fetch(id: Id) -> Animal { todo!() }
pub enum Diet { Meat(Animal), Plants }
pub(crate) fn reveal(ticket: Ticket) -> Secret { Secret }
pub mod keeper { fn hide(receipt: Receipt) -> super::Secret { super::Secret } use super::Receipt; }
`;

export const ZOO_CRATES = [
  { name: 'tools', code: TOOLS, scope: 'transitive' as const },
  { name: 'zoo', code: ZOO },
];
