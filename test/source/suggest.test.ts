import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { SuggestedPlace } from '../../server/protocol';
import { connect } from '../mcp/client';
import { crate, dependsOn, filesIn, Sandbox, useSandboxes, workspace } from '../workspace/sandbox';
import { fileOf, lineOf, MISTAKES } from './mistakes';

async function suggest(box: Sandbox, ...args: string[]) {
  const { stdout, ...rest } = await box.cli(['suggest', '--json', ...args]);
  const lines = stdout.split('\n').filter(Boolean);
  return { ...rest, places: lines.map((line) => JSON.parse(line) as SuggestedPlace) };
}

describe('suggest', () => {
  useSandboxes();

  it('mends each kind of mistake, and changes no file', async () => {
    const box = new Sandbox(crate('app', { code: fileOf(MISTAKES) })).withStd();
    const snapshot = () => filesIn(box.project).map((file) => [file, readFileSync(file, 'utf8')]);
    const before = snapshot();
    const { places, status, stderr } = await suggest(box);
    assert.deepEqual([status, snapshot()], [0, before]);
    assert.match(stderr, /These errors have no suggestions:\n.*lib\.rs:\d+:\d+: mismatched types/);

    const wrong = MISTAKES.flatMap(({ kind, code, fixed }, at) => {
      const place = places.find(({ location }) => location.line === lineOf(at));
      if (!place || !fixed) return !place && !fixed ? [] : `${kind}: ${JSON.stringify(place)}`;
      const [first] = place.suggestions;
      const line = code.replace(/[‸«]/g, '');
      const start = place.location.column - 1;
      const after = line.slice(0, start) + first?.code + line.slice(start + place.replaces.length);
      return fixed.test(after) && first.compiles ? [] : `${kind}: ${after}`;
    });
    assert.deepEqual(wrong, []);
  });

  it('keeps only what compiles where it stands, in any file of a workspace', async () => {
    const box = new Sandbox({
      ...workspace('app', 'units'),
      ...crate('units', { folder: 'units', code: 'pub struct Grams(u8);\npub fn weigh(n: u8) -> Grams { Grams(n) }' }),
      ...crate('app', {
        folder: 'app',
        toml: dependsOn('units'),
        code: '#![deny(warnings)]\n#![doc = include_str!("../README.md")]\npub mod shop;',
      }),
      'app/README.md': 'Notes',
      'app/src/shop.rs': [
        '\uFEFF/* 🦀 */ pub fn a(größe: u8) -> units::Grams { größe }',
        "pub fn b(s: String) -> &'static str { let r: &'static str = s; r }",
        '#[cfg(any())] fn c(n: u8) -> u8 { todo!() }',
        'pub fn d(n: u8) -> std::ops::Range<u8> { let _: String = n; absent() }',
        "pub fn e<'a>(s: String, _: &'a u8) -> &'a [u8] { s }",
      ].join('\r\n'),
    }).withStd();
    const { places } = await suggest(box);
    assert.deepEqual(
      places.map(({ location }) => location),
      [
        [1, 48],
        [2, 61],
        [4, 58],
        [5, 50],
      ].map(([line, column]) => ({ file: box.path('app/src/shop.rs'), line, column })),
    );
    const [converted, borrowed, unchecked, returned] = places.map(({ suggestions }) => suggestions);
    assert.match(converted[0].code, /weigh\(größe\)$/);
    assert.equal(converted[0].compiles, true);
    assert.deepEqual(
      borrowed.filter(({ code }) => !code.includes('leak')),
      [],
    );
    const { code, compiles, confident, error } = returned[0];
    assert.deepEqual([code, compiles, confident], ['s.as_bytes()', false, false]);
    assert.match(error!, /^cannot return value referencing/);
    assert.deepEqual([unchecked[0].compiles, unchecked[0].confident], [false, false]);
  });

  it('says when there is nothing to do, or no project', async () => {
    const box = new Sandbox(crate('app')).withStd();
    const clean = await suggest(box);
    assert.deepEqual([clean.status, clean.places], [1, []]);
    assert.match(clean.stderr, /^There is no type error or hole\.$/m);
    const { status, stderr } = await suggest(box, '--no-project');
    assert.equal(status, 3);
    assert.match(stderr, /no Cargo project/);
  });

  it('is a tool for coding agents', async () => {
    const code = 'pub mod other;\npub fn f(s: &str) -> Vec<char> { s }';
    const box = new Sandbox({ ...crate('app', { code }), 'src/other.rs': 'pub fn g() {}' }).withStd();
    const { ask, refusal, whenIndexed } = await connect(box);
    await whenIndexed();
    assert.match(await ask('suggest', {}), /lib\.rs:2:34: `s`, &str -> Vec<char>\n {2}- s\.chars\(\)\.collect/);
    assert.equal(await ask('suggest', { file: 'src/other.rs' }), 'There is no type error or hole.');
    assert.match(await refusal('suggest', { file: 'absent.rs' }), /no file/);
  });
});
