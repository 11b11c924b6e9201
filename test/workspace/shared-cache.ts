// What the tests build once and keep between runs: std's index, the recorder, and the program that stands in for others.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findCargo } from '../../server/project/cargo';
import { EXECUTABLE_SUFFIX, findPrograms, toolEnvironment } from '../../server/project/programs';
import { ensureRecorder } from '../../server/project/recorder';
import { chooseToolchain } from '../../server/project/toolchain';
import { DEFAULT_SETTINGS } from '../../server/workspace/settings';

export const ROOT = join(__dirname, '..', '..');
export const DIST = join(ROOT, 'dist');
const SHARED = join(ROOT, 'node_modules', '.cache', 'rust-type-search-tests');
export const SHARED_CACHE = join(SHARED, 'cache');
/** std's JSON depends on the toolchain and not on our code, so all checkouts share it. */
const STD_JSON = join(tmpdir(), `rust-type-search-tests-std-${process.getuid?.() ?? 'json'}`);

/** Runs the script beside it with Node. A script alone is not a program on Windows. */
const LAUNCHER = `fn main() {
  let script = std::env::current_exe().unwrap().with_extension("cjs");
  let node = std::env::var("SHIM_NODE").unwrap();
  let status = std::process::Command::new(node).arg(script).args(std::env::args_os().skip(1)).status().unwrap();
  std::process::exit(status.code().unwrap_or(1));
}`;

/** Makes `folder/name` a program that runs the script. It has `args`, `fs`, and `real()`, which runs the true program. */
export function writeShim(folder: string, name: string, script: string) {
  const program = join(folder, name + EXECUTABLE_SUFFIX);
  if (!fs.existsSync(program)) fs.cpSync(launcher(), program);
  const prelude = `const fs = require('fs'), args = process.argv.slice(2);
    const real = (options = { stdio: 'inherit' }) => process.exitCode = require('child_process')
      .spawnSync(${JSON.stringify(findPrograms(name, process.env)[0])}, args, options).status;`;
  fs.writeFileSync(join(folder, `${name}.cjs`), `${prelude}\n${script}`);
  return program;
}

function launcher() {
  const hash = createHash('sha1').update(LAUNCHER).digest('hex').slice(0, 8);
  const program = join(SHARED, `launcher-${hash}${EXECUTABLE_SUFFIX}`);
  fs.mkdirSync(SHARED, { recursive: true });
  if (!fs.existsSync(program)) execFileSync('rustc', ['-', '-Cstrip=debuginfo', '-o', program], { input: LAUNCHER });
  return program;
}

let host: string | undefined;

export function hostTriple() {
  return (host ??= /^host: (.*)$/m.exec(execFileSync('rustc', ['-vV'], { encoding: 'utf8' }))![1]);
}

/** The recorder's executable, which each sandbox's cache starts with. */
export function sharedRecorder() {
  const env = toolEnvironment(DEFAULT_SETTINGS);
  const tools = {
    choice: chooseToolchain(ROOT, env, {}),
    cargo: findCargo(ROOT, env, DEFAULT_SETTINGS),
    host: hostTriple(),
  };
  return ensureRecorder(join(SHARED, 'tools'), tools, {
    signal: new AbortController().signal,
    background: false,
    log() {},
  });
}

let hasStd = false;

/** Indexes std into the shared cache. After a change to the indexer, rustdoc's earlier JSON is read again. */
export function cacheStd() {
  if (hasStd) return;
  const script = `
    const input = fs.readFileSync(0), output = args.at(-1) + '/' + args[1] + '.json';
    const key = require('crypto').createHash('sha1').update(input)
      .update(${JSON.stringify(execFileSync('rustc', ['-vV'], { encoding: 'utf8' }))} + args.slice(0, -1)).digest('hex');
    const kept = ${JSON.stringify(STD_JSON)} + '/' + key;
    if (fs.existsSync(kept)) fs.copyFileSync(kept, output);
    else if (real({ input, stdio: ['pipe', 1, 2] }) === 0) {
      fs.cpSync(output, kept + process.pid);
      fs.renameSync(kept + process.pid, kept);
    }`;
  const env = {
    ...process.env,
    RUST_TYPE_SEARCH_CACHE: SHARED_CACHE,
    // Removes the segments of earlier indexers.
    RUST_TYPE_SEARCH_CACHE_MB: '1',
    RUSTDOC: writeShim(SHARED, 'rustdoc', script),
    SHIM_NODE: process.execPath,
  };
  const args = [join(DIST, 'cli.js'), 'index', '--no-project', '--json'];
  const { stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  assert.equal(stdout && JSON.parse(stdout).std?.source, 'toolchain', stderr);
  hasStd = true;
}

/** Copies std's segments into another cache. */
export function copyStd(cache: string) {
  cacheStd();
  const segments = join('index-v1', 'segments');
  fs.cpSync(join(SHARED_CACHE, segments), join(cache, segments), { recursive: true });
}

/** Makes the .vsix in a folder, and gives its path. It builds dist/ again, so no test may be running. */
export function packageExtension(folder: string) {
  const [file, cache] = [join(folder, 'rust-type-search.vsix'), join(folder, 'package-cache')];
  copyStd(cache);
  const env = { ...process.env, RUST_TYPE_SEARCH_CACHE: cache };
  execFileSync(process.execPath, ['scripts/package.mjs', file], { cwd: ROOT, env, stdio: 'pipe' });
  return file;
}
