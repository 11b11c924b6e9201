// A temporary folder with a Cargo project, a cache of its own, and the built command line to run on them.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { IndexStatus, SearchAnswer } from '../../server/protocol';
import { copyStd, DIST, hostTriple, ROOT, sharedRecorder, writeShim } from './shared-cache';

export { DIST, hostTriple, ROOT };

let recorder: string | undefined;
const open: Sandbox[] = [];

/** Call inside a `describe` that uses sandboxes. */
export function useSandboxes() {
  // On a loaded machine, a build at low priority takes ten times as long.
  beforeEach(function () {
    this.currentTest?.timeout(900_000);
  });
  before(async function () {
    this.timeout(900_000);
    recorder ??= await sharedRecorder();
  });
  afterEach(async () => {
    for (const box of open.splice(0)) await box.remove();
  });
}

/** The files of a package with a library, in `folder`. */
export function crate(name: string, { folder = '.', code = '', toml = '', version = '0.1.0', root = 'lib.rs' } = {}) {
  return {
    [`${folder}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n${toml}\n`,
    [`${folder}/src/${root}`]: code || `pub fn in_${name.replaceAll('-', '_')}() {}\n`,
  };
}

export function workspace(...members: string[]) {
  return { 'Cargo.toml': `[workspace]\nresolver = "2"\nmembers = ${JSON.stringify(members)}\n` };
}

export function dependsOn(...names: string[]) {
  return `[dependencies]\n${names.map((name) => `${name} = { path = "../${name}" }\n`).join('')}`;
}

/** A package in `vendor/`, as `cargo vendor` leaves it. */
export function vendored(name: string, version: string, code: string, toml = '') {
  const folder = `vendor/${name}-${version}`;
  return {
    ...crate(name, { folder, version, code, toml }),
    [`${folder}/.cargo-checksum.json`]: '{"files":{}}',
    '.cargo/config.toml': '[source.crates-io]\nreplace-with = "vendor"\n[source.vendor]\ndirectory = "vendor"\n',
  };
}

/** `base`, and `top` that depends on it. Each crate costs a run of rustdoc, so prefer this to `chain`. */
export function pair() {
  return {
    ...workspace('base', 'top'),
    ...crate('base', { folder: 'base' }),
    ...crate('top', { folder: 'top', toml: dependsOn('base') }),
  };
}

/** `base`, `middle` that depends on it, `top` that depends on that, and `apart`. */
export function chain() {
  return {
    ...workspace('base', 'middle', 'top', 'apart'),
    ...crate('base', { folder: 'base' }),
    ...crate('middle', { folder: 'middle', toml: dependsOn('base') }),
    ...crate('top', { folder: 'top', toml: dependsOn('middle') }),
    ...crate('apart', { folder: 'apart' }),
  };
}

/** Each crate's state by its name, std left out. */
export function states({ crates }: IndexStatus) {
  return Object.fromEntries(crates.filter(({ scope }) => scope !== 'std').map(({ name, state }) => [name, state]));
}

export function reasonOf({ crates }: IndexStatus, name: string) {
  return crates.find((one) => one.name === name)?.reason ?? '';
}

export function problemCodes({ problems }: IndexStatus) {
  return problems.map(({ code }) => code);
}

/** The crates that a log says were indexed. */
export function indexedIn(log: string) {
  return [...log.matchAll(/^Indexed (\w+)/gm)].map(([, name]) => name).sort();
}

export async function until<T>(what: string, probe: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 300_000; Date.now() < deadline; await setTimeout(50)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Gave up waiting until ${what}`);
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nobody may be there to collect a killed orphan.
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function filesIn(folder: string) {
  const paths = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return paths.filter((path) => fs.statSync(path).isFile()).sort();
}

export class Sandbox {
  readonly home = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), 'rts-')));
  readonly project: string;
  readonly cache = join(this.home, 'cache');
  readonly env: Record<string, string | undefined>;
  readonly cleanUps: (() => unknown)[] = [];
  dist = DIST;

  constructor(files: Record<string, string> = {}, name = 'project') {
    open.push(this);
    this.project = join(this.home, name);
    const temp = join(this.home, 'temp');
    for (const folder of [this.project, temp]) fs.mkdirSync(folder);
    this.write(files);
    this.env = {
      ...process.env,
      PATH: [join(this.home, 'bin'), process.env.PATH].join(delimiter),
      RUST_TYPE_SEARCH_CACHE: this.cache,
      TMPDIR: temp,
      TEMP: temp,
      SHIM_NODE: process.execPath,
      FORCE_COLOR: undefined,
      // Node reads these certificates at every start, which takes longer than all the rest of it.
      NODE_EXTRA_CA_CERTS: undefined,
    };
    if (recorder) fs.cpSync(recorder, join(this.cache, 'index-v1', 'tools', basename(recorder)));
  }

  /** Puts std in the cache. */
  withStd() {
    copyStd(this.cache);
    return this;
  }

  /** Runs a copy of the bundles, with no snapshot beside them. */
  withOwnDist() {
    this.dist = join(this.home, 'dist');
    for (const name of ['cli.js', 'server.js', 'indexer.js']) fs.cpSync(join(DIST, name), join(this.dist, name));
    return this;
  }

  path(name: string) {
    return join(this.project, name);
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  /** Puts a program first on PATH, or in `folder`. Its script has `args`, `fs`, and `real()`, which runs the true program. */
  shim(name: string, script: string, folder = join(this.home, 'bin')) {
    return writeShim(folder, name, script);
  }

  /** Runs a program as the user would, in the project. */
  run(program: string, args: string[], cwd = '.') {
    const env = { ...this.env, CARGO_TARGET_DIR: undefined };
    return execFileSync(program, args, { cwd: this.path(cwd), env, encoding: 'utf8', stdio: 'pipe' });
  }

  /** Commits all that is in a folder, to a new repository if need be. */
  commit(folder = '.') {
    const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Save']]) this.run('git', args, folder);
  }

  start(args: string[], cwd = '.') {
    const child = spawn(process.execPath, [join(this.dist, 'cli.js'), ...args], { cwd: this.path(cwd), env: this.env });
    this.cleanUps.push(
      () => child.exitCode === null && child.signalCode === null && child.kill() && once(child, 'exit'),
    );
    return child;
  }

  async cli(args: string[], { input = '', cwd = '.' } = {}) {
    const child = this.start(args, cwd);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    }
    child.stdin.on('error', () => {}).end(input);
    const [status] = await once(child, 'close');
    return { status: status as number, ...output };
  }

  /** Indexes the project without std. */
  async index(...args: string[]) {
    const { stdout, stderr, status } = await this.cli(['index', '--json', '--verbose', '--no-std', ...args]);
    assert.ok(stdout, stderr);
    return { ...(JSON.parse(stdout) as IndexStatus), log: stderr, status };
  }

  /** The items of exactly this name in the project. */
  async find(name: string, ...args: string[]) {
    const { stdout, stderr } = await this.cli(['search', `"${name}"`, '--json', '--no-std', ...args]);
    assert.ok(stdout, stderr);
    return (JSON.parse(stdout) as SearchAnswer).results.filter((one) => one.name === name && one.match === 'name');
  }

  async paths(name: string, ...args: string[]) {
    return (await this.find(name, ...args)).map(({ path }) => path).sort();
  }

  async remove() {
    for (const cleanUp of this.cleanUps) await cleanUp();
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Gives the package a build script that waits, and returns the file in which it writes its process id. */
export function stallBuild(box: Sandbox, folder = '.') {
  const pidFile = join(box.home, 'script.pid');
  box.write({ [`${folder}/build.rs`]: waitingBuildScript(pidFile) });
  return pidFile;
}

/** Lets the build script's later runs through at once. */
export function unstallBuild(box: Sandbox) {
  fs.writeFileSync(join(box.home, 'script.off'), '');
}

function waitingBuildScript(pidFile: string) {
  return `fn main() {
    let file = std::path::Path::new(r"${pidFile}");
    if file.with_extension("off").exists() { return; }
    std::fs::write(file, std::process::id().to_string()).unwrap();
    while file.exists() { std::thread::sleep(std::time::Duration::from_millis(50)); }
  }`;
}

export function pidIn(pidFile: string) {
  return until('the build script runs', () => fs.existsSync(pidFile) && Number(fs.readFileSync(pidFile, 'utf8')));
}
