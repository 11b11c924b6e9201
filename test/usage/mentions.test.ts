import assert from 'node:assert/strict';
import { join } from 'node:path';
import { buildSegment } from '../../server/index/build';
import { link } from '../../server/index/knowledge';
import { Segment } from '../../server/index/segment';
import { collectChains } from '../../server/rustdoc/call-chains';
import { Fixture } from '../search/fixture';
import { itemNamed } from './items';

const example = (code) => `/// \`\`\`\n/// ${code}\n/// \`\`\``;

const KILN = `
${example('Oven::light(Fuel::Gas).unwrap().bake(&Slow).glaze();')}
pub struct Oven;
${example('let oven = Oven::light(Fuel::Gas)?; oven.bake(Slow); names.len();')}
pub enum Fuel { Gas, Wood }
pub struct Slow;
pub struct Pot;
pub struct Shelf;
impl Oven {
    pub fn light(_: Fuel) -> Option<Oven> { None }
    pub fn bake<T>(&self, _: T) -> Pot { Pot }
    ${example('oven.sweep();')}
    pub fn sweep(&self) {}
    pub fn len(&self) {}
}
impl Pot { pub fn glaze(&self) {} pub fn polish(&self) {} }
impl Shelf { pub fn bake(&self) {} pub fn light(_: Fuel) {} }`;

const BAKERY = 'pub struct Tray; impl Tray { pub fn bake(&self) {} pub fn glaze(&self) {} }';

const APP = `
pub fn run(text: &str) {
    kiln::Oven::light(kiln::Fuel::Wood).unwrap().bake(1).polish();
    text.escape_unicode().rposition_of();
}
trait Extra: Sized { fn rposition_of(self) {} }
impl<T> Extra for T {}`;

describe('usage counts from text', () => {
  const fixture = Fixture.use([
    { name: 'kiln', code: KILN, scope: 'dependency' },
    { name: 'bakery', code: BAKERY, scope: 'dependency' },
    { name: 'app', code: APP },
  ]);
  const lookups = (knowledge) => {
    const { usage, index } = knowledge;
    const item = (path) => itemNamed(knowledge, path);
    return {
      covers: (path) => usage.covers(item(path)),
      uses: (path) => usage.uses(item(path)),
      usesOn: (path, type) => usage.usesOn(item(path), item(type)),
      typeUses: (path) => usage.typeUses(item(path)),
      follows: (previous, next) => usage.follows(item(previous), item(next)),
      constants: (path, parameter) => usage.constants(item(path), parameter).map(({ item }) => index.name(item)),
    };
  };
  let docs, workspace;

  before(() => {
    const { folder, entries } = fixture;
    const bytes = buildSegment(join(folder, 'app.json'), { spanRoot: folder, sourceRoot: folder, workspace: true });
    docs = lookups(link(entries.filter(({ id }) => id !== 'app')));
    workspace = lookups(
      link(entries.map((entry) => (entry.id === 'app' ? { ...entry, segment: Segment.fromBytes(bytes) } : entry))),
    );
  });

  it("count a crate's examples for its own items only", () => {
    assert.deepEqual([docs.covers('Oven::bake'), docs.covers('str::len')], [false, true]);
    assert.equal(docs.uses('Pot::glaze'), 1);
    assert.deepEqual([docs.uses('Tray::glaze'), docs.uses('Tray::bake'), docs.uses('Pot::polish')], [0, 0, 0]);
    assert.ok(docs.typeUses('Oven') > docs.typeUses('Shelf'));
  });

  it("do not count an item's own example", () => {
    assert.equal(docs.uses('Oven::sweep'), 0);
  });

  it('share a name between the methods that it could mean', () => {
    assert.ok(docs.uses('Oven::bake') > docs.uses('Shelf::bake'));
    assert.ok(docs.uses('Oven::len') < docs.uses('Pot::glaze') / 2);
    assert.deepEqual([docs.usesOn('Pot::glaze', 'Pot'), docs.usesOn('Pot::glaze', 'Oven')], [1, 0]);
  });

  it('see chains and constants', () => {
    assert.deepEqual([docs.follows('Oven::bake', 'Pot::glaze'), docs.follows('Pot::glaze', 'Oven::bake')], [1, 0]);
    assert.deepEqual(
      [docs.follows('Oven::light', 'Oven::bake'), docs.follows('Oven::light', 'Option::unwrap')],
      [1, 1],
    );
    assert.deepEqual([docs.constants('Oven::light', 0), docs.constants('Oven::bake', 1)], [['Gas'], ['Slow']]);
    assert.deepEqual(docs.constants('Shelf::light', 0), []);
  });

  it("add the workspace's own use, for std too", () => {
    assert.ok(workspace.uses('Pot::polish') > workspace.uses('Pot::glaze'));
    assert.ok(workspace.uses('str::escape_unicode') > docs.uses('str::escape_unicode'));
    assert.equal(workspace.uses('str::trim'), docs.uses('str::trim'));
    assert.ok(workspace.uses('Extra::rposition_of') > 0);
    assert.ok(workspace.follows('Oven::bake', 'Pot::polish') > 0);
    assert.deepEqual(workspace.constants('Oven::light', 0), ['Wood', 'Gas']);
  });
});

describe('chains in text', () => {
  const CASES = {
    'a.first(b.inner())?\n  .second::<Vec<_>>().await.third()': ['first>second', 'second>third'],
    'a.first(")", \')\').second() // ).third()': ['first>second'],
    'first(); x.second(); (first()).third(); fn fourth(A) {}': [],
    'codec::presets::STANDARD.encode(x, &mut rand::rng(), [0, 1], true)': [
      '.encode 0=presets::STANDARD',
      '.encode 2=rand::rng()',
      '.encode 4=true',
    ],
    'load(std::sync::atomic::Ordering::SeqCst, 17, "text", Wrap(1))': ['load 0=Ordering::SeqCst'],
    ')) first(.., "unclosed': ['first 0=..'],
  };
  it('reads past a huge string and a huge gap', () => {
    const found = new Set<string>();
    collectChains(`first("${'x'.repeat(2e7)}")${' '.repeat(1e7)}.second()`, found);
    assert.deepEqual([...found], ['first>second']);
  });

  for (const [code, keys] of Object.entries(CASES)) {
    it(`reads ${JSON.stringify(code)}`, () => {
      const found = new Set<string>();
      collectChains(code, found);
      assert.deepEqual([...found], keys);
    });
  }
});
