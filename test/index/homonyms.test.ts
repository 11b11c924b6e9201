import assert from 'node:assert/strict';
import { Fixture } from '../search/fixture';

const REGISTERS = 400;

// As svd2rust writes a chip: every register has an `R` and a `Block` of its own.
const CHIP = `
pub mod raw { pub struct R<Spec>(Spec); }
${Array.from(
  { length: REGISTERS },
  (_, at) => `
pub mod reg${at} {
  pub struct Spec${at}; pub struct Block; pub struct Value${at};
  pub type R = crate::raw::R<Spec${at}>;
  impl R { pub fn field${at}(&self) -> Value${at} { Value${at} } }
  impl Block { pub fn reset(&self) -> u8 { 0 } }
}`,
).join('')}`;

describe('a name that hundreds of types share', () => {
  const fixture = Fixture.use([{ name: 'chip', code: CHIP, scope: 'dependency' }], { withStd: false });
  const last = REGISTERS - 1;
  const first = (query, params = {}) => fixture.search(query, params).results[0]?.path;

  it('still means each of them', () => {
    assert.equal(fixture.search('Block -> u8', { asWritten: true, limit: 5000 }).results.length, REGISTERS);
    assert.equal(first(`R<Spec${last}> -> Value${last}`), `chip::raw::R::field${last}`);
  });

  it('is narrowed by a path', () => {
    assert.equal(first(`reg${last}::Block -> u8`), `chip::reg${last}::Block::reset`);
    assert.equal(first(`reg${last}::Block::reset`), `chip::reg${last}::Block::reset`);
    assert.equal(first(`R::field${last}`), `chip::raw::R::field${last}`);
  });

  it('means first the one that the open file imports', () => {
    const context = { imports: [`chip::reg${last}::Block`] };
    assert.equal(first('&Block -> u8', { context }), `chip::reg${last}::Block::reset`);
  });
});
