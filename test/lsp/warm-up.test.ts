import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Engine } from '../../server/engine';
import { WarmUp } from '../../server/lsp/warm-up';
import { Fixture } from '../search/fixture';
import { useParser } from '../source/marked';

describe('warming the server up', () => {
  const fixture = Fixture.use([]);
  useParser();

  function start({ isOpen = true } = {}) {
    const state = { engine: new Engine(fixture.entries), isOpen };
    const warmUp = new WarmUp(
      () => state.engine,
      async () => state.isOpen,
      assert.fail,
    );
    /** The queries that one warm-up asks. */
    async function queries() {
      const search = mock.method(Engine.prototype, 'search');
      await warmUp.run();
      const asked = search.mock.calls.map(({ arguments: [params] }) => params!.query);
      search.mock.restore();
      return asked;
    }
    return { state, queries };
  }

  it('searches once for each index, and less for a later one', async () => {
    const { state, queries } = start();
    const first = await queries();
    assert.deepEqual(await queries(), []);
    state.engine = new Engine(fixture.entries);
    const later = await queries();
    assert.ok(later.length > 0 && later.length < first.length, `${later.length} of ${first.length}`);
  });

  it('waits for a Rust file to be open, and for indexing to end', async () => {
    const { state, queries } = start({ isOpen: false });
    assert.deepEqual(await queries(), []);
    const { engine } = state;
    Object.assign(state, { isOpen: true, engine: undefined });
    assert.deepEqual(await queries(), []);
    state.engine = engine;
    assert.notDeepEqual(await queries(), []);
  });
});
