import assert from 'node:assert/strict';
import { namedCodeOf, piecesOf } from '../../common/expression';
import { CHAIN, naming, result } from './answers';

describe("an expression's headline", () => {
  for (const [code, names, shown] of [
    ['a0 as f64', ['count'], 'count as f64'],
    ['&a0[..a1]', ['text', 'end'], '&text[..end]'],
    ['a0.a1(m::a0, a1, a10)', ['point', 'step'], 'point.a1(m::a0, step, a10)'],
    ['format!("a0 {a0:x}{a1}…")', ['byte', 'text'], 'format!("a0 {byte:x}{text}…")'],
    ['a0.max(a1)', ['value', 'value'], 'value_1.max(value_2)'],
    ['a0.position(|x| x == a1)', ['items', 'x'], 'items.position(|x| x == x_2)'],
    ['a0.len()', [], 'a0.len()'],
  ] as const) {
    it(`shows ${code} as ${shown}`, () =>
      assert.equal(namedCodeOf(result({ code, insertion: naming(...names) })), shown));
  }

  it('marks the inputs, the gaps and the items', () => {
    assert.deepEqual(
      piecesOf(CHAIN).map(({ text, role, step }) => (role || step ? `<${role ?? step.id} ${text}>` : text)),
      ['<input text>', '.', '<step:0 words>', '().', '<step:1 filter>', '(|x| ', '<gap …>', ')'],
    );
  });

  it('loses no text where ranges overlap each other or an input', () => {
    const steps = [0, 2, 3].map((start) => ({ ...CHAIN.steps[0], range: { start, end: 8 } }));
    assert.equal(namedCodeOf({ ...CHAIN, steps }), 'text.words().filter(|x| …)');
  });

  it('is the item itself in a list of names', () => {
    assert.equal(namedCodeOf(result({ match: 'return', call: 'f()' })), null);
  });
});
