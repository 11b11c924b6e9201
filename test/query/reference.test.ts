import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { KIND_FILTERS, kindFilterNamed } from '../../server/query/filters';
import { MAX_QUERY_DEPTH, MAX_QUERY_INPUTS, MAX_QUERY_LENGTH, MAX_QUERY_TYPES } from '../../server/query/limits';
import { parseQuery } from '../../server/query/parse';
import { printQuery } from '../../server/query/print';

/** The rows of all the page's tables, each cell as its pieces of code, or else its text, under its column's heading. */
function readRows() {
  const page = readFileSync(join(__dirname, '../../docs/query-syntax.md'), 'utf8');
  const tokens = new MarkdownIt().parse(page, {});
  const rows = [];
  let headings = [];
  tokens.forEach((token, at) => {
    const cell = tokens[at + 1];
    if (token.type === 'thead_open') headings = [];
    if (token.type === 'tr_open') rows.push({});
    if (token.type === 'th_open') headings.push(cell.content);
    if (token.type === 'td_open') {
      const code = cell.children.filter(({ type }) => type === 'code_inline').map(({ content }) => content.trim());
      rows.at(-1)[headings[Object.keys(rows.at(-1)).length]] = code.length > 0 ? code : [cell.content];
    }
  });
  return rows;
}

describe('docs/query-syntax.md', () => {
  const rowsWith = (heading) => {
    const rows = readRows().filter((row) => heading in row);
    assert.ok(rows.length > 0, `no table has the column ${heading}`);
    return rows;
  };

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
