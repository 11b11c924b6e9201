import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, symlinkSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { basename, join } from 'node:path';
import { Method } from '../../server/protocol';
import { startClient } from '../lsp/client';
import {
  chain,
  crate,
  dependsOn,
  filesIn,
  indexedIn,
  isRunning,
  pair,
  pidIn,
  problemCodes,
  reasonOf,
  Sandbox,
  states,
  until,
  useSandboxes,
  stallBuild,
  unstallBuild,
} from './sandbox';

const ALL_READY = { base: 'ready', top: 'ready' };

function segmentsOf(box: Sandbox) {
  return filesIn(join(box.cache, 'index-v1', 'segments'));
}

function overwrite(file: string, at: number, bytes: number[]) {
  const content = readFileSync(file);
  content.set(bytes, at);
  writeFileSync(file, content);
}

describe('faults of the cache', () => {
  useSandboxes();

  it('rebuilds a truncated, a corrupt and an other-version segment, and no other', async () => {
    const box = new Sandbox(chain());
    await box.index();
    const [truncated, corrupt, otherVersion] = segmentsOf(box);
    truncateSync(truncated, 100);
    overwrite(corrupt, 120, [0xde, 0xad, 0xbe, 0xef]);
    overwrite(otherVersion, 4, [0xfe]);
    const { stderr, status } = await box.cli(['search', 'in_top', '--no-std', '--verbose']);
    assert.equal(status, 0);
    assert.equal(indexedIn(stderr).length, 3);
    assert.equal(stderr.match(/is unusable and will be built again/g)?.length, 3);
    assert.deepEqual(states(await box.index()), { ...ALL_READY, apart: 'ready', middle: 'ready' });
  });

  for (const [what, pattern] of [
    ['every file', /./],
    ['the recorded calls', /calls|segments/],
    ['the compiled libraries', /\.rmeta$|segments/],
  ] as const) {
    it(`recovers from damage to ${what}`, async () => {
      const box = new Sandbox({ ...pair(), 'top/src/lib.rs': 'pub use base::in_base; pub fn in_top() {}' });
      await box.index();
      for (const file of filesIn(box.cache).filter((path) => pattern.test(path))) writeFileSync(file, 'junk');
      assert.deepEqual(states(await box.index()), ALL_READY);
    });
  }

  it('works in a temporary folder where the cache cannot be written', async () => {
    const box = new Sandbox({ ...crate('app'), file: '' });
    // Unlike a lack of permission, this stops root too.
    box.env.RUST_TYPE_SEARCH_CACHE = box.path('file/cache');
    const status = await box.index();
    assert.deepEqual([states(status), problemCodes(status)], [{ app: 'ready' }, ['cache-unwritable']]);
    assert.deepEqual(indexedIn((await box.index()).log), []);
  });

  it('moves to a temporary folder when the disk fills up midway', async () => {
    const box = new Sandbox(pair());
    box.shim(
      'rustdoc',
      `
      if (!args.at(-1).startsWith(${JSON.stringify(box.cache)})) real();
      else console.error("error: couldn't generate documentation: No space left on device (os error 28)"), process.exit(1);`,
    );
    const status = await box.index();
    assert.deepEqual([states(status), problemCodes(status)], [ALL_READY, ['cache-unwritable']]);
    assert.match(status.problems[0].message, /the disk is full/);
    assert.deepEqual(await box.paths('in_top'), ['top::in_top']);
  });

  it('does not take an error in code that speaks of a full disk for one', async () => {
    const code = 'pub const FULL: (ENOSPC, &str) = (28, "No space left on device");';
    const status = await new Sandbox(crate('app', { code })).index();
    assert.deepEqual(problemCodes(status), []);
    assert.match(reasonOf(status, 'app'), /cannot find type `ENOSPC`/);
  });

  it('says so when no folder at all can be written', async () => {
    const box = new Sandbox({ ...crate('app'), file: '' });
    Object.assign(box.env, {
      RUST_TYPE_SEARCH_CACHE: box.path('file/cache'),
      TMPDIR: box.path('file'),
      TEMP: box.path('file'),
    });
    const { problems, status } = await box.index();
    assert.equal(status, 3);
    assert.equal(problems.length, 1);
    assert.match(problems[0].message, /cannot be written.*RUST_TYPE_SEARCH_CACHE/);
  });

  it("removes none of the user's files from a folder that they chose, or that a link leads to", async () => {
    const theirs = ['cache/notes.txt', 'cache/index-v1/notes/mine.md', 'cache/index-v1/scratch/draft/a', 'big/photo'];
    const box = new Sandbox(Object.fromEntries(theirs.map((name) => [`../${name}`, 'Mine.']))).withStd();
    utimesSync(box.path('../cache/index-v1/scratch/draft'), 0, 0);
    symlinkSync(box.path('../big'), box.path('../cache/index-v1/builds'), 'junction');
    box.write(crate('app'));
    box.env.RUST_TYPE_SEARCH_CACHE_MB = '0.0001';
    assert.deepEqual(states(await box.index()), { app: 'ready' });
    const client = await startClient(box, { trusted: false });
    await client.connection.sendRequest(Method.clearCache);
    await client.connection.sendRequest(Method.cancelIndexing);
    assert.deepEqual(
      theirs.filter((name) => !existsSync(box.path(`../${name}`))),
      [],
    );
    assert.deepEqual(
      filesIn(box.path('../big')).map((file) => basename(file)),
      ['photo'],
    );
  });

  it('shares the work between two processes that index at once', async () => {
    const box = new Sandbox(pair());
    const both = await Promise.all([box.index(), box.index()]);
    assert.deepEqual(both.map(states), [ALL_READY, ALL_READY]);
    assert.deepEqual(indexedIn(both.map(({ log }) => log).join('')), Object.keys(ALL_READY));
  });

  it('drops what was used longest ago once it is over its cap, but nothing in use', async () => {
    const box = new Sandbox({ ...crate('old', { folder: 'old' }), ...crate('new', { folder: 'new' }) });
    await box.index('--project', 'old');
    const [old] = segmentsOf(box);
    await box.index('--project', 'new');
    assert.equal(segmentsOf(box).length, 2);
    box.env.RUST_TYPE_SEARCH_CACHE_MB = '0.0001';
    await box.index('--project', 'new');
    assert.equal(segmentsOf(box).length, 1);
    assert.notEqual(segmentsOf(box)[0], old);
    assert.deepEqual(indexedIn((await box.index('--project', 'new')).log), []);
  });
});

describe('faults of the tools', () => {
  useSandboxes();

  it('searches std when cargo fails, and passes on what it said', async () => {
    const box = new Sandbox(crate('app')).withStd();
    box.shim('cargo', `console.error('error: out of luck'); process.exit(101);`);
    const { status, stderr } = await box.cli(['search', 'Option::map']);
    assert.equal(status, 0);
    assert.match(stderr, /^warning: cargo cannot read the project in .*: out of luck\n$/m);
    assert.equal(stderr.match(/warning/g)?.length, 1);
  });

  it('stops a cargo that hangs', async () => {
    const box = new Sandbox(crate('app'));
    const pidFile = join(box.home, 'cargo.pid');
    box.shim(
      'cargo',
      `fs.writeFileSync(${JSON.stringify(pidFile)}, String(process.pid)); setInterval(() => {}, 1000);`,
    );
    box.env.RUST_TYPE_SEARCH_TIMEOUT = '5';
    const { problems } = await box.index();
    assert.match(problems[0].message, /cargo\S* printed nothing for 5 s and was stopped/);
    const pid = await pidIn(pidFile);
    await until('cargo has ended', () => !isRunning(pid));
  });

  it('keeps the last index when a new dependency cannot be downloaded', async () => {
    const box = new Sandbox(crate('app'));
    const registry = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    box.cleanUps.push(() => registry.close());
    await once(registry, 'listening');
    Object.assign(box.env, {
      CARGO_HOME: join(box.home, 'cargo'),
      CARGO_REGISTRIES_DOWN_INDEX: `sparse+http://127.0.0.1:${(registry.address() as AddressInfo).port}/`,
      CARGO_NET_RETRY: '0',
      no_proxy: '127.0.0.1',
    });
    await box.index();
    box.write(crate('app', { toml: '[dependencies]\nnever-downloaded = { version = "1", registry = "down" }' }));
    const status = await box.index();
    assert.deepEqual([states(status), problemCodes(status)], [{ app: 'stale' }, ['cargo-offline']]);
    assert.match(status.problems[0].message, /never-downloaded/);
  });

  for (const [what, dependency] of [
    ['a path that is missing', '{ path = "../absent" }'],
    ['an unknown feature called offline', '{ path = "../near", features = ["offline"] }'],
  ]) {
    it(`does not blame the network for ${what}`, async () => {
      const box = new Sandbox({
        ...crate('app', { toml: `[dependencies]\nnear = ${dependency}` }),
        ...crate('near', { folder: '../near' }),
      });
      assert.deepEqual(problemCodes(await box.index()), ['cargo-failed']);
    });
  }

  it('names a build script that fails, and indexes the rest', async () => {
    const box = new Sandbox({ ...chain(), 'base/build.rs': 'fn main() { panic!("libfoo was not found") }' });
    const status = await box.index();
    assert.deepEqual(states(status), { apart: 'ready', base: 'failed', middle: 'failed', top: 'failed' });
    assert.equal(reasonOf(status, 'base'), 'its build script failed: libfoo was not found');
    assert.match(reasonOf(status, 'top'), /^it depends on base, .*libfoo was not found$/);
  });

  it('names a build dependency that does not compile', async () => {
    const box = new Sandbox({
      ...crate('app', { toml: dependsOn('builder').replace('[', '[build-') }),
      'build.rs': 'fn main() {}',
      ...crate('builder', { folder: '../builder', code: 'pub fn broken(_: Missing) {}' }),
    });
    assert.match(reasonOf(await box.index(), 'app'), /could not compile `builder`/);
  });

  it('indexes the other crates when rustdoc leaves a truncated file, and tries that one again', async () => {
    const box = new Sandbox(pair());
    box.shim('rustdoc', `real(); if (args[1] === 'base') fs.truncateSync(args.at(-1) + '/base.json', 2000);`);
    const status = await box.index();
    assert.deepEqual(states(status), { ...ALL_READY, base: 'failed' });
    assert.match(reasonOf(status, 'base'), /base\.json/);
    box.shim('rustdoc', 'real();');
    assert.deepEqual(await box.paths('in_base'), ['base::in_base']);
  });

  it('says how to install a missing build target', async () => {
    const box = new Sandbox(crate('app', { code: '#![no_std]' }));
    box.env.CARGO_BUILD_TARGET = 'armv7r-none-eabi';
    assert.match(reasonOf(await box.index(), 'app'), /can't find crate for `core`.*rustup target add armv7r-none-eabi/);
  });

  it('says so when there is no linker', async () => {
    const box = new Sandbox(crate('app'));
    box.shim('rustc', `args.push('-Clinker=absent-linker'); real();`);
    rmSync(box.cache, { recursive: true });
    const { problems } = await box.index();
    assert.match(problems[0].message, /linker `absent-linker` not found/);
  });

  it('carries on after it was killed while indexing', async () => {
    const box = new Sandbox(pair());
    const pidFile = stallBuild(box, 'top');
    const killed = box.start(['index', '--no-std']);
    await pidIn(pidFile);
    killed.kill('SIGKILL');
    unstallBuild(box);
    assert.deepEqual(states(await box.index()), ALL_READY);
  });

  it('indexes and searches cyclic re-exports, Derefs and impls', async () => {
    const code = `pub mod a { pub use crate::b::*; pub use crate::a as me; pub struct Ping; }
      pub mod b { pub use crate::a::*; pub struct Pong; }
      use {a::Ping, b::Pong};
      impl std::ops::Deref for Ping { type Target = Pong; fn deref(&self) -> &Pong { &Pong } }
      impl std::ops::Deref for Pong { type Target = Ping; fn deref(&self) -> &Ping { &Ping } }
      impl Pong { pub fn score(&self) -> u8 { 0 } }
      pub trait Egg {} pub trait Hen {}
      impl<T: Hen> Egg for T {} impl<T: Egg> Hen for Vec<T> {}
      pub fn hatch(_: impl Egg) -> u8 { 0 }`;
    const box = new Sandbox(crate('app', { code })).withStd();
    const { stdout } = await box.cli(['search', '&Ping -> u8', '--crate', 'app', '--json']);
    const callable = JSON.parse(stdout).results.filter(({ call, steps }) => call && !steps);
    assert.deepEqual(
      callable.map(({ name }) => name),
      ['score'],
    );
  });

  it('gives the reason for a cyclic alias', async () => {
    const box = new Sandbox({ ...chain(), 'base/src/lib.rs': 'pub type A = B; pub type B = A; pub fn f(_: A) {}' });
    const status = await box.index();
    assert.match(reasonOf(status, 'middle'), /cycle detected/);
    assert.equal(states(status).apart, 'ready');
  });
});
