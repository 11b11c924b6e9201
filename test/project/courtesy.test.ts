import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  crate,
  dependsOn,
  filesIn,
  isRunning,
  pair,
  pidIn,
  Sandbox,
  states,
  until,
  useSandboxes,
  stallBuild,
  unstallBuild,
} from '../workspace/sandbox';
import { startClient } from '../lsp/client';

function snapshot(box: Sandbox) {
  return filesIn(box.project).map((file) => `${file} ${statSync(file).size} ${statSync(file).mtimeMs}`);
}

describe('staying out of the way', () => {
  useSandboxes();

  it('creates no file in a project, not even Cargo.lock', async () => {
    const box = new Sandbox({ ...pair(), 'target/.keep': '' });
    const before = snapshot(box);
    assert.equal(states(await box.index()).top, 'ready');
    assert.deepEqual(snapshot(box), before);
  });

  it('leaves alone the argument files that rustflags name, and obeys them', async () => {
    const box = new Sandbox({
      ...crate('app', { code: '#[cfg(all(first, second))] pub fn flagged() {}' }),
      flags: '--cfg\nfirst\n',
      'more-flags': '--cfg=second\n',
    });
    const rustflags = ['flags', 'more-flags'].map((name) => `@${join(box.project, name)}`);
    box.write({ '.cargo/config.toml': `[build]\nrustflags = ${JSON.stringify(rustflags)}\n` });
    const before = snapshot(box);
    const found = await box.paths('flagged');
    assert.deepEqual(snapshot(box), before);
    assert.deepEqual(found, ['app::flagged']);
  });

  it('writes none of the outputs that rustflags and rustdocflags name', async () => {
    const box = new Sandbox({
      ...pair(),
      'base/build.rs': 'fn main() {}',
      'base/src/lib.rs': '#[cfg(kept)] pub fn flagged() {}',
      flags: '--emit\nllvm-ir=base.ll\n',
      'mine.d': 'Mine.',
    });
    const flags = {
      rustflags: ['--emit=dep-info=mine.d', '--emit', 'mir=out.mir', '@flags', '-C', 'incremental=one'],
      rustdocflags: ['-o', 'docs', '--emit=dep-info=mine.d'],
    };
    flags.rustflags.push('--codegen=incremental=two', '-Cincremental=three', '-Zdump-mir=all', '--cfg', 'kept');
    if (process.platform === 'linux') flags.rustflags.push('-Clink-arg=-Wl,-Map=mine.d');
    const lines = Object.entries(flags).map(([name, values]) => `${name} = ${JSON.stringify(values)}\n`);
    box.write({ '.cargo/config.toml': `[build]\n${lines.join('')}` });
    box.env.RUSTC_BOOTSTRAP = '1';
    const before = snapshot(box);
    const found = await box.paths('flagged');
    assert.deepEqual(snapshot(box), before);
    assert.deepEqual(found, ['base::flagged']);
  });

  it("builds and locks in the cache, whatever cargo's extra arguments say", async () => {
    const box = new Sandbox({ ...crate('app'), 'locks/Cargo.lock': 'version = 4\n' }).withStd();
    const settings = ['build.build-dir="work"', 'build.target-dir="out"', 'resolver.lockfile-path="locks/Cargo.lock"'];
    const cargoArgs = [...settings.flatMap((setting) => ['--config', setting]), '--lockfile-path', 'locks/Cargo.lock'];
    const before = snapshot(box);
    const client = await startClient(box, { settings: { cargoArgs, cargoEnv: { RUSTDOCFLAGS: '--cfg docsrs' } } });
    assert.deepEqual(states(await client.idle()), { app: 'ready' });
    assert.deepEqual(snapshot(box), before);
  });

  it('leaves a cargo that a build script runs to do its own work', async () => {
    const script = `fn main() {
      let mut cargo = std::process::Command::new(std::env::var("CARGO").unwrap());
      let passed = cargo.args(["check", "--manifest-path", "../tool/Cargo.toml"]).status().unwrap().success();
      println!("cargo:rustc-cfg={}", if passed { "passed" } else { "refused" });
    }`;
    const box = new Sandbox({
      ...crate('app', { code: '#[cfg(refused)] pub fn refused() {}' }),
      'build.rs': script,
      ...crate('tool', { folder: '../tool', root: 'main.rs', code: 'fn main() { let _: u8 = "text"; }' }),
    });
    assert.deepEqual(await box.paths('refused'), ['app::refused']);
  });

  it('indexes a new dependency without touching the Cargo.lock that lacks it', async () => {
    const box = new Sandbox({ ...crate('app'), ...crate('added', { folder: '../added' }) });
    box.run('cargo', ['generate-lockfile']);
    box.write(crate('app', { toml: dependsOn('added') }));
    const before = snapshot(box);
    assert.deepEqual(states(await box.index()), { app: 'ready', added: 'ready' });
    assert.deepEqual(snapshot(box), before);
  });

  it("leaves the user's next check nothing to do, and shows build scripts a stable compiler", async () => {
    const script = `fn main() {
      println!("cargo:rerun-if-env-changed=RUSTC_BOOTSTRAP");
      if std::env::var("RUSTC_BOOTSTRAP").is_ok() { println!("cargo:rustc-cfg=nightly"); }
    }`;
    const box = new Sandbox({
      ...crate('app', { code: '#[cfg(not(nightly))] pub fn stable() {}' }),
      'build.rs': script,
    });
    box.run('cargo', ['check']);
    const before = snapshot(box);
    assert.deepEqual(await box.paths('stable'), ['app::stable']);
    assert.deepEqual(snapshot(box), before);
    assert.doesNotMatch(box.run('cargo', ['check', '--message-format=json']), /"fresh":false/);
  });

  it("does not wait for the lock of the user's target folder", async () => {
    const box = new Sandbox(crate('app'));
    const pidFile = stallBuild(box);
    box.env.CARGO_TARGET_DIR = box.path('target');
    const theirs = spawn('cargo', ['check'], { cwd: box.project, env: box.env, stdio: 'ignore' });
    const ended = once(theirs, 'exit');
    box.cleanUps.push(() => (rmSync(pidFile, { force: true }), ended));
    await pidIn(pidFile);
    unstallBuild(box);
    assert.deepEqual(states(await box.index()), { app: 'ready' });
    assert.equal(theirs.exitCode, null);
  });

  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    it(`leaves nothing running after ${signal}`, async () => {
      const box = new Sandbox(crate('app'));
      const pidFile = stallBuild(box);
      const cli = box.start(['index', '--no-std']);
      const script = await pidIn(pidFile);
      cli.kill(signal);
      await until('the build script has ended', () => !isRunning(script));
    });
  }

  it('keeps inherited variables, which may be secrets, out of the cache', async () => {
    const box = new Sandbox(crate('app', { code: '#[doc = env!("GREETING")] pub fn greet() {}' }));
    Object.assign(box.env, { SOME_TOKEN: 'pässword-4711', GREETING: 'Hello there.' });
    assert.equal((await box.find('greet'))[0].summary, 'Hello there.');
    assert.deepEqual(
      filesIn(box.cache).filter((file) => readFileSync(file).includes('pässword-4711')),
      [],
    );
  });
});
