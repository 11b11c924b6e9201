// Everyday code that takes more than a chain of calls: fields in closures, named constants, entries and tuples.
import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const APP = `
#[derive(Clone)] pub struct User { pub id: u64, pub name: String }
pub mod vault { pub struct Secret { key: u64 } }`;
const KIT = `
pub struct Names(()); impl Names { pub fn add_full(&mut self, _: String) -> (usize, bool) { (0, true) } }
#[derive(Default)] pub struct Buffer(());
impl Buffer {
  pub fn new() -> Self { Self(()) } pub fn zeroed(_: usize) -> Self { Self(()) }
  pub fn split_to(&mut self, _: usize) -> Self { Self(()) }
}
pub struct Watch(()); impl Watch { pub async fn changed(&mut self) -> bool { true } }
#[derive(Default)] pub struct Event(());
impl Event { pub const PING: Event = Event(()); pub fn data(self, _: String) -> Self { self } }`;
const IMPORTS =
  'use app::*; use kit::*; use std::{collections::*, io, net::*, path::Path, process::Command, sync::*, time::Duration};';

describe('idioms', () => {
  const fixture = Fixture.use([
    { name: 'kit', code: KIT, scope: 'dependency' },
    { name: 'app', code: APP },
  ]);
  // Each case is the inputs, the result, the first row, and perhaps words.
  const FIRST_ROWS = [
    [['&[User]', 'u64'], 'Option<&User>', 'a0.iter().find(|x| x.id == a1)'],
    [['&[User]', '&str'], 'Option<usize>', 'a0.iter().position(|x| x.name == a1)'],
    [['Vec<User>'], 'HashMap<u64, User>', 'a0.into_iter().map(|x| (x.id, x)).collect()'],
    [['&[User]'], 'HashMap<u64, String>', 'a0.iter().map(|x| (x.id, x.name.clone())).collect()'],
    [['&mut Vec<User>'], '()', 'a0.sort_by_key(|x| x.name.clone())', 'sort by name'],
    [['&io::Error'], 'bool', 'a0.kind() == ErrorKind::WouldBlock', 'would block'],
    [['&TcpStream'], 'io::Result<()>', 'a0.shutdown(Shutdown::Write)', 'shutdown write'],
    [['&TcpStream', 'Duration'], 'io::Result<()>', 'a0.set_read_timeout(Some(a1))', 'read timeout'],
    [['&mut HashMap<String, u32>', 'String', 'u32'], '()', '*a0.entry(a1).or_default() += a2', 'add'],
    [['&mut BTreeMap<u64, HashSet<String>>', 'u64', 'String'], '()', '{ a0.entry(a1).or_default().insert(a2); }'],
    [['&mut Names', 'String'], 'usize', 'a0.add_full(a1).0'],
    [['Vec<String>', 'Vec<String>'], 'HashMap<String, String>', 'a0.into_iter().zip(a1).collect()'],
    [['&Mutex<HashMap<String, Vec<u8>>>'], 'usize', 'a0.lock().unwrap().len()'],
    [['&RwLock<f64>'], 'f64', '*a0.read().unwrap()'],
    [['&RwLock<Arc<String>>'], 'Arc<String>', 'a0.read().unwrap().clone()'],
    [['i32'], 'Result<usize, ()>', 'usize::try_from(a0).map_err(|_| ())'],
    [['usize'], 'Option<u16>', 'u16::try_from(a0).ok()'],
    [['String'], 'Event', 'Event::default().data(a0)'],
  ];
  const firstRow = ([inputs, output, , words]) =>
    fixture.search(`${inputs.join(', ')} -> ${output}${words ? ` // ${words}` : ''}`).results[0];

  for (const each of FIRST_ROWS) it(`answer with ${each[2]}`, () => assert.equal(firstRow(each)?.call, each[2]));

  it('get answers that compile', () => {
    const source = (each, at) => {
      const { call, imports } = firstRow(each);
      const parameters = each[0].map((type, n) => `a${n}: ${type}`).join(', ');
      const uses = imports.map((path) => `use ${path};`).join(' ');
      return `mod case${at} { ${IMPORTS} ${uses} fn check(${parameters}) -> ${each[1]} { ${call} } }`;
    };
    assert.deepEqual(fixture.errorsIn(FIRST_ROWS.map(source).join('\n')), []);
  });

  it('leave what follows "by" to a closure that the user writes', () =>
    assert.equal(fixture.code('&mut Vec<(String, u8)> -> () // sort by score')[0], 'a0.sort_by(|x, y| …)'));

  const UNWANTED = [
    ['use no id as a position', '&[User], u64 -> Option<&User>', /usize/],
    ['use no position as an id', 'Vec<User> -> HashMap<u64, User>', /enumerate/],
    ['read no field that is private here', '&[vault::Secret], u64 -> bool', /\.key/],
    ['only ask whether a value is the named constant', '&io::Error -> bool // not found', /!=|<|>/],
    ['wrap no cast in `Some`', 'usize -> Option<u16>', / as /],
    ['take no number for a size where it could be written', '&mut Vec<u8>, u16 -> ()', /usize/],
    ['take no part of a value that was just made empty', 'usize -> Buffer', /split_to/],
    ['pass no path as a list', '&mut Command, &Path -> io::Result<ExitStatus>', /args/],
    ['search no array of the inputs', '&Path, &Path -> Option<PathBuf> // relative to', /\[a0/],
    ['count no copies of an input', '&AtomicUsize, usize -> usize', /repeat/],
    ['write to no input that was given away', '&RwLock<String>, String -> ()', /clone_into/],
    ['drop no future before it has run', '&mut Watch -> () // changed', /changed\(\);/],
    ['map by no intrinsic', '&[u32] -> Vec<(u32, u32)>', /__/],
  ] as const;
  for (const [title, query, unwanted] of UNWANTED) {
    it(title, () =>
      assert.deepEqual(
        fixture.code(query).filter((code) => unwanted.test(code)),
        [],
      ),
    );
  }
});
