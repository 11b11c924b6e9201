import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { toolchainsByVersion } from '../project/installed';
import {
  chain,
  crate,
  dependsOn,
  indexedIn,
  problemCodes,
  reasonOf,
  Sandbox,
  states,
  useSandboxes,
  vendored,
  workspace,
} from './sandbox';

/** The crates that a search documents before it answers. */
async function redone(box: Sandbox) {
  return indexedIn((await box.cli(['search', 'anything', '--no-std', '--verbose'])).stderr);
}

describe('freshness', () => {
  useSandboxes();

  it('starts no program for a search when nothing has changed, and no rustdoc for a refresh', async () => {
    const box = new Sandbox(chain()).withStd();
    const trace = (name: string) => join(box.home, `${name}.ran`);
    const spy = (name: string) => box.shim(name, `fs.writeFileSync(${JSON.stringify(trace(name))}, ''); real();`);
    const programs = ['cargo', 'rustc', 'rustdoc'];
    for (const name of programs) box.shim(name, 'real();');
    await box.cli(['index']);
    programs.forEach(spy);

    const { status, stderr } = await box.cli(['search', 'in_top']);
    assert.deepEqual([status, stderr], [0, '']);
    assert.deepEqual(
      programs.filter((name) => existsSync(trace(name))),
      [],
    );
    await box.cli(['index']);
    assert.deepEqual(
      programs.filter((name) => existsSync(trace(name))),
      ['cargo', 'rustc'],
    );
  });

  it('documents an edited member and its dependents only, and keeps no old segment', async () => {
    const box = new Sandbox(chain());
    await box.index();
    box.write({ 'middle/src/lib.rs': 'pub fn edited() {}' });
    assert.deepEqual(await redone(box), ['middle', 'top']);
    assert.deepEqual([await box.paths('edited'), await box.paths('in_middle')], [['middle::edited'], []]);
    box.write({ 'top/NOTES.md': 'No code reads this.' });
    assert.deepEqual(await redone(box), []);
    assert.equal(readdirSync(join(box.cache, 'index-v1', 'segments')).length, 4);
  });

  it("notices included text, a build script's input and a path dependency elsewhere", async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: '#[doc = include_str!("../doc.md")] pub fn f() {}\ninclude!(env!("MADE"));',
        toml: dependsOn('far'),
      }),
      'doc.md': 'Old.',
      'name.txt': 'first',
      'build.rs': `fn main() {
        let file = std::env::var("OUT_DIR").unwrap() + "/made.rs";
        std::fs::write(&file, format!("pub fn {}() {{}}", std::fs::read_to_string("name.txt").unwrap())).unwrap();
        println!("cargo:rerun-if-changed=name.txt\\ncargo:rustc-env=MADE={file}");
      }`,
      ...crate('far', { folder: '../far' }),
    });
    await box.index();
    box.write({ 'doc.md': 'New.' });
    assert.equal((await box.find('f'))[0].summary, 'New.');
    box.write({ 'name.txt': 'second' });
    assert.deepEqual(await box.paths('second'), ['app::second']);
    assert.doesNotMatch((await box.cli(['search', 'f', '--no-std', '--verbose'])).stderr, /cargo/);
    box.write({ '../far/src/lib.rs': 'pub fn moved() {}' });
    assert.deepEqual(await box.paths('moved'), ['far::moved']);
  });

  // The newer layout is cargo's default from 1.100.
  for (const layout of ['false', 'true']) {
    it(`notices a build script's variable, its source and a new file in its folder (new layout: ${layout})`, async () => {
      const script = (prefix: string) => `fn main() {
        let count = std::fs::read_dir("data/deep").unwrap().count();
        let flavour = std::env::var("FLAVOUR").unwrap_or_default();
        println!("cargo:rerun-if-changed=data\\ncargo:rerun-if-env-changed=FLAVOUR");
        println!("cargo:rustc-env=MADE=${prefix} {count} {flavour}.");
      }`;
      const box = new Sandbox({
        ...crate('app', { code: '#[doc = env!("MADE")] pub fn f() {}' }),
        'build.rs': script('Old'),
        'data/deep/one': '',
      });
      const newest = toolchainsByVersion(83).at(-1)![1];
      if (layout === 'true') box.env.PATH = [newest, box.env.PATH].join(delimiter);
      Object.assign(box.env, { RUSTC_BOOTSTRAP: '1', CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT: layout, FLAVOUR: 'a' });
      const summary = async () => (await box.find('f'))[0].summary;
      assert.equal(await summary(), 'Old 1 a.');
      box.env.FLAVOUR = 'b';
      assert.equal(await summary(), 'Old 1 b.');
      box.write({ 'data/deep/two': '' });
      assert.equal(await summary(), 'Old 2 b.');
      box.write({ 'build.rs': script('New') });
      assert.equal(await summary(), 'New 2 b.');
    });
  }

  it("notices a variable that a dependency's `env!` reads, and no other", async () => {
    const box = new Sandbox({
      ...crate('app', { toml: '[dependencies]\nfixed = "1"' }),
      ...vendored('fixed', '1.0.0', '#[doc = env!("GREETING")] pub fn greet() {}'),
    });
    for (const greeting of ['Hello.', 'Goodbye.']) {
      box.env.GREETING = greeting;
      assert.equal((await box.find('greet'))[0].summary, greeting);
    }
    box.env.UNREAD = '1';
    assert.doesNotMatch((await box.cli(['search', 'f', '--no-std', '--verbose'])).stderr, /cargo/);
  });

  it('notices the members that a pattern comes to match', async () => {
    const box = new Sandbox(workspace('*', '../far/*/inner'));
    box.write(crate('first', { folder: 'first' }));
    box.write(crate('early', { folder: '../far/a/inner', toml: 'workspace = "../../../project"' }));
    await box.index();
    box.write(crate('second', { folder: 'second' }));
    assert.deepEqual(await redone(box), ['second']);
    box.write(crate('late', { folder: '../far/b/inner', toml: 'workspace = "../../../project"' }));
    assert.deepEqual(await redone(box), ['late']);
  });

  it('comes to rest where a build script rewrites a source file on each run', async () => {
    const script = 'fn main() { std::fs::write("src/made.rs", "pub fn made() {}").unwrap() }';
    const box = new Sandbox({ ...crate('app', { code: 'pub mod made;' }), 'build.rs': script });
    assert.deepEqual([await redone(box), await redone(box), await redone(box)], [['app'], ['app'], []]);
  });

  it('notices a new member, a new bin, and a first dependent of a library', async () => {
    const box = new Sandbox({
      'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["crates/*"]',
      ...crate('first', { folder: 'crates/first', code: 'pub struct Shared;' }),
    });
    await box.index();
    box.write(
      crate('second', { folder: 'crates/second', code: 'pub fn take(_: first::Shared) {}', toml: dependsOn('first') }),
    );
    assert.deepEqual(await box.paths('take'), ['second::take']);
    box.write({ 'crates/second/src/main.rs': 'use second::take as _; fn main() {}' });
    assert.deepEqual(await box.paths('main'), ['second::main']);
  });

  it('keeps the last good index of a crate that does not compile, and of its dependents, until it is mended', async () => {
    const box = new Sandbox(chain());
    await box.index();
    box.write({ 'middle/src/lib.rs': 'pub fn broken(_: Missing) {}' });
    const broken = await box.index();
    assert.deepEqual(states(broken), { apart: 'ready', base: 'ready', middle: 'stale', top: 'stale' });
    assert.match(reasonOf(broken, 'middle'), /cannot find type `Missing`.*lib\.rs:1:18/);
    assert.match(reasonOf(broken, 'top'), /^it depends on middle, which does not compile: cannot find type/);
    assert.deepEqual(problemCodes(broken), []);
    assert.deepEqual(
      [await box.paths('in_middle'), await box.paths('in_top')],
      [['middle::in_middle'], ['top::in_top']],
    );

    box.write({ 'middle/src/lib.rs': 'pub fn mended() {}' });
    assert.deepEqual(await redone(box), ['middle', 'top']);
    assert.equal(states(await box.index()).top, 'ready');
  });

  it('does not try a crate that only rustdoc refuses again, until it changes', async () => {
    const box = new Sandbox(crate('app', { code: '#[cfg(doc)] pub fn broken(_: Missing) {}' }));
    assert.deepEqual(states(await box.index()), { app: 'failed' });
    const { stderr } = await box.cli(['search', 'broken', '--no-std', '--verbose']);
    assert.match(stderr, /^warning: app 0\.1\.0 cannot be searched: cannot find type `Missing`/);
  });

  it('indexes the signatures of a crate whose bodies do not compile', async () => {
    const box = new Sandbox({ ...chain(), 'middle/src/lib.rs': 'pub fn unfinished() -> u8 { "text" }' });
    assert.deepEqual(states(await box.index()), { apart: 'ready', base: 'ready', middle: 'ready', top: 'failed' });
    assert.deepEqual(await box.paths('unfinished'), ['middle::unfinished']);
  });

  it('recovers when the file of a module turns up', async () => {
    const box = new Sandbox(crate('app', { code: 'pub mod later;' }));
    assert.match(reasonOf(await box.index(), 'app'), /file not found for module `later`/);
    box.write({ 'src/later.rs': 'pub fn arrived() {}' });
    assert.deepEqual(await box.paths('arrived'), ['app::later::arrived']);
  });

  it('keeps the last index while Cargo.toml does not parse', async () => {
    const box = new Sandbox(crate('app'));
    await box.index();
    box.write({ 'Cargo.toml': '[package' });
    const status = await box.index();
    assert.deepEqual([states(status), problemCodes(status)], [{ app: 'stale' }, ['cargo-failed']]);
    assert.match(status.problems[0].message, /Cargo\.toml:1/);
    assert.deepEqual(await box.paths('in_app'), ['app::in_app']);
  });
});
