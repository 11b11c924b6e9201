import assert from 'node:assert/strict';
import { createColors } from 'picocolors';
import { actionTitle, textToCopy } from '../../common/actions';
import { answerText } from '../../common/agent-text';
import { answerNote, answerRows } from '../../extension/palette/rows';
import { answerNotices } from '../../media/guidance';
import { resultRow } from '../../media/result-row';
import type { Branch, Tree } from '../../media/tree';
import { formatAnswer } from '../../server/cli/format-answer';
import { AMBIGUOUS, answer, CHAIN, result } from './answers';

const chainAnswer = answer({ results: [CHAIN] });

describe('the command line', () => {
  const format = (shown) => formatAnswer(shown, createColors(false)).split('\n');

  it('heads a row with its expression, and lists its spellings, items and reasons', () => {
    assert.deepEqual(format(chainAnswer).slice(0, -2), [
      'a0.words().filter(|x| …)  use a::Words;  partial match, needs T: Clone',
      '    or b::words(a0)  use c::b;',
      '    a::Words::words',
      '    std::iter::Iterator::filter',
      '    why: It is common code',
      '    cost 3.5 = usage 1.5 + steps 2',
    ]);
  });

  it('says which meaning was taken, and gives the note in place of "Nothing found"', () => {
    assert.deepEqual(format(AMBIGUOUS), [
      'Path is taken as std::path::Path.',
      '  or try web::Path -> u8',
      'Nothing converts these types.',
      'Try Path ->  What takes it',
      '',
    ]);
  });
});

describe("the agents' tools", () => {
  it('give the expression with all that it needs', () => {
    assert.deepEqual(answerText(chainAnswer).split('\n'), [
      '- a0.words().filter(|x| …)  [partial match]',
      '  use a::Words;',
      '  needs T: Clone',
      '  calls a::Words::words, std::iter::Iterator::filter',
      '  or b::words(a0)  use c::b;',
    ]);
  });

  it('give the meanings, the note and the suggestions', () => {
    assert.match(
      answerText(AMBIGUOUS),
      /^Path is taken as std::path::Path\..* web::Path\nNothing converts.*\nTry: Path ->/,
    );
  });
});

describe('the palette', () => {
  it('heads a row with its expression', () => {
    const [{ label, description, detail }] = answerRows(chainAnswer);
    assert.deepEqual(
      [label, description, detail],
      [
        '$(link) text.words().filter(|x| …)',
        'partial · needs T: Clone · 1 other spelling',
        'Words::words → Iterator::filter',
      ],
    );
  });

  it("lists an opened row's spellings and items under it, each inserting the right code", () => {
    const rows = answerRows(answer({ results: [CHAIN, result({ path: 'a::next' })] }), {
      result: { ...CHAIN },
      items: [result({ path: 'a::Words::words', match: 'name' })],
    });
    assert.deepEqual(
      rows.map(({ label }) => label.replace(/\$\(\S+\) /g, '')),
      ['text.words().filter(|x| …)', 'b::words(text)', 'a::Words::words', 'a::next'],
    );
    assert.equal(rows[1].result.insertion, CHAIN.spellings[0].insertion);
    assert.equal(rows[2].result.insertion, CHAIN.insertion);
  });

  it('gives the note, and offers the other meanings and the suggestions', () => {
    const rows = answerRows(AMBIGUOUS);
    assert.equal(rows[0].label, '$(info) Nothing converts these types.');
    assert.deepEqual(
      rows.flatMap(({ query }) => query ?? []),
      ['web::Path -> u8', 'Path ->'],
    );
    assert.equal(answerNote({ ...AMBIGUOUS, results: [CHAIN] }), 'Nothing converts these types.');
  });
});

describe('the panel', () => {
  const textOf = (node: Tree): string => (typeof node === 'string' ? node : node.children.map(textOf).join(''));
  const branches = (node: Tree): Branch[] =>
    typeof node === 'string' ? [] : [node, ...node.children.flatMap(branches)];
  const withClass = (node: Tree, name: string) =>
    branches(node).filter(({ attributes }) => attributes.class?.split(' ').includes(name));
  const marked = (node: Tree, name: string) =>
    branches(node).flatMap((each) => (name in each.attributes ? `${textOf(each)} = ${each.attributes[name]}` : []));

  it('heads a row with its expression, whose items are links', () => {
    const row = resultRow(CHAIN, 0);
    const [headline] = withClass(row, 'expression');
    assert.equal(textOf(headline), 'text.words().filter(|x| …)');
    assert.deepEqual(marked(headline, 'data-item'), ['words = step:0', 'filter = step:1']);
    assert.equal(textOf(withClass(row, 'caution')[0]), 'needs T: Clone');
  });

  it('folds the spellings and the reasons away', () => {
    const [more] = withClass(resultRow(CHAIN, 0), 'more');
    assert.ok('hidden' in more.attributes);
    assert.deepEqual(marked(more, 'data-spelling'), ['b::words(text) use c::b; = 0']);
    assert.equal(textOf(withClass(more, 'why')[0]), 'It is common code');
    assert.deepEqual(withClass(resultRow(result({}), 0), 'more'), []);
  });

  it('gives the note, and offers the other meanings and the suggestions', () => {
    const notices = answerNotices(AMBIGUOUS);
    assert.deepEqual(notices.map(textOf).slice(0, 2), [
      'Path is taken as std::path::Path. Or take web::Path',
      'Nothing converts these types.',
    ]);
    assert.deepEqual(
      notices.flatMap((notice) => marked(notice, 'data-query')),
      ['web::Path = web::Path -> u8', 'Path -> = Path ->'],
    );
  });

  it('says that the search was cut short only where there is no note, and shows code without backticks', () => {
    const said = (note?: string) => answerNotices({ ...chainAnswer, exhausted: true, note }).map(textOf);
    assert.match(said().join(), /cut short/);
    assert.deepEqual(said('Nothing takes `u8`.'), ['Nothing takes u8.']);
  });
});

describe('copying', () => {
  it("takes one item's path, but the whole of a longer expression", () => {
    assert.deepEqual(
      [result({ call: 'a::f()' }), CHAIN].map((row) => [actionTitle('copy', row), textToCopy(row)]),
      [
        ['Copy Path', 'a::f'],
        ['Copy the Expression', 'text.words().filter(|x| …)'],
      ],
    );
  });
});

describe('impls', () => {
  const impl = (signature: string, path: string, blanket: boolean) =>
    result({ match: 'impl', signature, path, trait: 'a::Show', blanket });
  const impls = answer({ results: [impl('impl Show for Id', 'a::Id', false), impl('impl<T> Show for T', 'T', true)] });

  it('are headed by their headers, with the blanket ones apart', () => {
    assert.equal(
      formatAnswer(impls, createColors(false)),
      'impl Show for Id\n    a::Show for a::Id\n\nBlanket impls\n\nimpl<T> Show for T\n    a::Show for T\n\n',
    );
    assert.deepEqual(
      answerRows(impls).map(({ label }) => label.replace(/^\$\S+ /, '')),
      ['impl Show for Id', 'blanket impls', 'impl<T> Show for T'],
    );
  });
});

describe('code that uses no item', () => {
  const cast = answer({
    results: [result({ match: 'adapted', call: 'a0 as f64', path: 'f64', kind: 'primitive', summary: 'A float.' })],
  });

  it("is shown without its type's signature and docs", () => {
    assert.equal(formatAnswer(cast, createColors(false)), 'a0 as f64\n\n');
    assert.equal(answerText(cast), '- a0 as f64');
    const [{ description, detail }] = answerRows(cast);
    assert.deepEqual([description, detail], ['', 'Built into the language']);
  });
});
