// `npm run test:windows`: runs the tests of cargo, indexing, the command line and the language server under wine.
// Arguments go to mocha, as in `npm run test:windows -- --fgrep freshness`.
import envPaths from 'env-paths';
import { build } from 'esbuild';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prepareMachine, VERSIONS, windowsPath } from './machine.mjs';

const FOLDERS = ['project', 'workspace', 'cli', 'lsp'];
/** The tests that cannot run there. Mocha lists them as pending. */
const LEFT_OUT = new RegExp(
  [
    // git, npm and tsx are not installed.
    'git dependency|a fork|change of branch|snapshot until|searches the snapshot|outside the checkout|npm start',
    // Wine's taskkill has no /t, and wine cannot make links.
    'a cargo that hangs|through the link|a link leads to',
    // Under wine a child does not inherit its parent's priority, as it does on Windows.
    'at low priority',
  ].join('|'),
);

const root = fileURLToPath(new URL('../..', import.meta.url));
const home = join(envPaths('rust-type-search-tests', { suffix: '' }).cache, 'windows');
const { node, env } = prepareMachine(home);

// tsx cannot run there, since esbuild is installed for this system. So the tests are bundled into a copy of the project.
const copy = join(home, 'checkout');
execFileSync(process.execPath, [join(root, 'scripts', 'build.mjs')], { stdio: 'inherit' });
for (const name of ['dist', 'docs', 'package.json']) {
  fs.rmSync(join(copy, name), { recursive: true, force: true });
  fs.cpSync(join(root, name), join(copy, name), { recursive: true });
}
const files = FOLDERS.flatMap((folder) =>
  fs
    .readdirSync(join(root, 'test', folder))
    .flatMap((name) => (name.endsWith('.test.ts') ? `./${folder}/${name}` : [])),
);
const bundle = join(copy, 'test', 'windows', 'tests.cjs');
const skipping = `beforeEach(function () { if (${LEFT_OUT}.test(this.currentTest.fullTitle())) this.skip(); });`;
await build({
  stdin: {
    contents: [skipping, ...files.map((file) => `import '${file}';`)].join('\n'),
    resolveDir: join(root, 'test'),
  },
  outfile: bundle,
  bundle: true,
  platform: 'node',
});

console.error(`Testing with Node ${VERSIONS.node} and Rust ${VERSIONS.rust} for Windows, under wine.`);
const mocha = join(root, 'node_modules', 'mocha', 'bin', 'mocha.js');
const args = [windowsPath(mocha), '--no-config', '--timeout=120000', '--exit', '--no-color', windowsPath(bundle)];
// Node under wine cannot write to a pipe of this system's, so its output goes through a file.
const log = join(home, 'tests.log');
const output = fs.openSync(log, 'w');
const tests = spawn('wine', [node, ...args, ...process.argv.slice(2)], {
  cwd: copy,
  env,
  stdio: ['ignore', output, output],
});
const follower = spawn('tail', ['-n', '+1', '-f', `--pid=${tests.pid}`, log], { stdio: 'inherit' });
const [[status]] = await Promise.all([once(tests, 'exit'), once(follower, 'exit')]);
process.exitCode = status ?? 1;
