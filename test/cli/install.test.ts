import assert from 'node:assert/strict';
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { crate, ROOT, Sandbox, useSandboxes } from '../workspace/sandbox';

function npm(box: Sandbox, cwd: string, ...args: string[]) {
  const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
  const script = process.env.npm_execpath;
  box.env.NODE_EXTRA_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
  return script
    ? box.run(process.execPath, [script, ...args, ...flags], cwd)
    : box.run('npm', [...args, ...flags], cwd);
}

/** Copies the sources as a fresh checkout has them. */
function checkOut(box: Sandbox) {
  const generated = ['.git', 'node_modules', 'dist', 'out', 'target', '.vscode-test'];
  cpSync(ROOT, box.path('../checkout'), { recursive: true, filter: (path) => !generated.includes(basename(path)) });
}

/** With the packages installed. Building there leaves alone the dist/ that other tests are running from. */
function readyCheckout(box: Sandbox) {
  checkOut(box);
  symlinkSync(join(ROOT, 'node_modules'), box.path('../checkout/node_modules'), 'junction');
  return box.path('../checkout');
}

function assertInstalls(box: Sandbox, source: string) {
  box.write({ '../user/package.json': '{}' });
  npm(box, '../user', 'install', source);
  const files = readdirSync(box.path('../user/node_modules/rust-type-search'));
  assert.deepEqual(files.sort(), ['LICENSE', ...files.filter((name) => /^README/.test(name)), 'dist', 'package.json']);
  const bundled = readdirSync(box.path('../user/node_modules/rust-type-search/dist'));
  assert.deepEqual(bundled.filter((name) => name.endsWith('.wasm')).sort(), [
    'tree-sitter-rust.wasm',
    'tree-sitter.wasm',
  ]);
  const output = npm(
    box,
    '../user',
    'exec',
    '--call',
    `rust-type-search search in_app --json --no-std --project "${box.project}"`,
  );
  assert.equal(JSON.parse(output).results[0].path, 'app::in_app');
}

describe('the command line outside the checkout', () => {
  useSandboxes();

  it("runs from npm pack's tarball", () => {
    const box = new Sandbox(crate('app'));
    const packed = npm(box, join('..', 'temp'), 'pack', readyCheckout(box), '--json');
    assertInstalls(box, box.path(join('..', 'temp', JSON.parse(packed)[0].filename)));
  });

  it('runs from a git URL', () => {
    const box = new Sandbox(crate('app'));
    checkOut(box);
    box.commit('../checkout');
    assertInstalls(box, `git+${pathToFileURL(box.path('../checkout'))}`);
  });
});

describe('npm start', () => {
  useSandboxes();

  it('searches std and the sample workspace', () => {
    const box = new Sandbox().withStd();
    const output = box.run(process.execPath, [
      join(readyCheckout(box), 'scripts', 'start.mjs'),
      '&Library, &str -> Option<&Book>',
    ]);
    assert.match(output, /^a0\.find_by_title\(a1\)\n {4}library::Library::find_by_title\n/);
  });
});
