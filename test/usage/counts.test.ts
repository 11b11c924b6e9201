import assert from 'node:assert/strict';
import { countCrate } from '../../scripts/usage/count-crate';
import { buildTable } from '../../scripts/usage/table';
import { link } from '../../server/index/knowledge';
import { Usage } from '../../server/index/usage';
import shipped from '../../server/index/usage-counts.json';
import { UsageRows } from '../../server/index/usage-rows';
import { UsageTable } from '../../server/index/usage-table';
import { Head } from '../../server/types/heads';
import { Fixture } from '../search/fixture';
import { itemNamed } from './items';
import { treeOf } from './tree';

const LIBRARY = `
pub mod tcp { pub struct Socket { pub port: u16 } impl Socket { pub fn open() -> Socket { loop {} } pub fn port(&self) {} } }
pub mod udp { pub struct Socket; impl Socket { pub fn open() -> Socket { loop {} } } }
pub struct Fast;
pub const LIMIT: usize = 9;
pub fn send<M>(_: M, _: usize) {}
pub async fn fetch() -> String { loop {} }`;

const APPLICATION = `
use std::{borrow::Cow, path::{Path, PathBuf}, sync::atomic::{AtomicBool, Ordering}};
#[derive(Clone, PartialEq)]
pub struct Own { name: String }
impl Own { fn own(&self) {} }
pub mod core { pub struct Own(pub u8); pub fn own(own: Own) -> u8 { own.0 } }
macro_rules! shout { ($text:expr) => { $text.to_uppercase() } }

pub fn generated(own: &Own, text: &String, list: Vec<u8>) { own.own(); shout!(text); for _ in list {} }
pub fn in_macro(text: &str) { println!("{}", text.trim_end()); }
pub fn sibling(path: &Path) -> Option<PathBuf> { Some(path.parent()?.join("a")) }
pub fn stem(path: &Path) -> bool { path.file_stem().expect("a name").is_empty() }
pub fn once(text: &String) -> usize { let trimmed = text.trim(); trimmed.chars().count() }
pub fn twice(text: &str) { let trimmed = text.trim_start(); trimmed.bytes(); trimmed.bytes(); }
pub fn owned(text: &str) -> Vec<String> { text.lines().map(String::from).collect() }
pub fn lower(text: Option<&str>) -> Option<String> { text.map(|each| each.to_lowercase()) }
pub fn convert(text: &str) -> (PathBuf, Option<i32>, Cow<str>) { (text.into(), text.parse().ok(), Cow::Borrowed(text)) }
pub fn operators(list: &[u8], text: String, mut at: usize) -> (f64, String) { at += 1; (list[at] as f64, text + "") }
pub fn flag(flag: &AtomicBool, mut list: Vec<u8>) { flag.store(true, Ordering::SeqCst); list.drain(..); list.truncate(70_000); }
pub fn network() -> u16 { net::send(net::Fast, net::LIMIT); net::tcp::Socket::open().port }
pub async fn awaited() -> Vec<u8> { net::fetch().await.into_bytes() }
pub fn four(a: u32) { a.count_ones(); a.count_ones(); a.count_ones(); a.count_ones(); }`;

describe('usage counts', () => {
  const fixture = Fixture.use([{ name: 'net', code: LIBRARY, scope: 'dependency' }]);
  let knowledge, usage, counted;
  const item = (path) => itemNamed(knowledge, path);
  const uses = (path) => usage.uses(item(path));
  const follows = (previous, next) => usage.follows(item(previous), item(next));
  const constants = (path, parameter) =>
    usage.constants(item(path), parameter).map(({ literal, item }) => literal ?? knowledge.index.name(item));
  const usageFrom = (data) => new Usage(knowledge.index, knowledge.types, knowledge.paths, data);
  const ANY_USE = { users: 1, coveringUsers: 1, unseenShare: 1, literalUsers: 1, constantUsers: 1 };

  before(() => {
    const tree = treeOf(fixture.folder, APPLICATION, ['--extern=net=libnet.rmeta']);
    counted = { ...countCrate([tree], 'app'), weight: 1 };
    knowledge = link(fixture.entries);
    usage = usageFrom(buildTable([counted], ANY_USE));
  });

  it('count calls, paths, variants, constants, unit structs and fields', () => {
    for (const path of ['Path::parent', 'From::from', 'Cow::Borrowed', 'Option::Some', 'net::LIMIT', 'net::Fast'])
      assert.equal(uses(path), 1, path);
    const port = knowledge.index.members(item('tcp::Socket')).get('port');
    assert.deepEqual([usage.uses(port), uses('tcp::Socket::port')], [1, 0]);
  });

  it('count what is passed to a macro, and nothing that a macro or the compiler wrote', () => {
    assert.equal(uses('str::trim_end'), 1);
    const generated = ['str::to_uppercase', 'Clone::clone', 'PartialEq::eq', 'IntoIterator::into_iter', 'Deref::deref'];
    for (const path of [...generated, 'Iterator::next', 'Future::poll']) assert.equal(uses(path), 0, path);
    assert.deepEqual(
      Object.keys(counted.facts).filter((fact) => /\b(own|Own)\b/.test(fact)),
      [],
    );
  });

  it('tell types of one name apart', () => {
    assert.deepEqual([uses('tcp::Socket::open'), uses('udp::Socket::open')], [1, 0]);
    assert.ok(usage.typeUses(item('tcp::Socket')) > 0);
    assert.equal(usage.typeUses(item('udp::Socket')), 0);
  });

  it('count operators and casts', () => {
    assert.equal(usage.usesOn(item('Add::add'), item('String')), 1);
    assert.equal(usage.usesOn(item('AddAssign::add_assign'), item('usize')), 1);
    assert.equal(usage.usesOn(item('Index::index'), Head.Slice), 1);
    assert.deepEqual([usage.casts(item('u8'), item('f64')), usage.casts(item('f64'), item('u8'))], [1, 0]);
  });

  it('go by the first argument after auto-deref, and by the result', () => {
    assert.deepEqual(
      [usage.usesOn(item('str::trim'), Head.Str), usage.usesOn(item('str::trim'), item('String'))],
      [1, 0],
    );
    assert.equal(usage.usesBetween(item('Into::into'), Head.Str, item('PathBuf')), 1);
    assert.equal(usage.usesBetween(item('Into::into'), Head.Str, item('String')), 0);
    assert.equal(usage.usesBetween(item('From::from'), Head.Str, item('String')), 1);
    assert.equal(usage.usesBetween(item('str::parse'), Head.Str, item('i32')), 1);
    assert.equal(usage.usesBetween(item('Iterator::collect'), Head.Any, item('Vec')), 1);
  });

  it('see which item follows which', () => {
    const pairs = [
      ['Path::parent', 'Option::unwrap'],
      ['Option::unwrap', 'Path::join'],
      ['Path::parent', 'Path::join'],
      ['Path::file_stem', 'OsStr::is_empty'],
      ['str::trim', 'str::chars'],
      ['From::from', 'Iterator::map'],
      ['str::to_lowercase', 'Option::map'],
      ['net::fetch', 'String::into_bytes'],
    ];
    for (const [previous, next] of pairs) assert.equal(follows(previous, next), 1, `${previous} then ${next}`);
    assert.equal(follows('Path::join', 'Path::parent'), 0);
    assert.equal(follows('str::trim_start', 'str::bytes'), 0);
  });

  it('count each step of a chain by the type that the chain ends in', () => {
    const route = (from, end) => [...usage.routes(from, item(end)).keys()].map((each) => knowledge.index.name(each));
    assert.deepEqual(route(item('Path'), 'PathBuf').sort(), ['join', 'parent']);
    assert.deepEqual(route(Head.Str, 'usize').sort(), ['chars', 'trim']);
    assert.deepEqual(route(item('Iterator'), 'Vec').sort(), ['collect', 'map']);
    assert.deepEqual(route(Head.Slice, 'f64'), ['index']);
    assert.deepEqual(route(item('Path'), 'Path'), []);
  });

  it('keep usual constants, but no text and no large number', () => {
    assert.deepEqual(constants('Vec::drain', 1), ['..']);
    assert.deepEqual(constants('Add::add', 1), ['""']);
    assert.deepEqual([constants('net::send', 0), constants('net::send', 1)], [['Fast'], ['LIMIT']]);
    assert.deepEqual([constants('Path::join', 1), constants('Vec::truncate', 1)], [[], []]);
  });

  it('let many crates outweigh one', () => {
    assert.equal(uses('u32::count_ones'), 2);
    assert.equal(usageFrom(buildTable([counted, { ...counted }], ANY_USE)).uses(item('u32::count_ones')), 4);
  });

  it('leave out what too few crates do', () => {
    const strict = usageFrom(buildTable([counted], { ...ANY_USE, literalUsers: 2 }));
    assert.deepEqual(strict.constants(item('Vec::drain'), 1), []);
  });

  it('cover a crate once more crates stop bringing new items', () => {
    const covers = (crates) =>
      usageFrom(buildTable(crates, { ...ANY_USE, unseenShare: 0.1 })).covers(item('net::send'));
    assert.deepEqual([covers([counted]), covers([counted, { ...counted }])], [false, true]);
  });

  it('find an item that a newer version has moved', () => {
    const { covered, rows } = buildTable([counted], ANY_USE);
    const older = usageFrom({ covered, rows: rows.map((row) => row.replace(' net::tcp ', ' net::sockets::tcp ')) });
    assert.deepEqual([older.uses(item('tcp::Socket::open')), older.uses(item('udp::Socket::open'))], [1, 0]);
  });

  it("ship rows that name std's items", () => {
    const table = new UsageTable(shipped);
    const rows = new UsageRows(table, knowledge.index, knowledge.types, knowledge.paths);
    const crateOf = (row) => {
      const { parent } = table.name(row);
      return typeof parent === 'number' ? crateOf(parent) : parent.split('::')[0] || 'std';
    };
    const ofStd = [...shipped.rows.keys()].filter((row) => crateOf(row) === 'std');
    const total = (some) => some.reduce((sum, row) => sum + table.counts(row).uses, 0);
    assert.ok(total(ofStd.filter((row) => rows.itemsOf(row).length > 0)) > 0.99 * total(ofStd));
    assert.ok(knowledge.usage.uses(item('str::trim')) > knowledge.usage.uses(item('str::trim_left')));
  });
});
