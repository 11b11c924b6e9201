import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { crate, dependsOn, Sandbox, states, useSandboxes, workspace } from '../workspace/sandbox';
import { startClient } from '../lsp/client';
import { useCargoWithGit } from './installed';

describe('telling crates apart', () => {
  useSandboxes();

  it('puts a file in the target that compiles it', async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: 'mod store;\npub struct Path; pub fn load(_: Path) {}\npub(crate) fn inner(_: Path) {}',
      }),
      'src/store.rs': '',
      'src/main.rs': 'mod cli; fn main() {} fn at_root(_: app::Path) {}',
      'src/cli.rs': 'pub fn run(_: app::Path) {}',
      'src/bin/admin/main.rs': 'fn main() {}',
    }).withStd();
    const client = await startClient(box);
    await client.idle();
    const seenFrom = async (file: string) => {
      const { results } = await client.search('app::Path -> ()', { crate: 'app', context: { file: box.path(file) } });
      const usable = results.filter(({ reachable, steps, kind }) => reachable && !steps && kind === 'function');
      return usable
        .map(({ call, imports }) => (imports[0] ?? '').replace(/\w+$/, '') + call!.replace('(a0)', ''))
        .sort();
    };
    assert.deepEqual(await seenFrom('src/cli.rs'), ['app::load', 'crate::at_root', 'crate::cli::run']);
    assert.deepEqual(await seenFrom('src/store.rs'), ['crate::inner', 'crate::load']);
    assert.deepEqual(await seenFrom('tests/new.rs'), ['app::load']);
  });

  it("keeps a member named core apart from std's", async () => {
    const box = new Sandbox({
      ...workspace('core', 'app'),
      ...crate('core', { folder: 'core', code: 'pub mod time { pub struct Duration; }' }),
      ...crate('app', {
        folder: 'app',
        code: 'pub struct Done; pub fn ours(_: core::time::Duration) -> Done { Done } pub fn theirs(_: std::time::Duration) -> Done { Done }',
        toml: dependsOn('core'),
      }),
    }).withStd();
    const { stdout } = await box.cli(['search', '--json', '--as-written'], {
      input: 'std::time::Duration -> Done\nDuration -> Done\nstd::time::Duration -> u64',
    });
    const [std, nearest, seconds] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).results.map(({ name }) => name));
    assert.deepEqual([std, nearest[0]], [['theirs'], 'ours']);
    assert.ok(seconds.includes('as_secs'));
  });

  it('keeps a fork apart from the package of the same name and version', async () => {
    const twin = (folder: string) => crate('twin', { folder, code: `pub struct Id; pub fn ${folder}() -> Id { Id }` });
    const box = new Sandbox({ ...twin('original'), ...twin('fork') });
    useCargoWithGit(box);
    box.commit('original');
    box.run('git', ['branch', 'next/one'], 'original');
    const toml = `[dependencies]\nfork = { package = "twin", path = "../fork" }
      twin = { git = "${pathToFileURL(box.path('original'))}", branch = "next/one" }`;
    box.write(crate('app', { folder: 'app', toml }));
    const { crates } = await box.index('--project', 'app');
    assert.deepEqual(
      crates.map(({ name, state }) => `${name} ${state}`),
      ['app ready', 'twin ready', 'twin ready'],
    );
    const { stdout } = await box.cli(['search', '-> Id', '--json', '--no-std', '--as-written', '--project', 'app']);
    const names = JSON.parse(stdout).results.map(({ name }) => name);
    assert.deepEqual(names.sort(), ['fork', 'original']);
  });

  it('does not take the tests of a library without a harness for the library', async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: '#[cfg(test)] fn main() {}\n#[cfg(not(test))] pub fn real() {}',
        toml: '[lib]\nharness = false\n[dev-dependencies]\nchecker = { path = "../checker" }',
      }),
      ...crate('checker', { folder: '../checker' }),
    });
    assert.deepEqual(states(await box.index('--dev-dependencies')), { app: 'ready', checker: 'ready' });
    assert.deepEqual(await box.paths('real', '--dev-dependencies'), ['app::real']);
  });
});
