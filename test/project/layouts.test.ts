import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  chain,
  crate,
  dependsOn,
  hostTriple,
  indexedIn,
  pair,
  reasonOf,
  Sandbox,
  states,
  useSandboxes,
  vendored,
  workspace,
} from '../workspace/sandbox';
import { startClient } from '../lsp/client';
import { useCargoWithGit } from './installed';

const NO_CORE = '#![feature(no_core)]\n#![no_core]\n';
const MAIN = 'fn main() {}\n';

describe('cargo layouts', () => {
  useSandboxes();

  it('indexes a virtual workspace from any folder in it', async () => {
    const box = new Sandbox(chain());
    const status = await box.index('--project', 'middle/src');
    assert.deepEqual(states(status), { apart: 'ready', base: 'ready', middle: 'ready', top: 'ready' });
    const [found] = await box.find('in_top');
    assert.deepEqual(found.location, { file: box.path('top/src/lib.rs'), line: 1, column: 8 });
  });

  it('keeps a nested workspace apart from the one around it', async () => {
    const box = new Sandbox({ ...crate('outer'), ...crate('inner', { folder: 'tools/inner', toml: '[workspace]' }) });
    assert.deepEqual(states(await box.index()), { outer: 'ready' });
    assert.deepEqual(states(await box.index('--project', 'tools/inner')), { inner: 'ready' });
  });

  it('looks below a folder that was named, but not below the current one', async () => {
    const box = new Sandbox(crate('deep', { folder: 'backend/rust' }));
    assert.deepEqual(states(await box.index()), {});
    assert.deepEqual(states(await box.index('--project', '.')), { deep: 'ready' });
  });

  it('gives members their private items, and dependencies their public ones', async () => {
    const box = new Sandbox({
      ...crate('app', { folder: 'app', code: 'fn secret() {}', toml: dependsOn('near') }),
      ...crate('near', { folder: 'near', code: 'fn secret() {} pub fn open() {}', toml: dependsOn('far') }),
      ...crate('far', { folder: 'far' }),
    });
    const { crates } = await box.index('--project', 'app');
    const scopes = crates.map(({ name, scope }) => `${name} ${scope}`);
    assert.deepEqual(scopes, ['app workspace', 'near dependency', 'far transitive']);
    assert.deepEqual(await box.paths('secret', '--project', 'app'), ['app::secret']);
    const [open] = await box.find('open', '--project', 'app');
    assert.deepEqual(open.location, { file: box.path('near/src/lib.rs'), line: 1, column: 23 });
  });

  it('indexes a lone bin, a lib and a bin of one name, and two bins of one name', async () => {
    const box = new Sandbox({
      ...workspace('lone', 'both', 'one', 'two'),
      ...crate('lone', { folder: 'lone', root: 'main.rs', code: `${MAIN}fn marker() {}` }),
      ...crate('both', { folder: 'both', code: 'pub fn marker() {}' }),
      'both/src/main.rs': `${MAIN}use both::marker as _; fn marker() {}`,
      ...crate('one', { folder: 'one', root: 'bin/tool.rs', code: `${MAIN}fn marker() {}` }),
      ...crate('two', { folder: 'two', root: 'bin/tool.rs', code: `${MAIN}fn marker() {}` }),
    });
    const { crates } = await box.index();
    assert.deepEqual(
      crates.map(({ name, state }) => `${name} ${state}`),
      ['both ready', 'both ready', 'lone ready', 'tool ready', 'tool ready'],
    );
    const files = [
      'both/src/lib.rs',
      'both/src/main.rs',
      'lone/src/main.rs',
      'one/src/bin/tool.rs',
      'two/src/bin/tool.rs',
    ];
    const found = await box.find('marker');
    assert.deepEqual(
      found.map(({ location }) => location?.file).sort(),
      files.map((file) => box.path(file)),
    );
  });

  it('follows a renamed dependency, a [lib] name and doc = false', async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: 'pub fn open(_: alias::Handle) {}',
        toml: '[dependencies]\nalias = { package = "real-name", path = "../real" }\nshy = { path = "../shy" }',
      }),
      ...crate('real-name', {
        folder: '../real',
        code: 'pub struct Handle; pub fn create() -> Handle { Handle }',
        toml: '[lib]\nname = "lib_name"',
      }),
      ...crate('shy', { folder: '../shy', toml: `[lib]\ndoc = false\n${dependsOn('behind')}` }),
      ...crate('behind', { folder: '../behind' }),
    });
    assert.deepEqual(states(await box.index()), { app: 'ready', lib_name: 'ready', shy: 'ready', behind: 'ready' });
    const client = await startClient(box.withStd());
    const { results } = await client.search('-> Handle', { context: { file: box.path('src/lib.rs') } });
    const { call, imports } = results.find(({ path }) => path === 'lib_name::create')!;
    assert.match([call, ...imports].join(' '), /alias::create/);
    assert.equal((await client.search('Handle -> ()')).results[0].path, 'app::open');
  });

  it('keeps two vendored versions of one crate apart', async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: 'pub fn upgrade(_: old::Token) -> new::Token { new::Token }',
        toml: '[dependencies]\nold = { package = "twin", version = "1" }\nnew = { package = "twin", version = "2" }',
      }),
      ...vendored('twin', '1.0.0', 'pub struct Token; pub fn first() -> Token { Token }'),
      ...vendored('twin', '2.0.0', 'pub struct Token; pub fn second() -> Token { Token }'),
    });
    const { crates } = await box.index();
    assert.deepEqual(
      crates.map(({ name, version, state }) => `${name} ${version} ${state}`),
      ['app 0.1.0 ready', 'twin 1.0.0 ready', 'twin 2.0.0 ready'],
    );
    const { stdout } = await box.cli(['search', '-> Token', '--no-std', '--json', '--as-written']);
    assert.deepEqual(
      JSON.parse(stdout)
        .results.map(({ name }) => name)
        .sort(),
      ['first', 'second', 'upgrade'],
    );
    assert.equal((await box.find('first'))[0].location?.file, box.path('vendor/twin-1.0.0/src/lib.rs'));
    assert.equal((await box.find('second'))[0].location?.file, box.path('vendor/twin-2.0.0/src/lib.rs'));
  });

  it('follows Cargo.lock to another version', async () => {
    const box = new Sandbox({
      ...crate('app', { toml: '[dependencies]\nmoving = "1"' }),
      ...vendored('moving', '1.0.0', 'pub fn early() {}'),
      ...vendored('moving', '1.1.0', 'pub fn late() {}'),
    });
    box.run('cargo', ['generate-lockfile']);
    assert.deepEqual(await box.paths('late'), ['moving::late']);
    box.write({ 'Cargo.lock': readFileSync(box.path('Cargo.lock'), 'utf8').replace('1.1.0', '1.0.0') });
    assert.deepEqual([await box.paths('early'), await box.paths('late')], [['moving::early'], []]);
  });

  it('indexes a git dependency once for all the workspaces that use it', async () => {
    const box = new Sandbox(crate('remote', { folder: 'remote' }));
    useCargoWithGit(box);
    box.commit('remote');
    const toml = `[dependencies]\nremote = { git = "${pathToFileURL(box.path('remote'))}" }`;
    box.write({ ...crate('one', { folder: 'one', toml }), ...crate('two', { folder: 'two', toml }) });

    assert.match((await box.index('--project', 'one')).log, /^Indexed remote/m);
    const second = await box.index('--project', 'two');
    assert.deepEqual(states(second), { two: 'ready', remote: 'ready' });
    assert.doesNotMatch(second.log, /^Indexed remote/m);
    const [{ location }] = await box.find('in_remote', '--project', 'two');
    assert.match(readFileSync(location!.file, 'utf8'), /in_remote/);
  });

  it('indexes procedural macros and generated code, but not what only they use', async () => {
    const macro = `use proc_macro::TokenStream;
      #[proc_macro] pub fn make(_: TokenStream) -> TokenStream { "pub fn expanded() {}".parse().unwrap() }`;
    const box = new Sandbox({
      ...crate('app', {
        code: 'macros::make!();\ninclude!(concat!(env!("OUT_DIR"), "/made.rs"));\n#[cfg(probed)] pub fn gated() {}',
        toml: `${dependsOn('macros')}[build-dependencies]\nbuilder = { path = "../builder" }`,
      }),
      'build.rs': `fn main() {
        println!("cargo:rustc-cfg=probed");
        std::fs::write(std::env::var("OUT_DIR").unwrap() + "/made.rs", "pub fn generated() {}").unwrap();
      }`,
      ...crate('macros', {
        folder: '../macros',
        code: macro,
        toml: `[lib]\nproc-macro = true\n${dependsOn('parser')}`,
      }),
      ...crate('parser', { folder: '../parser' }),
      ...crate('builder', { folder: '../builder' }),
    });
    const status = await box.index();
    assert.deepEqual(states(status), { app: 'ready', macros: 'ready', parser: 'skipped', builder: 'skipped' });
    assert.equal(reasonOf(status, 'parser'), 'only procedural macros use it');
    assert.equal(reasonOf(status, 'builder'), 'only build scripts use it');
    assert.deepEqual(await box.paths('make'), ['macros::make']);
    assert.deepEqual(await box.paths('gated'), ['app::gated']);
    assert.equal((await box.find('expanded'))[0].location?.line, 1);
    assert.equal(readFileSync((await box.find('generated'))[0].location!.file, 'utf8'), 'pub fn generated() {}');
  });

  it('indexes a member that is a procedural macro, with what it uses', async () => {
    const code = '#[proc_macro] pub fn same(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input }';
    const box = new Sandbox({
      ...workspace('macros', 'user'),
      ...crate('macros', {
        folder: 'macros',
        code,
        toml: '[lib]\nproc-macro = true\n[dependencies]\nparser.path = "../../parser"',
      }),
      ...crate('user', { folder: 'user', code: 'macros::same!(pub fn passed() {});', toml: dependsOn('macros') }),
      ...crate('parser', { folder: '../parser' }),
    });
    assert.deepEqual(states(await box.index()), { macros: 'ready', user: 'ready', parser: 'ready' });
  });

  it('leaves the many crates that nothing mentions until they are asked for, or until last in an editor', async () => {
    const unmentioned = Array.from({ length: 13 }, (_, at) => `unused${at}`);
    const box = new Sandbox({
      ...crate('app', { toml: dependsOn('near') }),
      ...crate('near', { folder: '../near', code: 'pub use far::*;', toml: dependsOn('far', ...unmentioned) }),
      ...crate('far', { folder: '../far', code: 'pub fn get(_: end::End) {}', toml: dependsOn('end') }),
      ...crate('end', { folder: '../end', code: 'pub struct End;' }),
      // Without std, rustdoc has little to do.
      ...Object.assign({}, ...unmentioned.map((name) => crate(name, { folder: `../${name}`, code: NO_CORE }))),
    }).withStd();
    box.env.RUSTC_BOOTSTRAP = '1';
    const status = await box.index();
    assert.deepEqual(indexedIn(status.log), ['app', 'end', 'far', 'near']);
    assert.match(reasonOf(status, 'unused7'), /no indexed crate mentions it/);
    const search = async (...args: string[]) => (await box.cli(['search', 'x', '--verbose', ...args])).stderr;
    assert.equal(await search(), '');
    assert.deepEqual(indexedIn(await search('--crate', 'unused7')), ['unused7']);

    const client = await startClient(box);
    await client.idle((now) => states(now).unused9 === 'ready');
    assert.deepEqual(indexedIn(client.log), unmentioned.filter((name) => name !== 'unused7').sort());
  });

  it('indexes dev-dependencies when asked', async () => {
    const box = new Sandbox({
      ...crate('app', { toml: '[dev-dependencies]\nchecker = { path = "../checker" }' }),
      'tests/it.rs': '#[test] fn works() { app::in_app(); checker::in_checker() }',
      ...crate('checker', { folder: '../checker' }),
    });
    assert.equal(reasonOf(await box.index(), 'checker'), 'dev-dependencies are turned off');
    assert.deepEqual(states(await box.index('--dev-dependencies')), { app: 'ready', checker: 'ready' });
    assert.equal((await box.find('in_checker', '--dev-dependencies'))[0].reachable, true);
  });

  it('follows the chosen features', async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: '#[cfg(feature = "usual")] pub fn usual() {}\n#[cfg(feature = "extra")] pub fn rare() {}',
        toml: `[features]\ndefault = ["usual"]\nusual = []\n[[bin]]\nname = "tool"\nrequired-features = ["extra"]
          [dependencies]\nextra = { path = "../extra", optional = true }`,
      }),
      'src/bin/tool.rs': MAIN,
      ...crate('extra', { folder: '../extra' }),
    });
    const usual = await box.index();
    assert.deepEqual(states(usual), { app: 'ready', tool: 'skipped' });
    assert.equal(reasonOf(usual, 'tool'), 'it needs the features extra');
    assert.deepEqual([await box.paths('usual'), await box.paths('rare')], [['app::usual'], []]);
    assert.deepEqual(states(await box.index('--all-features')), { app: 'ready', tool: 'ready', extra: 'ready' });
    const flags = ['--no-default-features', '--features', 'extra'];
    assert.deepEqual([await box.paths('usual', ...flags), await box.paths('rare', ...flags)], [[], ['app::rare']]);
    assert.match((await box.index('--features', 'extr')).problems[0].message, /has the feature "extr"/);
  });

  it("honours build.target, no_std and the user's flags, but not their build folders", async () => {
    const box = new Sandbox({
      ...crate('app', {
        code: '#![no_std]\n#[cfg(for_docs)] pub fn documented() {}\n#[cfg(for_code)] pub fn compiled() {}',
        toml: dependsOn('macros'),
      }),
      ...crate('macros', { folder: '../macros', code: '//! None yet.', toml: '[lib]\nproc-macro = true' }),
    });
    const host = hostTriple();
    box.write({
      '.cargo/config.toml': `[build]\ntarget = "${host}"\ntarget-dir = "out"\nbuild-dir = "work"\nrustflags = "--cfg for_code"
        [target.${host}]\nrustdocflags = ["--cfg", "for_docs", "--html-in-header", "absent.html", "--output-format=html"]`,
    });
    assert.deepEqual(states(await box.index()), { app: 'ready', macros: 'ready' });
    assert.deepEqual(await box.paths('documented'), ['app::documented']);
    assert.deepEqual(await box.paths('compiled'), ['app::compiled']);
    assert.deepEqual([existsSync(box.path('out')), existsSync(box.path('work'))], [false, false]);
  });

  it("drops the user's --cfg for a crate that does not build under it", async () => {
    const box = new Sandbox(
      crate('app', { code: '#![cfg_attr(docsrs, feature(long_gone))]\n#[cfg(docsrs)] use absent::*;\npub fn f() {}' }),
    );
    box.env.RUSTDOCFLAGS = '--cfg docsrs';
    assert.deepEqual(states(await box.index()), { app: 'ready' });
  });

  it('is not stopped by denied lints', async () => {
    const box = new Sandbox({ ...pair(), 'base/src/lib.rs': '#![deny(warnings, missing_docs)]\npub fn Odd() {}' });
    assert.equal(states(await box.index()).top, 'ready');
  });

  it('works under odd paths', async () => {
    const code = 'mod ünï;';
    const box = new Sandbox(
      { ...crate('app', { code: `#[path = "a b.rs"] ${code}` }), 'src/a b.rs': 'pub fn größe() {}' },
      'my prøject 漢',
    );
    box.env.RUST_TYPE_SEARCH_CACHE = join(box.home, 'my çache');
    assert.deepEqual((await box.find('größe'))[0].location, { file: box.path('src/a b.rs'), line: 1, column: 8 });
    box.write({ 'src/a b.rs': '\r\n\t/* 😀 */ pub fn größe() {}' });
    assert.deepEqual((await box.find('größe'))[0].location, { file: box.path('src/a b.rs'), line: 2, column: 18 });
  });

  it('gives locations through the link that the folder was opened by', async () => {
    const box = new Sandbox(crate('app'));
    const link = join(box.home, 'link');
    symlinkSync(box.project, link, 'junction');
    assert.equal((await box.find('in_app', '--project', link))[0].location?.file, join(link, 'src', 'lib.rs'));
  });
});
