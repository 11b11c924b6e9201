import assert from 'node:assert/strict';
import { answerNote, answerRows } from '../../extension/palette/rows';
import { withoutLinks } from '../../extension/plain-text';
import { crateRows, searchableNames, statusLabel } from '../../extension/status/status-text';
import type { IndexStatus } from '../../server/protocol';
import { answer, result } from '../surfaces/answers';

describe("the palette's rows", () => {
  it('keep icon syntax as text, and leave other dollars alone', () => {
    const [row] = answerRows(answer({ results: [result({ summary: '$(zap)\nx', signature: 'm!($($a),* $(x))' })] }));
    assert.deepEqual([row.description, row.detail], ['\\$(zap) x', 'm!($($a),* \\$(x))']);
  });

  it('say what to know before using an item', () => {
    const [row] = answerRows(
      answer({ results: [result({ match: 'partial', unsafe: true, reachable: false, summary: 'S' })] }),
    );
    assert.equal(row.description, 'partial · unsafe · not reachable from here · S');
  });

  it("place a query's fault by characters, in a row or else in the title", () => {
    const faulty = { query: '🦀 <', error: { message: 'M', start: 3, end: 4 } };
    assert.equal(answerRows(answer(faulty))[0].label, '$(error) Column 3: M');
    assert.equal(answerNote(answer({ ...faulty, results: [result({})] })), 'Column 3: M');
  });

  it('show no backticks', () => {
    const suggestions = [{ query: 'u8 -> char', reason: 'without `bool`' }];
    assert.equal(answerRows(answer({ suggestions })).at(-1)!.description, 'without bool');
  });
});

describe('the status', () => {
  const crates = [
    { name: 'b', version: '1.0.0', scope: 'dependency', state: 'ready', items: 1200 },
    { name: 'c', version: null, scope: 'workspace', state: 'ready', items: 1 },
    { name: 'a', version: null, scope: 'transitive', state: 'failed', reason: 'no $(bug)\nhere' },
  ] as IndexStatus['crates'];

  it('lists failures first, then what is near', () => {
    assert.deepEqual(
      crateRows(crates).map(({ description, detail }) => [description, detail]),
      [
        ['indirect dependency · failed', 'no \\$(bug) here'],
        ['workspace · ready · 1 item', undefined],
        ['1.0.0 · dependency · ready · 1,200 items', undefined],
      ],
    );
  });

  it('counts a crate as searchable while it is being indexed anew', () => {
    const anew = { ...crates[0], name: 'anew', state: 'indexing' as const };
    assert.deepEqual(searchableNames([...crates, anew, { ...crates[0], version: '2.0.0' }]), ['anew', 'b', 'c']);
  });

  it('shows progress, then whether all is well', () => {
    const label = (change: object) =>
      statusLabel({ done: 1, total: 3, crates: [], problems: [], ...change } as unknown as IndexStatus);
    assert.deepEqual([{ busy: true }, {}, { crates }].map(label), [
      '$(sync~spin) Types 1/3',
      '$(search) Types',
      '$(warning) Types',
    ]);
  });

  it("keeps a link in cargo's words out of a notification", () => {
    assert.doesNotMatch(withoutLinks('see [this](command:x)'), /\]\(/);
  });
});
