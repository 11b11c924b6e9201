import assert from 'node:assert/strict';
import { link } from '../../server/index/knowledge';
import { Words } from '../../server/search/words/words';
import { Fixture } from './fixture';

const CODE = `
pub mod cooking {
    pub struct SaucePan;
    impl SaucePan {
        /// Raises the temperature. Watch for scorching.
        ///
        /// Milk boils over.
        ///
        /// # Examples
        ///
        /// Porridge.
        #[doc(alias = "warm")]
        pub fn heat(&self) {}
        /// The maximum volume.
        pub fn max_volume(&self) {}
        /// Whatever is the largest.
        pub fn max_load(&self) {}
        /// Concatenates two recipes.
        pub fn concat(&self) {}
        /// Concatenates many.
        pub fn merge(&self) {}
        /// The remainder after serving.
        pub fn rem(&self) {}
    }
}`;

describe('matching words', () => {
  const fixture = Fixture.use([{ name: 'kitchen_tools', code: CODE }], { withStd: false });
  const strength = (word: string, name: string) => {
    const knowledge = link(fixture.entries);
    const { base, end } = knowledge.index.crates[0];
    const item = Array.from({ length: end - base }, (_, row) => base + row).find(
      (id) => knowledge.index.name(id) === name,
    )!;
    return new Words(knowledge, [word]).matches(item)[0];
  };

  it('counts a word for less the further it is from the name', () => {
    const words = ['heating', 'warm', 'pan', 'raise', 'cooking', 'temperatures', 'scorch', 'boil', 'porridge'];
    const strengths = words.map((word) => strength(word, 'heat'));
    assert.deepEqual([strengths[0], strengths.at(-1)], [1, 0]);
    strengths.slice(1).forEach((each, at) => assert.ok(each < strengths[at], words[at + 1]));
  });

  it("takes a crate's name and a whole type name as words", () => {
    assert.ok(strength('kitchen', 'heat') > 0.5);
    assert.ok(strength('saucepan', 'heat') > 0.5);
  });

  it('learns abbreviations from the docs', () => {
    assert.ok(strength('maximum', 'max_load') > 0.8);
    assert.ok(strength('concat', 'merge') > 0.5);
    assert.equal(strength('remove', 'rem'), 0);
  });

  it('lists the items with the most words first', () => {
    const knowledge = link(fixture.entries);
    const names = new Words(knowledge, ['the', 'maximum', 'volume']).items().map((item) => knowledge.index.name(item));
    assert.deepEqual(names, ['max_volume', 'max_load']);
  });
});
