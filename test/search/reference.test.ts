import assert from 'node:assert/strict';
import { rowsOf } from '../doc-tables';
import { Fixture } from './fixture';

describe('docs/queries.md', () => {
  const fixture = Fixture.use([]);

  for (const {
    Query: [query],
    Finds: [wanted],
    Not: [unwanted],
  } of rowsOf('queries.md', 'Finds')) {
    it(`matches ${query} as written`, () => {
      const found = fixture.find(query, { asWritten: true, limit: 1000 });
      assert.deepEqual([found.includes(wanted), found.includes(unwanted)], [wanted !== '', false]);
    });
  }

  for (const {
    Query: [query],
    Call: [call],
  } of rowsOf('queries.md', 'Call')) {
    it(`answers ${query} with ${call}`, () => {
      const top = fixture
        .search(query)
        .results.slice(0, 5)
        .flatMap((result) => [result.code, ...(result.spellings ?? []).map((each) => each.call)]);
      assert.ok(top.includes(call), top.join(' | '));
    });
  }

  for (const {
    Query: [query],
    First: [first],
  } of rowsOf('queries.md', 'First')) {
    it(`puts ${first} first for ${query}`, () => assert.equal(fixture.find(query)[0], first));
  }
});
