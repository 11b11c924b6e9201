import assert from 'node:assert/strict';
import { KIND_FILTERS, kindFilterNamed } from '../../server/query/filters';
import { MAX_QUERY_DEPTH, MAX_QUERY_INPUTS, MAX_QUERY_LENGTH, MAX_QUERY_TYPES } from '../../server/query/limits';
import { parseQuery } from '../../server/query/parse';
import { printQuery } from '../../server/query/print';
import { rowsOf } from '../doc-tables';

describe('docs/query-syntax.md', () => {
  const rowsWith = (heading) => rowsOf('query-syntax.md', heading);

  for (const row of rowsWith('Read as')) {
    it(`reads ${row.Typed}`, () => {
      const query = parseQuery(row.Typed[0]);
      assert.deepEqual([printQuery(query), query.problem], [row['Read as'][0], null]);
    });
  }

  for (const row of rowsWith('Message')) {
    it(`reports ${row.Typed}`, () => {
      const query = parseQuery(row.Typed[0]);
      const { message, start, end } = query.problem;
      assert.deepEqual(
        [printQuery(query), query.text.slice(start, end), message],
        [...row.Searched, ...row.At, ...row.Message],
      );
    });
  }

  it('lists every kind', () => {
    const listed = rowsWith('Kinds').flatMap((row) => row.Kinds.map(kindFilterNamed));
    assert.deepEqual(new Set(listed), new Set(KIND_FILTERS));
  });

  it('states the limits', () => {
    const stated = rowsWith('Limit').map((row) => Number(row.Value));
    assert.deepEqual(stated, [MAX_QUERY_LENGTH, MAX_QUERY_DEPTH, MAX_QUERY_TYPES, MAX_QUERY_INPUTS]);
  });
});
