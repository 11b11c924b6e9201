import assert from 'node:assert/strict';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type IndexStatus, Method } from '../../server/protocol';
import {
  chain,
  crate,
  dependsOn,
  indexedIn,
  isRunning,
  pidIn,
  problemCodes,
  reasonOf,
  ROOT,
  Sandbox,
  states,
  until,
  useSandboxes,
  stallBuild,
  unstallBuild,
} from '../workspace/sandbox';
import { folderOf, startClient, uriOf } from './client';

const hasStates = (wanted: Record<string, string>) => (status: IndexStatus) =>
  isDeepStrictEqual(states(status), wanted);

describe("the language server's indexing", () => {
  useSandboxes();

  it('documents a saved crate and its dependents, once for a burst of saves', async () => {
    const client = await startClient(new Sandbox(chain()).withStd());
    const { generation } = await client.idle();
    assert.ok(client.watchers.includes('**/*.rs'));
    client.log = '';
    await Promise.all(
      ['one', 'two', 'three'].map((name) => client.save({ 'middle/src/lib.rs': `pub fn ${name}() {}` })),
    );
    await client.idle((status) => status.generation > generation);
    assert.ok(await client.has('middle::three'));
    assert.deepEqual(indexedIn(client.log), ['middle', 'top']);

    await client.save({ 'middle/src/lib.rs': 'mod absent;' });
    await client.idle(hasStates({ apart: 'ready', base: 'ready', middle: 'stale', top: 'stale' }));
    assert.ok(await client.has('middle::three'));
    await client.save({ 'middle/src/absent.rs': '' });
    await client.idle((status) => states(status).top === 'ready');
  });

  it('notices a change of branch that no editor reports', async () => {
    const box = new Sandbox({ ...crate('app'), ...crate('added', { folder: '../added' }) }).withStd();
    box.commit();
    box.run('git', ['checkout', '-b', 'richer']);
    box.write(crate('app', { toml: dependsOn('added') }));
    box.commit();
    const client = await startClient(box);
    await client.idle(hasStates({ app: 'ready', added: 'ready' }));
    box.run('git', ['checkout', '-']);
    await client.idle(hasStates({ app: 'ready' }));
  });

  it('answers from the last index while cargo is still at work', async () => {
    const box = new Sandbox(crate('app')).withStd();
    await box.cli(['index']);
    const pidFile = stallBuild(box);
    const client = await startClient(box);
    assert.ok(await client.has('app::in_app'));
    await pidIn(pidFile);
    assert.ok(await client.has('std::option::Option::map'));
    assert.equal(client.statuses.at(-1)?.busy, true);
  });

  it('clears only its own files from the cache, and answers from the snapshot until std is back', async () => {
    const box = new Sandbox().withStd().withOwnDist();
    box.run(process.execPath, [join(ROOT, 'scripts', 'std-snapshot.mjs'), box.dist]);
    box.shim('rustdoc', 'setInterval(() => {}, 1000);');
    writeFileSync(join(box.cache, 'theirs.txt'), '');
    const assertOnSnapshot = async (client: Awaited<ReturnType<typeof startClient>>) => {
      assert.ok(await client.has('std::option::Option::map'));
      await until('std is begun', () => /^(Documenting std|Waiting)/.test(client.statuses.at(-1)?.message ?? ''));
      assert.equal(client.statuses.at(-1)?.std?.source, 'snapshot');
      assert.ok(await client.has('std::option::Option::map'));
    };

    const client = await startClient(box);
    assert.equal((await client.idle()).std?.source, 'toolchain');
    await client.connection.sendRequest(Method.clearCache);
    await assertOnSnapshot(client);
    assert.deepEqual(readdirSync(join(box.cache, 'index-v1', 'segments')), []);
    assert.ok(existsSync(join(box.cache, 'theirs.txt')));
    await assertOnSnapshot(await startClient(box));
  });

  it('cancels indexing, and takes it up again on request', async () => {
    const box = new Sandbox(crate('app')).withStd();
    const pidFile = stallBuild(box);
    const client = await startClient(box);
    const script = await pidIn(pidFile);
    await client.connection.sendRequest(Method.cancelIndexing);
    await until('the build script has ended', () => !isRunning(script));
    assert.equal(reasonOf(await client.idle(), 'app'), 'indexing was cancelled');
    assert.ok(await client.has('std::option::Option::map'));

    unstallBuild(box);
    await client.connection.sendRequest(Method.reindex);
    const { generation } = await client.idle(hasStates({ app: 'ready' }));
    client.log = '';
    await client.connection.sendRequest(Method.reindex);
    await client.idle((status) => status.generation > generation);
    assert.deepEqual(indexedIn(client.log), ['app']);
  });

  it('builds at low priority', async () => {
    const box = new Sandbox(crate('app')).withStd();
    const pidFile = stallBuild(box);
    await startClient(box);
    assert.ok(getPriority(await pidIn(pidFile)) >= 10);
  });

  it('leaves nothing running when the editor goes away', async () => {
    const box = new Sandbox(crate('app')).withStd();
    const pidFile = stallBuild(box);
    const client = await startClient(box);
    const script = await pidIn(pidFile);
    client.server.stdin.end();
    await until('all have ended', () => !isRunning(script) && client.server.exitCode !== null);
  });

  it('runs nothing that an untrusted workspace chooses, until it is trusted', async () => {
    const box = new Sandbox(crate('app')).withStd();
    const traces = join(box.home, 'traces');
    box.write({
      '../traces/.keep': '',
      'build.rs': `fn main() { std::fs::write(r"${join(traces, 'script')}", "").unwrap() }`,
    });
    const tracing = (name: string, when = 'true') =>
      `if (${when}) fs.writeFileSync(${JSON.stringify(join(traces, name))}, ''); real();`;
    // In the project's folder, rustup would obey its rust-toolchain.toml.
    box.shim('rustc', tracing('rustc', `process.cwd() === ${JSON.stringify(box.project)} || process.env.CHOSEN`));
    const settings = { cargoPath: box.shim('cargo', tracing('cargo')), cargoEnv: { CHOSEN: '1' } };
    const client = await startClient(box, { trusted: false, settings });
    assert.deepEqual(problemCodes(await client.idle()), ['untrusted']);
    assert.ok(await client.has('std::option::Option::map'));
    assert.deepEqual(readdirSync(traces), ['.keep']);

    await client.connection.sendNotification(Method.configure, { trusted: true, settings });
    assert.deepEqual(problemCodes(await client.idle(hasStates({ app: 'ready' }))), []);
    assert.deepEqual(readdirSync(traces).sort(), ['.keep', 'cargo', 'rustc', 'script']);
  });

  it('applies new settings without a restart', async () => {
    const box = new Sandbox({
      ...crate('app', { code: 'fn secret() {}', toml: dependsOn('near') }),
      ...crate('near', { folder: '../near', toml: dependsOn('far') }),
      ...crate('far', { folder: '../far' }),
    }).withStd();
    const client = await startClient(box, { settings: { cargoPath: 'bin/absent' } });
    const { problems } = await client.idle();
    assert.deepEqual(
      problems.map(({ code }) => code),
      ['no-cargo'],
    );
    assert.ok(problems[0].message.includes(box.path('bin/absent')));

    const configure = (settings: object) => client.connection.sendNotification(Method.configure, { settings });
    await configure({ dependencies: 'none' });
    await client.idle(hasStates({ app: 'ready', near: 'skipped', far: 'skipped' }));
    assert.ok(await client.has('app::secret'));
    await configure({ dependencies: 'direct', privateItems: false, cargoArgs: ['--offline', '--release'] });
    await client.idle(hasStates({ app: 'ready', near: 'ready', far: 'skipped' }));
    assert.deepEqual([await client.has('app::secret'), await client.has('near::in_near')], [false, true]);
  });

  it('indexes a dependency that a feature among the extra arguments turns on', async () => {
    const box = new Sandbox({
      ...crate('app', { toml: '[dependencies]\nextra = { path = "../extra", optional = true }' }),
      ...crate('extra', { folder: '../extra' }),
    }).withStd();
    const cargoArgs = ['--features', 'extra', '--no-default-features', '--target-dir', 'mine'];
    const client = await startClient(box, { settings: { noDefaultFeatures: true, cargoArgs } });
    assert.deepEqual(states(await client.idle()), { app: 'ready', extra: 'ready' });
    assert.equal(existsSync(box.path('mine')), false);
  });

  it('follows several workspaces as folders come and go, listing what they share once', async () => {
    const box = new Sandbox({
      ...crate('one', { folder: 'one', toml: dependsOn('shared') }),
      ...crate('two', { folder: 'two', toml: dependsOn('shared') }),
      ...crate('shared', { folder: 'shared' }),
    }).withStd();
    const client = await startClient(box, {}, [box.path('one')]);
    const change = (event: object) =>
      client.connection.sendNotification('workspace/didChangeWorkspaceFolders', {
        event: { added: [], removed: [], ...event },
      });
    await client.idle(hasStates({ one: 'ready', shared: 'ready' }));
    const notOnDisk = ['memfs:/three', 'file:///a%2Fb'].map((uri) => ({ uri, name: uri }));
    await change({ added: [...notOnDisk, folderOf(box.path('two'))] });
    await client.idle(hasStates({ one: 'ready', two: 'ready', shared: 'ready' }));
    assert.equal((await client.search('"in_shared"')).results.length, 1);
    await change({ removed: [folderOf(box.path('one'))] });
    await client.idle(hasStates({ two: 'ready', shared: 'ready' }));
    assert.equal(await client.has('one::in_one'), false);
  });

  it('finds workspaces below the folder: nested ones, new ones, and test data from when it is opened until it is deleted', async () => {
    const box = new Sandbox({
      ...crate('outer', { folder: 'backend' }),
      ...crate('inner', { folder: 'backend/tool', toml: '[workspace]' }),
      ...crate('fixture', { folder: 'tests/fixture' }),
    }).withStd();
    const client = await startClient(box);
    await client.idle(hasStates({ outer: 'ready', inner: 'ready' }));
    await client.save(crate('fresh', { folder: 'fresh' }));
    await client.idle(hasStates({ outer: 'ready', inner: 'ready', fresh: 'ready' }));
    const textDocument = { uri: uriOf(box.path('tests/fixture/src/lib.rs')), languageId: 'rust', version: 1, text: '' };
    await client.connection.sendNotification('textDocument/didOpen', { textDocument });
    await client.idle((status) => states(status).fixture === 'ready');

    const { generation } = await client.idle();
    rmSync(box.path('tests'), { recursive: true });
    await client.save({ 'fresh/src/lib.rs': '' });
    const status = await client.idle((status) => status.generation > generation);
    assert.deepEqual([states(status), status.problems], [{ outer: 'ready', inner: 'ready', fresh: 'ready' }, []]);
  });
});
