// Builds, then runs every test, or those in the files and folders given as arguments.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureDependencies, ensureRustSource } from './setup.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const total = { passed: 0, failed: 0 };

ensureDependencies();
if (ensureRustSource() && node('scripts/build.mjs')) {
  const files = (process.argv.length > 2 ? process.argv.slice(2) : [join(root, 'test')]).flatMap(testFiles);
  // The editor's tests run last and in a process of their own, without the memory that the others leave behind.
  const groups = [files.filter((file) => !isIn('editor', file)), files.filter((file) => isIn('editor', file))];
  for (const group of groups) if (group.length > 0) runMocha(group);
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

function runMocha(files) {
  const scratch = mkdtempSync(join(tmpdir(), 'rust-type-search-'));
  const tally = join(scratch, 'tally.json');
  const reporter = ['--reporter', './test/tally-reporter.cjs', '--reporter-option', `output=${tally}`];
  const succeeded = node('node_modules/mocha/bin/mocha.js', '--forbid-only', '--forbid-pending', ...reporter, ...files);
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
