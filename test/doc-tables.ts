import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';

/** The rows of a page's tables that have a column with this heading. */
export function rowsOf(name: string, heading: string) {
  const rows = readRows(name).filter((row) => heading in row);
  assert.ok(rows.length > 0, `no table has the column ${heading}`);
  return rows;
}

/** The rows of all the page's tables, each cell as its pieces of code, or else its text, under its column's heading. */
function readRows(name: string) {
  const page = readFileSync(join(__dirname, '..', 'docs', name), 'utf8');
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
