import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { IndexStatus } from '../../server/protocol';
import { crate, indexedIn, pair, problemCodes, ROOT, Sandbox, states, useSandboxes } from '../workspace/sandbox';
import { toolchainsByVersion } from './installed';

async function stdStatus(box: Sandbox): Promise<IndexStatus> {
  return JSON.parse((await box.cli(['index', '--json'])).stdout);
}

function writeSnapshot(box: Sandbox) {
  box.run(process.execPath, [join(ROOT, 'scripts', 'std-snapshot.mjs'), box.dist]);
}

/** Leaves only the shims on PATH, and no rustup. */
function hideRust(box: Sandbox) {
  const nowhere = join(box.home, 'nowhere');
  Object.assign(box.env, { PATH: join(box.home, 'bin'), CARGO_HOME: nowhere, RUSTUP_HOME: nowhere });
}

describe('toolchains', () => {
  useSandboxes();

  for (const [version, folder] of toolchainsByVersion(83)) {
    it(`indexes a workspace with Rust ${version}, and reads its JSON`, async () => {
      const code = 'pub struct Shelf<T>(T);\nimpl<T> Shelf<T> {\n  pub fn peek(&self) -> &T { &self.0 }\n}';
      const box = new Sandbox({ ...pair(), 'base/src/lib.rs': code });
      box.env.PATH = [folder, box.env.PATH].join(delimiter);
      assert.deepEqual(states(await box.index()), { base: 'ready', top: 'ready' });
      const { stdout } = await box.cli(['search', '&Shelf<T> -> &T', '--no-std', '--json']);
      const peek = JSON.parse(stdout).results.find(({ path }) => path === 'base::Shelf::peek');
      assert.deepEqual(peek.location, { file: box.path('base/src/lib.rs'), line: 3, column: 10 });
    });
  }

  it('has the methods that alloc gives slices, at their places', async () => {
    const box = new Sandbox().withStd();
    const names = ['sort', 'to_vec', 'join'];
    const { stdout } = await box.cli(['search', '--json', '--no-project'], {
      input: names.map((name) => `slice::${name}`).join('\n'),
    });
    stdout
      .trim()
      .split('\n')
      .forEach((line, at) => {
        const [{ path, location }] = JSON.parse(line).results;
        assert.equal(path, `slice::${names[at]}`);
        const text = readFileSync(location.file, 'utf8').split('\n')[location.line - 1];
        assert.ok(text.startsWith(names[at], location.column - 1), text);
      });
  });

  it('asks again when rust-toolchain.toml appears, and indexes anew for the toolchain that it names', async () => {
    const box = new Sandbox(crate('app'));
    box.env.RUSTUP_TOOLCHAIN = box.run('rustc', ['--print', 'sysroot']).trim();
    // As rustup's proxy would, where the machine may have none.
    box.shim(
      'rustc',
      `
      if (!fs.existsSync('rust-toolchain.toml')) real();
      else if (fs.readFileSync('rust-toolchain.toml', 'utf8').includes('1.84')) {
        console.error("error: toolchain '1.84.0' is not installed");
        process.exitCode = 1;
      } else if (real() === 0 && args[0] === '-vV') console.log('flavour: other');`,
    );
    await box.index();
    const search = async () => (await box.cli(['search', 'in_app', '--no-std', '--verbose'])).stderr;
    box.write({ 'rust-toolchain.toml': '[toolchain]\nchannel = "1.84.0"' });
    assert.match(await search(), /'1\.84\.0' is not installed.* Run: rustup toolchain install 1\.84\.0/);
    assert.deepEqual(await box.paths('in_app'), ['app::in_app']);
    box.write({ 'rust-toolchain.toml': '[toolchain]\nchannel = "other"' });
    assert.deepEqual(indexedIn(await search()), ['app']);
  });

  it('refuses a toolchain that is too old, by name', async () => {
    const box = new Sandbox(crate('app'));
    box.shim('rustc', `if (args[0] === '-vV' && !process.env.CARGO) console.log('release: 1.80.1'); else real();`);
    const { problems, status } = await box.index();
    assert.equal(status, 3);
    assert.match(problems[0].message, /Rust 1\.80\.1 is too old.*1\.83 or later/);
  });

  it("takes another toolchain's std where rust-src is missing", async () => {
    const box = new Sandbox().withStd();
    const bare = join(box.home, 'toolchains', 'bare');
    mkdirSync(bare, { recursive: true });
    box.shim('rustc', `if (args[1] === 'sysroot') console.log(${JSON.stringify(bare)}); else real();`);
    box.shim('rustup', '');
    const { stdout, stderr, status } = await box.cli(['search', 'Option::map', '--json', '--no-project']);
    assert.equal(status, 0);
    assert.ok(JSON.parse(stdout).results[0].location);
    assert.match(
      stderr,
      /^warning: Rust \S+ has no std sources .* from another toolchain\. Run: rustup component add rust-src\n$/m,
    );
  });

  it('tries a std that rustdoc refuses again when told to index, and not at each search', async () => {
    const box = new Sandbox().withOwnDist();
    const runs = join(box.home, 'runs');
    box.shim('rustc', 'real();');
    box.shim(
      'rustdoc',
      `fs.appendFileSync(${JSON.stringify(runs)}, args[1] + ' ');
      console.error('error: too new\\n --> lib.rs:1:1'), process.exit(1);`,
    );
    box.env.RUSTUP_TOOLCHAIN = box.run('rustc', ['--print', 'sysroot']).trim();
    hideRust(box);
    const triesAfter = async (...args: string[]) => {
      assert.match((await box.cli([...args, '--no-project'])).stderr, /std could not be documented: too new/);
      return readFileSync(runs, 'utf8').match(/core/g)!.length;
    };
    assert.deepEqual([await triesAfter('search', 'a'), await triesAfter('search', 'a')], [1, 1]);
    assert.equal(await triesAfter('index'), 2);
  });

  it('searches the snapshot on a machine without Rust, with one message', async () => {
    const box = new Sandbox(crate('app')).withStd().withOwnDist();
    writeSnapshot(box);
    assert.match(
      readFileSync(join(box.dist, 'std', 'LICENSE-RUST.txt'), 'utf8'),
      /Rust Project Contributors\s+Permission/,
    );
    hideRust(box);
    box.env.RUST_TYPE_SEARCH_CACHE = join(box.home, 'empty');
    const status = await stdStatus(box);
    assert.equal(status.std?.source, 'snapshot');
    assert.deepEqual(problemCodes(status), ['no-rust']);
    const [first] = JSON.parse((await box.cli(['search', 'Option::map', '--json'])).stdout).results;
    assert.deepEqual([first.path, first.location], ['std::option::Option::map', null]);
  });

  it('says that nothing could be indexed without Rust or a snapshot', async () => {
    const box = new Sandbox().withOwnDist();
    hideRust(box);
    const { status, stderr } = await box.cli(['search', 'Option::map', '--no-project']);
    assert.equal(status, 3);
    assert.match(
      stderr,
      /^warning: rustc was not found on PATH\. Install Rust .*\nerror: nothing could be indexed\.\n$/,
    );
  });
});
