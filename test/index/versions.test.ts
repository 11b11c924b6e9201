import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../server/engine';
import { buildSegment } from '../../server/index/build';
import { Segment } from '../../server/index/segment';
import { Fixture, label } from '../search/fixture';

describe('two versions of a crate, in a format that does not tell them apart', () => {
  const fixture = Fixture.use(
    [
      { name: 'lexer', code: 'pub struct Token;', scope: 'dependency' },
      { name: 'newer', code: 'pub struct Token;', scope: 'dependency' },
      { name: 'app', code: 'pub fn first() -> lexer::Token { loop {} } pub fn second() -> newer::Token { loop {} }' },
    ],
    { withStd: false },
  );

  it('are both found', () => {
    const file = join(fixture.folder, 'app.json');
    const json = JSON.parse(readFileSync(file, 'utf8').replaceAll('"newer"', '"lexer"'));
    for (const crate of Object.values(json.external_crates)) delete crate.path;
    writeFileSync(file, JSON.stringify(json));
    const [lexer, , app] = fixture.entries;
    const segment = Segment.fromBytes(buildSegment(file, { spanRoot: null, sourceRoot: null }));
    const { results } = new Engine([lexer, { ...app, segment }]).search({ query: '-> Token', asWritten: true });
    assert.deepEqual(results.map(label).sort(), ['first', 'second']);
  });
});
