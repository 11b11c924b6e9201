// Builds, then runs every test, or those in the files and folders given as arguments.
// `--quick` leaves out the tests that run cargo or an editor, and the long property tests.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority, tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureDependencies, ensureRustSource } from './setup.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const LOWER_PRIORITY = 4;
const total = { passed: 0, failed: 0 };

ensureDependencies();
if (ensureRustSource() && node('scripts/build.mjs')) {
  const given = process.argv.slice(2).filter((arg) => arg !== '--quick');
  const files = (given.length > 0 ? given : [join(root, 'test')])
    .flatMap(testFiles)
    .filter((file) => !process.argv.includes('--quick') || isQuick(file));
  if (files.length > 0) await runAll(files);
  else fail('No test file was found.');
} else {
  fail('The tests could not be started.');
}
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;

function testFiles(given) {
  const path = resolve(given);
  if (!existsSync(path)) {
    fail(`There is no file or folder ${given}.`);
    return [];
  }
  if (!statSync(path).isDirectory()) return [relative(root, path)];
  return readdirSync(path, { recursive: true })
    .map((name) => relative(root, join(path, name)))
    .filter((file) => /\.test\.[cm]?[jt]s$/.test(file) && !isIn('bench', file))
    .sort();
}

function isIn(folder, file) {
  return file.startsWith(join('test', folder) + sep);
}

function runsCargo(file) {
  return readFileSync(join(root, file), 'utf8').includes('useSandboxes()');
}

function isQuick(file) {
  return !isIn('editor', file) && !runsCargo(file) && !/\b(properties|compiles)\.test\./.test(file);
}

/** The editor's tests spend much of their time waiting, so they run beside the others, and report after them. */
async function runAll(files) {
  const ofEditor = files.filter((file) => isIn('editor', file));
  const others = files.filter((file) => !ofEditor.includes(file));
  const scratch = mkdtempSync(join(tmpdir(), 'rust-type-search-'));
  try {
    // What the processes share is built first, so that they do not race to build it.
    const { require } = await import('tsx/cjs/api');
    const shared = require('../test/workspace/shared-cache.ts', import.meta.url);
    if (others.length > 1) {
      shared.cacheStd();
      await shared.sharedRecorder();
    }
    if (ofEditor.length > 0) process.env.RUST_TYPE_SEARCH_TEST_VSIX ??= shared.packageExtension(scratch);

    // The slow files start first, so that the workers end together. One more worker than cores fills their waits.
    const slowFirst = others.toSorted((a, b) => runsCargo(b) - runsCargo(a));
    const jobs = Math.min(availableParallelism() + (ofEditor.length > 0 ? 0 : 1), 6);
    const inParallel = others.length > 1 ? ['--parallel', `--jobs=${Math.max(2, jobs)}`] : [];
    const running =
      others.length > 0
        ? runMocha([...inParallel, ...slowFirst], join(scratch, 'others'), { givesWay: ofEditor.length > 0 })
        : undefined;
    if (ofEditor.length > 0) await runMocha(ofEditor, join(scratch, 'editor'), { turn: running });
    await running;
  } catch (error) {
    fail(`The tests could not be started: ${error.message}`);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** Its counts go to the file `tally`. Its output is held back until `turn` has settled. */
async function runMocha(args, tally, { turn, givesWay }) {
  const reporter = ['--reporter', './test/tally-reporter.cjs', '--reporter-option', `output=${tally}`];
  const all = ['node_modules/mocha/bin/mocha.js', '--forbid-only', '--forbid-pending', ...reporter, ...args];
  const mocha = spawn(process.execPath, all, { cwd: root, stdio: turn ? 'pipe' : 'inherit' });
  // The editor gives up on answers that come late, so the other tests give way to it.
  if (givesWay) setPriority(mocha.pid, Math.max(getPriority(), LOWER_PRIORITY));
  const held = [];
  for (const stream of [mocha.stdout, mocha.stderr]) stream?.on('data', (chunk) => held.push(chunk));
  const [[status]] = await Promise.all([once(mocha, 'close'), turn]);
  process.stdout.write(Buffer.concat(held));
  const { passes, failures } = existsSync(tally) ? JSON.parse(readFileSync(tally, 'utf8')) : { passes: 0, failures: 0 };
  total.passed += passes;
  total.failed += failures;
  if (failures === 0 && (status !== 0 || passes === 0)) fail('Mocha ended before its tests did.');
}

function node(...args) {
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0;
}

function fail(message) {
  console.error(message);
  total.failed++;
}
