// Which type a name is taken for when several have it.
import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const WEB = `
pub struct Path<T>(pub T);
pub struct Options;
pub trait Token { fn show(&self); }
pub struct Request;
pub struct Reply;
impl Request { pub fn send(self) -> Reply { Reply } }
pub mod blocking {
    pub struct Request;
    pub struct Reply;
    impl Request { pub fn send(self) -> Reply { Reply } }
    impl Reply { pub fn copy_to(self) -> u8 { 0 } }
}
pub struct Cookie;
pub struct Duration;
`;
const CRAWLER = `
pub struct Token;
pub struct Crawler;
pub struct DirEntry;
impl Crawler { pub fn visit(&self) -> DirEntry { DirEntry } }
pub mod jar { pub struct Cookie; }
`;
const APP = `
pub struct Options { pub session: crawler::jar::Cookie }
pub struct Report; pub fn handle(_: web::Path<u8>) -> Report { Report }
`;

describe('ambiguous names', () => {
  const fixture = Fixture.use([
    { name: 'web', code: WEB, scope: 'dependency' },
    { name: 'crawler', code: CRAWLER, scope: 'dependency' },
    { name: 'app', code: APP },
  ]);
  const used = (query: string, imports: string[] = []) =>
    fixture.search(query, { context: { imports } }).ambiguous?.map((name) => name.used);

  const CASES: [why: string, query: string, used: string[], imports?: string[]][] = [
    ['the one that code uses most', 'Duration -> u8', ['std::time::Duration']],
    ['what the file imports', 'Duration -> u8', ['web::Duration'], ['web::Duration']],
    ["the workspace's own", 'Options -> u8', ['app::Options']],
    ['the one that the workspace names', 'Cookie -> u8', ['crawler::jar::Cookie']],
    ['a type before a trait', 'Token -> u8', ['crawler::Token']],
    ['one that needs no arguments, if none are written', '&Path -> String', ['std::path::Path']],
    ['the same, beside a type that a signature has with the other', '&Path -> Report', ['std::path::Path']],
    ['the same, over an import', '&Path -> String', ['std::path::Path'], ['web::Path']],
    ['one that goes with the other types', '&Crawler -> DirEntry', ['crawler::DirEntry']],
    ['the same, for two ambiguous names', 'Request -> Reply', ['web::Request', 'web::Reply']],
    ['the same, within one crate', 'blocking::Request -> Reply', ['web::blocking::Reply']],
    ['one that has the function named', 'copy_to Reply -> u8', ['web::blocking::Reply']],
  ];
  for (const [why, query, expected, imports] of CASES)
    it(`takes ${why}`, () => assert.deepEqual(used(query, imports), expected));

  it('says nothing where only one meaning fits, or where it is in the prelude', () => {
    for (const query of ['Path<u8> -> u8', '&dyn Token -> u8', 'web::Request -> u8', '&str -> Result<u8, u8>'])
      assert.equal(used(query), undefined, query);
  });

  it('offers the query with each other meaning written out', () => {
    const [name] = fixture.search('Vec<Reply>, &Reply -> u8 // size').ambiguous!;
    assert.deepEqual(name, {
      typed: 'Reply',
      used: 'web::Reply',
      start: 4,
      end: 9,
      others: [
        { query: 'Vec<web::blocking::Reply>, &web::blocking::Reply -> u8 // size', reason: 'web::blocking::Reply' },
      ],
    });
  });

  it('searches with the meaning that it reports', () => {
    assert.equal(fixture.search('blocking::Request -> Reply').results[0].path, 'web::blocking::Request::send');
    assert.equal(fixture.search('Request -> Reply').results[0].path, 'web::Request::send');
  });
});
