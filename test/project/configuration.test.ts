import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { EXECUTABLE_SUFFIX } from '../../server/project/programs';
import { crate, hostTriple, indexedIn, Sandbox, states, useSandboxes, vendored, workspace } from '../workspace/sandbox';
import { toolchainsByVersion } from './installed';

/** A function for each `cfg`, there only if it is set. */
const gated = (...cfgs: string[]) => cfgs.map((cfg) => `#[cfg(${cfg})] pub fn under_${cfg}() {}\n`).join('');

async function cfgsSeen(box: Sandbox, ...args: string[]) {
  const { stdout } = await box.cli(['search', 'under_', '--json', '--no-std', ...args]);
  return JSON.parse(stdout)
    .results.map(({ name }) => name.replace('under_', ''))
    .sort();
}

describe("cargo's configuration", () => {
  useSandboxes();

  it("is a member's own when the search starts in that member, as is the toolchain", async () => {
    const box = new Sandbox({
      ...workspace('member'),
      ...crate('member', { folder: 'member', code: gated('own') }),
      'member/.cargo/config.toml': '[build]\nrustflags = ["--cfg", "own"]',
    });
    assert.deepEqual([await cfgsSeen(box, '--project', 'member/src'), await cfgsSeen(box)], [['own'], []]);

    // As rustup's proxy would, where the machine may have none.
    box.shim('rustc', `if (fs.existsSync('rust-toolchain.toml')) console.log('release: 1.70.0'); else real();`);
    box.write({ 'member/rust-toolchain.toml': '[toolchain]\nchannel = "1.70.0"' });
    assert.match((await box.index('--project', 'member')).problems[0].message, /Rust 1\.70\.0 is too old/);
  });

  it('turns on the features of the whole workspace from a member too', async () => {
    const box = new Sandbox({
      ...crate('top', {
        code: '#[cfg(feature = "extra")] pub fn extra() {}',
        toml: '[features]\nextra = []\n[workspace]\nresolver = "1"\nmembers = ["member"]',
      }),
      ...crate('member', { folder: 'member' }),
    });
    assert.deepEqual(await box.paths('extra', '--project', 'member', '--features', 'extra'), ['top::extra']);
  });

  it('chooses rustc and rustdoc, in a file or by a variable, but not under --no-project', async () => {
    const box = new Sandbox(crate('app', { folder: 'app' }));
    const ran = join(box.home, 'ran');
    for (const name of ['rustc', 'rustdoc']) {
      box.shim(name, `fs.appendFileSync(${JSON.stringify(ran)}, '${name} '); real();`, box.path('tools'));
    }
    const used = async (...args: string[]) => {
      box.write({ '../ran': '' });
      await box.cli(['search', 'in_app', ...args], { cwd: 'app' });
      return [...new Set(readFileSync(ran, 'utf8').match(/\w+/g))];
    };
    const config = (...names: string[]) => ({
      '.cargo/config.toml': `[build]\n${names.map((name) => `${name} = "tools/${name}${EXECUTABLE_SUFFIX}"\n`).join('')}`,
    });
    box.withStd().write(config('rustc', 'rustdoc'));
    assert.deepEqual(await used('--no-project'), []);
    assert.deepEqual(await used(), ['rustc', 'rustdoc']);
    assert.deepEqual(await used(), []);

    box.write({ ...config(), 'app/src/lib.rs': 'pub fn edited() {}' });
    box.env.CARGO_BUILD_RUSTDOC = `../tools/rustdoc${EXECUTABLE_SUFFIX}`;
    assert.deepEqual(await used(), ['rustdoc']);
  });

  it('may name rustc alone, whose own rustdoc is then used', async () => {
    const box = new Sandbox(crate('app'));
    box.env.CARGO_BUILD_RUSTC = join(
      box.run('rustc', ['--print', 'sysroot']).trim(),
      'bin',
      `rustc${EXECUTABLE_SUFFIX}`,
    );
    box.shim('rustdoc', `console.error('error: incompatible version of rustc'); process.exit(1);`);
    assert.deepEqual(states(await box.index()), { app: 'ready' });
  });

  // The default linker is hidden by a `cc` on PATH, which Windows does not use.
  if (process.platform !== 'win32') {
    const variable = () => `CARGO_TARGET_${hostTriple().replaceAll('-', '_').toUpperCase()}_LINKER`;
    const ways: Record<string, (box: Sandbox) => unknown> = {
      'by a variable': (box) => (box.env[variable()] = box.path('../tools/cc')),
      "by a relative path in a parent folder's file": (box) =>
        box.write({ '../.cargo/config.toml': `[target.${hostTriple()}]\nlinker = "tools/cc"` }),
    };
    for (const [how, configure] of Object.entries(ways)) {
      it(`names the only linker ${how}`, async () => {
        const box = new Sandbox(crate('app'));
        rmSync(box.cache, { recursive: true });
        box.shim('cc', 'process.exit(1);');
        box.shim('cc', 'real();', box.path('../tools'));
        configure(box);
        assert.deepEqual(states(await box.index()), { app: 'ready' });
      });
    }
  }

  it('gives the rustdocflags that `cargo doc` is given', async () => {
    const cfgs = ['build', 'matching', 'other', 'triple', 'variable'];
    const box = new Sandbox(crate('app', { code: gated(...cfgs) }));
    const flags = (cfg: string) => `rustdocflags = ["--cfg", "${cfg}"]\n`;
    const hasHostTuple = Number(/1\.(\d+)/.exec(box.run('cargo', ['-V']))![1]) >= 91;
    box.write({
      '.cargo/config.toml': `[build]\ntarget = "${hasHostTuple ? 'host-tuple' : hostTriple()}"\n${flags('build')}
        [target.'cfg(any(unix, windows))']\n${flags('matching')}
        [target.'cfg(target_os = "none")']\n${flags('other')}
        [target.${hostTriple()}]\n${flags('triple')}`,
    });
    box.env[`CARGO_TARGET_${hostTriple().replaceAll('-', '_').toUpperCase()}_RUSTDOCFLAGS`] = '--cfg variable';
    const seen = await cfgsSeen(box);
    box.run('cargo', ['doc']);
    const page = readFileSync(box.path(`target/${hostTriple()}/doc/app/index.html`), 'utf8');
    assert.deepEqual(
      seen,
      cfgs.filter((cfg) => page.includes(`fn.under_${cfg}.html`)),
    );
    assert.ok(seen.includes('triple') && seen.includes('variable'));
  });

  // Before 1.95 the key does not exist, and before 1.97 it is unstable.
  for (const [version, folder] of toolchainsByVersion(95).slice(-1)) {
    it(`moves the lock file, which stays as it is, with Rust ${version}`, async () => {
      const box = new Sandbox({
        ...crate('app', { toml: '[dependencies]\nmoving = "1"' }),
        ...vendored('moving', '1.0.0', 'pub fn early() {}'),
        ...vendored('moving', '1.1.0', 'pub fn late() {}'),
        '../.cargo/config.toml': '[resolver]\nlockfile-path = "locks/Cargo.lock"\n[unstable]\nlockfile-path = true',
      });
      Object.assign(box.env, { PATH: [folder, box.env.PATH].join(delimiter), RUSTC_BOOTSTRAP: '1' });
      box.run('cargo', ['generate-lockfile']);
      const lock = readFileSync(box.path('../locks/Cargo.lock'), 'utf8').replace('1.1.0', '1.0.0');
      box.write({ '../locks/Cargo.lock': lock });
      assert.deepEqual(await box.paths('early'), ['moving::early']);

      box.write(crate('app', { version: '0.2.0', toml: '[dependencies]\nmoving = "1"' }));
      const { crates, log } = await box.index();
      assert.deepEqual([crates.map(({ version }) => version), indexedIn(log)], [['0.2.0', '1.0.0'], ['app']]);
      assert.equal(readFileSync(box.path('../locks/Cargo.lock'), 'utf8'), lock);
      box.write({ '../locks/Cargo.lock': lock.replace('1.0.0', '1.1.0') });
      assert.deepEqual(await box.paths('late'), ['moving::late']);
    });
  }

  it('is followed through `include`, even to a file that is not there yet', async () => {
    const box = new Sandbox({
      ...crate('app', { code: gated('first', 'second') }),
      '.cargo/config.toml': 'include = ["../common.toml"]\n[unstable]\nconfig-include = true',
      'common.toml': 'include = [{ path = "local.toml", optional = true }]',
    });
    box.env.RUSTC_BOOTSTRAP = '1';
    assert.deepEqual(await cfgsSeen(box), []);
    box.write({ 'local.toml': 'build.rustflags = "--cfg first"' });
    assert.deepEqual(await cfgsSeen(box), ['first']);
    box.write({ 'common.toml': 'build.rustflags = "--cfg second"' });
    assert.deepEqual(await cfgsSeen(box), ['second']);
  });
});
