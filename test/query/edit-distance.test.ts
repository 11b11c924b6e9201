import assert from 'node:assert/strict';
import fc from 'fast-check';
import { editDistance } from '../../server/query/edit-distance';

/** The whole table, with no band and no early exit. */
function plainDistance(a, b) {
  const table = Array.from({ length: a.length + 1 }, (_, row) => [row]);
  for (let column = 1; column <= b.length; column++) table[0][column] = column;
  for (let row = 1; row <= a.length; row++) {
    for (let column = 1; column <= b.length; column++) {
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      table[row][column] = Math.min(
        table[row - 1][column] + 1,
        table[row][column - 1] + 1,
        table[row - 1][column - 1] + Number(a[row - 1] !== b[column - 1]),
        isSwap ? table[row - 2][column - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

describe('editDistance', () => {
  it('counts a swap of neighbours as one edit', () => assert.equal(editDistance('hashmpa', 'hashmap', 2), 1));

  it('agrees with the whole table up to the limit', () => {
    const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 10 });
    const property = fc.property(word, word, fc.nat(5), (a, b, limit) => {
      assert.equal(editDistance(a, b, limit), Math.min(plainDistance(a, b), limit + 1));
    });
    fc.assert(property, { seed: 1, numRuns: 20_000 });
  });

  it('takes names of any length', () => {
    for (const length of [62, 63, 64, 65, 500])
      assert.equal(editDistance(`x${'a'.repeat(length)}`, `${'a'.repeat(length)}yz`, 9), 3, `${length}`);
  });
});
