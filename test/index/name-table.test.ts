import assert from 'node:assert/strict';
import fc from 'fast-check';
import { NameTable } from '../../server/index/name-table';
import { editDistance } from '../../server/query/edit-distance';
import { Fixture } from '../search/fixture';

const word = (maxLength) => fc.string({ unit: fc.constantFrom('a', 'b', 'c', 'd'), minLength: 1, maxLength });
const WORDS = [...new Set(fc.sample(word(7), { seed: 1, numRuns: 400 }))];

describe('NameTable', () => {
  const code = WORDS.map((name) => `pub fn ${name}() {}`).join('\n');
  const fixture = Fixture.use([{ name: 'dab', code }], { withStd: false });
  const names = [...new Set([...WORDS, 'dab'])].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  let table;
  before(() => (table = new NameTable(fixture.entries[0].segment.columns)));

  const holds = (check) => fc.assert(fc.property(word(9), check), { seed: 2, numRuns: 1000 });
  function visited(method, ...args) {
    const seen = [];
    table[method](...args, (at) => seen.push(table.name(at)) > 0);
    return seen;
  }

  it('finds a name, or says that there is none', () =>
    holds((text) => assert.equal(table.find(text), names.indexOf(text))));

  it('lists the longer names with a prefix, shortest first', () =>
    holds((text) => {
      const expected = names.filter((name) => name !== text && name.startsWith(text));
      assert.deepEqual(visited('eachWithPrefix', text), expected);
    }));

  it('lists the names that hold a text further in', () =>
    holds((text) => {
      const expected = names.filter((name) => name.indexOf(text) > 0);
      assert.deepEqual(visited('eachContaining', text), expected);
    }));

  it('passes over no name that is near', () =>
    holds((text) => {
      const isNear = (name) => editDistance(text, name, 2) <= 2;
      assert.deepEqual(visited('eachNear', text, 2, false).filter(isNear), names.filter(isNear));
    }));
});
