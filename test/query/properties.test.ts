import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseQuery } from '../../server/query/parse';
import { printQuery } from '../../server/query/print';
import { queryLikeText, queryTree, shapeOf } from './trees';

// For a long run: FUZZ_RUNS=1000000 FUZZ_SEED=2 npx mocha --timeout 0 test/query/properties.test.ts
const runs = Number(process.env.FUZZ_RUNS ?? 5000);
const seed = Number(process.env.FUZZ_SEED ?? 1);
const check = (arbitrary, share, holds) => fc.assert(fc.property(arbitrary, holds), { seed, numRuns: runs * share });

/** What the rest of the engine takes for granted about any tree, faulty query or not. */
function assertWellFormed(text) {
  const query = parseQuery(text);
  const isNameQuery = query.inputs.length === 1 && query.outputs === null;
  const visit = (node) => {
    if (typeof node !== 'object' || node === null) return;
    if ('start' in node) assert.ok(0 <= node.start && node.start <= node.end && node.end <= text.length, 'range');
    if ('bounds' in node) assert.ok(node.bounds.length > 0, 'bounds');
    if ('segments' in node) {
      const named =
        isNameQuery && node === query.inputs[0] && node.segments.length > 1
          ? node.segments.slice(0, -1)
          : node.segments;
      assert.ok(named.length > 0 && !named.includes(''), 'segments');
    }
    Object.values(node).forEach(visit);
  };
  visit(query);
  if (query.problem) assert.ok(query.problem.start < query.problem.end, 'a fault can be underlined');
}

describe('the query parser', () => {
  it('gives a well-formed tree for any text', () => check(fc.string({ unit: 'binary' }), 0.2, assertWellFormed));

  it('gives a well-formed tree for any jumble of its own tokens', () => check(queryLikeText, 2, assertWellFormed));

  it('gives a well-formed tree for a query cut off anywhere', () =>
    check(fc.tuple(queryTree, fc.nat()), 0.2, ([tree, cut]) => {
      const text = printQuery(tree);
      assertWellFormed(text.slice(0, cut % (text.length + 1)));
    }));

  it('reads back any tree that is printed', () =>
    check(queryTree, 0.2, (tree) => {
      const text = printQuery(tree);
      const parsed = parseQuery(text);
      fc.pre(!parsed.problem?.message.includes('more than'));
      assert.deepEqual(shapeOf(parsed), shapeOf(tree), text);
    }));

  it('prints any faultless text as one that means the same', () =>
    check(queryLikeText, 2, (text) => {
      const query = parseQuery(text);
      if (!query.problem) assert.deepEqual(shapeOf(parseQuery(printQuery(query))), shapeOf(query), printQuery(query));
    }));
});
