// Builds, then runs every test, or those in the files and folders given as arguments.
// `--quick` leaves out the tests that run cargo or an editor, and the long property tests.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureDependencies, ensureRustSource } from './setup.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const total = { passed: 0, failed: 0 };

ensureDependencies();
if (ensureRustSource() && node('scripts/build.mjs')) {
  const given = process.argv.slice(2).filter((arg) => arg !== '--quick');
  const files = (given.length > 0 ? given : [join(root, 'test')])
    .flatMap(testFiles)
    .filter((file) => !process.argv.includes('--quick') || isQuick(file));
  // The tests of the editor and of installing build dist/ again, so they run after the others, one at a time.
  const alone = files.filter((file) => isIn('editor', file) || file.endsWith('install.test.ts'));
  const others = files.filter((file) => !alone.includes(file));
  if (others.length > 1) await runInParallel(others);
  else if (others.length > 0) runMocha(others);
  if (alone.length > 0) runMocha(alone);
  if (files.length === 0) fail('No test file was found.');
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

async function runInParallel(files) {
  // What the workers share is built first, so that they do not race to build it.
  const { require } = await import('tsx/cjs/api');
  const { cacheStd, sharedRecorder } = require('../test/workspace/shared-cache.ts', import.meta.url);
  try {
    cacheStd();
    await sharedRecorder();
  } catch (error) {
    return fail(`The tests could not be started: ${error.message}`);
  }
  // The slow files start first, so that the workers end together. One more worker than cores fills their waits.
  const slowFirst = files.toSorted((a, b) => runsCargo(b) - runsCargo(a));
  runMocha(['--parallel', `--jobs=${Math.min(availableParallelism() + 1, 6)}`, ...slowFirst]);
}

function runMocha(args) {
  const scratch = mkdtempSync(join(tmpdir(), 'rust-type-search-'));
  const tally = join(scratch, 'tally.json');
  const reporter = ['--reporter', './test/tally-reporter.cjs', '--reporter-option', `output=${tally}`];
  const succeeded = node('node_modules/mocha/bin/mocha.js', '--forbid-only', '--forbid-pending', ...reporter, ...args);
  const { passes, failures } = existsSync(tally) ? JSON.parse(readFileSync(tally, 'utf8')) : { passes: 0, failures: 0 };
  rmSync(scratch, { recursive: true });
  total.passed += passes;
  total.failed += failures;
  if (failures === 0 && (!succeeded || passes === 0)) fail('Mocha ended before its tests did.');
}

function node(...args) {
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0;
}

function fail(message) {
  console.error(message);
  total.failed++;
}
