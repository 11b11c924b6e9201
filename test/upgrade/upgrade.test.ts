import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Memory } from '../../extension/memory';
import { filesIn, indexedIn, ROOT, Sandbox, useSandboxes } from '../workspace/sandbox';
import { observe, PROJECT } from './observe';
import release from './release-0.1.1.json';

describe('an upgrade from 0.1.1', () => {
  useSandboxes();

  it('opens the stored history, picks and silenced problems whole, and adds to them', () => {
    const stored = structuredClone(release.stored);
    const memory = new Memory({ get: (key) => stored[key], update: async (key, value) => void (stored[key] = value) });
    memory.addQuery('new');
    memory.addPick('str::len');
    assert.deepEqual(memory.history, ['new', 'Vec<T> -> usize', '&str -> Größe']);
    assert.deepEqual(memory.picks, { 'str::len': 3, 'app::to_feet': 1 });
    assert.ok(memory.isSilenced('no-rust-src'));
  });

  it('builds its cache again, even where an old segment has the name of a new one', async () => {
    const box = new Sandbox(PROJECT);
    const old = Object.entries(release.segments).map(([name, bytes]) => [name, Buffer.from(bytes, 'base64')] as const);
    box.write(Object.fromEntries(old.map(([name, bytes]) => [`../cache/index-v1/segments/${name}`, bytes])));
    const search = async () => {
      const { stdout, stderr } = await box.cli(['search', 'to_feet', '--json', '--no-std', '--verbose']);
      return [JSON.parse(stdout).results[0].path, indexedIn(stderr), /^warning/m.test(stderr)];
    };
    assert.deepEqual(await search(), ['app::to_feet', ['app', 'near'], false]);
    for (const file of filesIn(join(box.cache, 'index-v1', 'segments'))) writeFileSync(file, old[0][1]);
    assert.deepEqual(await search(), ['app::to_feet', ['app', 'near'], false]);
  });

  it('keeps every command, flag, setting, JSON key, exit code and message', async () => {
    const facts = await observe(new Sandbox(PROJECT).withStd(), ROOT);
    assert.deepEqual(
      release.facts.filter((fact) => !facts.includes(fact)),
      [],
    );
  });
});
