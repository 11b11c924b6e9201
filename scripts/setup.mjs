// Installs what `npm start` and `npm test` need and the machine lacks. It imports no package, since none may be there yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const DEBIAN_PACKAGES = ['rustc-web', 'cargo-web', 'rust-web-src'];
const DEBIAN_BIN = '/usr/bin';

/** Runs `npm ci` unless every package is there in the version that the lock file names. Exits if that fails. */
export function ensureDependencies() {
  const manifest = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  const isInstalled = (name) =>
    existsSync(join(root, 'node_modules', name, 'package.json')) &&
    readJson(`node_modules/${name}/package.json`).version === locked[`node_modules/${name}`]?.version;
  if (Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).every(isInstalled)) return;

  console.error('Installing npm packages (npm ci)...');
  // On Windows `npm` is a batch file, which only a shell can start; npm names its own script for us.
  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
  if (!install(...npm, 'ci', '--include=dev', '--no-audit', '--no-fund')) {
    console.error('The npm packages could not be installed. Run: npm ci');
    process.exit(1);
  }
}

/**
 * Sees to it that the `rustc` on this process's PATH has std's sources, and returns whether it has.
 * If not, it has named the command for the user to run.
 */
export function ensureRustSource() {
  if (hasRustSource('rustc')) return true;

  const hasRustup = output('rustup', '--version') !== null;
  if (hasRustup) {
    console.error("Installing std's sources (rustup component add rust-src)...");
    if (install('rustup', 'component', 'add', 'rust-src') && hasRustSource('rustc')) return true;
  }

  const debianRustc = join(DEBIAN_BIN, 'rustc');
  const hasApt = output('apt-get', '--version') !== null;
  if (!hasRustSource(debianRustc) && hasApt && process.getuid?.() === 0) {
    console.error(`Installing Debian's Rust with std's sources (apt-get install ${DEBIAN_PACKAGES.join(' ')})...`);
    install('apt-get', 'update', '-qq');
    install('apt-get', 'install', '-qq', '-y', '--no-install-recommends', ...DEBIAN_PACKAGES);
  }
  if (hasRustSource(debianRustc)) {
    console.error(`Using the Rust in ${DEBIAN_BIN}, which has std's sources.`);
    // Node's own folder stays first, lest an older `node` in /usr/bin take its place.
    const nodeFolder = join(process.execPath, '..');
    process.env.PATH = [nodeFolder, DEBIAN_BIN, process.env.PATH].join(delimiter);
    if (!hasRustSource('rustc')) process.env.PATH = [DEBIAN_BIN, process.env.PATH].join(delimiter);
    return true;
  }

  let remedy = 'Install Rust from https://rustup.rs, then run: rustup component add rust-src';
  if (hasRustup) remedy = 'Run: rustup component add rust-src';
  else if (hasApt) remedy = `Run: sudo apt-get install ${DEBIAN_PACKAGES.join(' ')}`;
  console.error(`std's sources are missing. ${remedy}`);
  return false;
}

function hasRustSource(rustc) {
  const sysroot = output(rustc, '--print', 'sysroot');
  return sysroot !== null && existsSync(join(sysroot, 'lib/rustlib/src/rust/library/core/src/lib.rs'));
}

function readJson(file) {
  return JSON.parse(readFileSync(join(root, file), 'utf8'));
}

function output(program, ...args) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : null;
}

/** An installer's chatter goes to stderr, which keeps stdout for search results. */
function install(program, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(program, args, { cwd: root, env, stdio: ['ignore', 2, 2] }).status === 0;
}
