import assert from 'node:assert/strict';
import { Fixture } from './fixture';

describe('doubtful rows', () => {
  const fixture = Fixture.use([]);
  const rows = (query, params = {}) => fixture.search(query, params).results.map(({ code, path }) => code ?? path);

  it('are held back beside a sure one, and the suggested query lists and marks them', () => {
    const { results, suggestions, note } = fixture.search('Arc<[u8]> -> Vec<u8>');
    assert.deepEqual([results.map(({ code }) => code), note], [['a0.to_vec()'], undefined]);
    const [{ query, reason }] = suggestions;
    const all = fixture.search(query);
    const doubtful = all.results.filter((result) => result.doubtful).map(({ code }) => code);
    assert.ok(doubtful.includes('a0.to_ascii_uppercase()'));
    assert.equal(reason, `with ${doubtful.length} doubtful rows`);
    assert.deepEqual([all.error, all.suggestions, all.results[0].doubtful], [null, [], undefined]);
  });

  it('give way to a note where there is no other', () => {
    const query = '&[String] -> usize // widest cell';
    const { results, note, suggestions } = fixture.search(query);
    assert.deepEqual(results, []);
    assert.match(note, /probably not what you mean/);
    assert.deepEqual(suggestions, [{ query: `show:doubtful ${query}`, reason: 'with a doubtful row' }]);
    assert.deepEqual(rows(suggestions[0].query), ['a0.len()']);
  });

  it('say why, when asked to explain', () => {
    const [result] = fixture.search('show:doubtful &[String] -> usize // widest cell', { explain: true }).results;
    assert.match(result.why.at(-1), /^Doubtful because/);
    assert.equal(result.signs['has no word'], 1);
  });

  it('are the same with and without the explanation', () => {
    for (const query of ['Cow<str> -> String', '&[f64] -> Option<f64>', 'u8, u8 -> u16'])
      assert.deepEqual(rows(query, { explain: true }), rows(query));
  });

  it("are never what rustdoc's rules match", () => {
    const written = fixture.search('Duration -> f64', { asWritten: true }).results.map(({ path }) => path);
    const shown = fixture.search('Duration -> f64').results.map(({ path }) => path);
    assert.ok(written.includes('std::time::Duration::div_duration_f64'));
    assert.ok(shown.includes('std::time::Duration::div_duration_f64'));
  });

  it('are never a single call, where the query is no conversion', () =>
    assert.ok(rows('u64, u64 -> u64').includes('a0.max(a1)')));

  it('are listed when more than 50 rows are asked for', () =>
    assert.ok(rows('Arc<[u8]> -> Vec<u8>', { limit: 51 }).includes('a0.to_ascii_uppercase()')));

  it('take no places from the rows that are shown', () => {
    const query = '&Path -> String';
    assert.deepEqual(rows(query, { limit: 2 }), rows(query).slice(0, 2));
  });
});
