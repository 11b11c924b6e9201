import assert from 'node:assert/strict';
import { Memory } from '../../extension/memory';

function remember(value?: unknown) {
  const store = {
    value,
    get: () => store.value,
    update: async (_key: string, next: unknown) => void (store.value = next),
  };
  return { store, memory: new Memory(store) };
}

describe('picks and history', () => {
  it('are stored in a versioned shape, the latest first', () => {
    const { store, memory } = remember();
    for (const path of ['a', '__proto__', 'a']) memory.addPick(path);
    for (const query of ['x', ' y ', '', 'x']) memory.addQuery(query);
    memory.silence('no-rust');
    const picks = [
      { path: 'a', count: 2 },
      { path: '__proto__', count: 1 },
    ];
    assert.deepEqual(store.value, { version: 1, picks, history: ['x', 'y'], silenced: ['no-rust'] });
    assert.deepEqual(Object.keys(memory.picks), ['a', '__proto__']);
  });

  it('drop the oldest when full', () => {
    const { memory } = remember();
    for (let n = 0; n < 400; n++) {
      memory.addPick(`p${n}`);
      memory.addQuery(`q${n}`);
    }
    assert.deepEqual([Object.keys(memory.picks).at(-1), memory.history.at(-1)], ['p100', 'q350']);
  });

  it('keep what is sound in a damaged record', () => {
    const { memory } = remember({ version: 1, picks: [null, { path: 'a', count: 1 }, { path: 2 }], history: 'x' });
    assert.deepEqual([memory.picks, memory.history], [{ a: 1 }, []]);
  });

  it("leave a later version's record alone", () => {
    const { store, memory } = remember({ version: 2, history: ['x'] });
    memory.addQuery('y');
    assert.deepEqual([store.value, memory.history], [{ version: 2, history: ['x'] }, []]);
  });
});
