import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { Engine } from '../../server/engine';
import { buildSegment } from '../../server/index/build';
import { COLUMN_NAMES, COLUMN_TYPES, HeaderWord } from '../../server/index/layout';
import { Segment, SEGMENT_FORMAT, SegmentError } from '../../server/index/segment';
import { Fixture } from '../search/fixture';

// For a long run: FUZZ_RUNS=1000000 FUZZ_SEED=2 npx mocha --timeout 0 test/index/segment.test.ts
const settings = { numRuns: Number(process.env.FUZZ_RUNS ?? 2000), seed: Number(process.env.FUZZ_SEED ?? 1) };

// The blank lines make line numbers that need more than sixteen bits.
const GARAGE = `
/// A wheel.
///
/// It is round, and has a [\`Tyre\`].
pub struct Wheel { pub size: u8 }
pub struct Tyre;
pub trait Roll { fn roll(&self, turns: u32) -> f32; }
impl Roll for Wheel { fn roll(&self, _: u32) -> f32 { 0.0 } }
${'\n'.repeat(70_000)}
/// Fits a tyre.
pub fn fit<T: Roll>(wheel: &mut T, tyre: Tyre) -> Option<Wheel> { None }
`;
const QUERIES = ['Wheel', 'rol', '&Wheel, u32 -> f32', 'Tyre -> Wheel'];

describe('Segment.open', () => {
  const fixture = Fixture.use([{ name: 'garage', code: GARAGE }], { withStd: false });
  let bytes;
  let sound;
  before(() => {
    bytes = buildSegment(join(fixture.folder, 'garage.json'), { spanRoot: fixture.folder, sourceRoot: fixture.folder });
    sound = Segment.fromBytes(bytes);
  });

  const engineOf = (segment) => new Engine([{ ...fixture.entries[0], segment }]);
  const answersOf = (segment) => QUERIES.map((query) => engineOf(segment).search({ query }));
  const damaged = (changes) => {
    const copy = bytes.slice();
    for (const [at, mask] of changes) copy[at] ^= mask;
    return copy;
  };
  const changesWithin = (start, end) =>
    fc.uniqueArray(fc.tuple(fc.integer({ min: start, max: end - 1 }), fc.integer({ min: 1, max: 255 })), {
      minLength: 1,
      selector: ([at]) => at,
    });

  it('gives every column its own type and its values, however narrowly it was stored', () => {
    for (const name of COLUMN_NAMES) assert.ok(sound.columns[name] instanceof COLUMN_TYPES[name], name);
    const opened = COLUMN_NAMES.reduce((sum, name) => sum + sound.columns[name].byteLength, 0);
    assert.ok(sound.searchBytes < opened, `${sound.searchBytes} bytes stored, ${opened} opened`);
    const [wheel, fit] = ['Wheel', 'fit'].map((query) => engineOf(sound).search({ query }).results[0]);
    assert.deepEqual([wheel.location.line, fit.location.line], [5, 70_011]);
  });

  it('opens bytes that do not start on a word', () => {
    const shifted = Buffer.concat([Buffer.alloc(1), bytes]).subarray(1);
    assert.deepEqual(answersOf(Segment.fromBytes(shifted)), answersOf(sound));
  });

  it('refuses a segment cut off anywhere', () => {
    for (let length = 0; length < bytes.length; length++)
      assert.throws(() => Segment.fromBytes(bytes.subarray(0, length)), SegmentError, `${length} bytes`);
  });

  it('refuses another format by its number', () => {
    const other = damaged([[4 * HeaderWord.Format, 0x40]]);
    assert.throws(() => Segment.fromBytes(other), new RegExp(`format ${SEGMENT_FORMAT ^ 0x40}, not ${SEGMENT_FORMAT}`));
  });

  it('refuses any one flipped bit of the search part', () => {
    for (let at = 0; at < sound.searchBytes; at++) {
      for (let bit = 0; bit < 8; bit++)
        assert.throws(() => Segment.fromBytes(damaged([[at, 1 << bit]])), SegmentError, `bit ${bit} of byte ${at}`);
    }
  });

  it('refuses random damage to the search part, and random bytes', () => {
    const inputs = fc.oneof(changesWithin(0, sound.searchBytes).map(damaged), fc.uint8Array({ size: 'large' }));
    fc.assert(
      fc.property(inputs, (input) => assert.throws(() => Segment.fromBytes(input), SegmentError)),
      settings,
    );
  });

  it('gives the same answers when the docs are damaged, and then the true docs or the summary', () => {
    const expected = answersOf(sound);
    const { id, summary } = expected[0].results[0];
    const { docs } = engineOf(sound).describe(id);
    assert.match(docs, /It is round/);
    const property = fc.property(changesWithin(sound.searchBytes, bytes.length), (changes) => {
      const segment = Segment.fromBytes(damaged(changes));
      assert.deepEqual(answersOf(segment), expected);
      const shown = engineOf(segment).describe(id).docs;
      assert.ok(shown === docs || shown === summary, shown);
    });
    fc.assert(property, { ...settings, numRuns: settings.numRuns / 10 });
  });
});
