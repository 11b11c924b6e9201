// Installs code-server, which is VS Code with its window served as a page, from npm's and Debian's packages alone.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { lock } from 'proper-lockfile';

const RELEASES = {
  '4.139.1': { node: '24.23.0', watchdog: '@vscode/native-watchdog', downloadsBinaries: false },
  '4.100.3': { node: '20.20.2', watchdog: 'native-watchdog', downloadsBinaries: true },
};

export interface CodeServer {
  node: string;
  entry: string;
  chromium: string;
}

export async function ensureCodeServer(version = Object.keys(RELEASES)[0]): Promise<CodeServer> {
  if (!(version in RELEASES))
    throw new Error(`The test editor's version must be ${Object.keys(RELEASES).join(' or ')}.`);
  if (process.platform !== 'linux')
    throw new Error('code-server is set up for Linux only. Let the tests download VS Code.');
  const folder = join(envPaths('rust-type-search-tests', { suffix: '' }).cache, `code-server-${version}`);
  const finished = join(folder, 'installed');
  const chromium = process.env.CHROMIUM ?? ensureProgram('chromium');

  mkdirSync(dirname(folder), { recursive: true });
  // The installer blocks this thread, so the lock cannot be refreshed while it is held.
  const release = await lock(folder, { realpath: false, stale: 900_000, retries: { retries: 200, maxTimeout: 5000 } });
  try {
    if (!existsSync(finished)) {
      console.log(`Installing the test editor, code-server ${version}, in ${folder} (about 800 MB)...`);
      install(folder, version);
      writeFileSync(finished, '');
    }
  } finally {
    await release();
  }
  return { node: join(folder, 'node/bin/node'), entry: join(folder, 'editor/out/node/entry.js'), chromium };
}

function install(folder: string, version: string) {
  const { node, watchdog, downloadsBinaries } = RELEASES[version];
  for (const program of ['g++', 'make', 'python3']) ensureProgram(program);
  rmSync(folder, { recursive: true, force: true });
  const nodeFolder = unpack(`node-linux-${process.arch}@${node}`, join(folder, 'node'));
  const editor = unpack(`code-server@${version}`, join(folder, 'editor'));
  const vscode = join(editor, 'lib/vscode');

  // The packages' own scripts would fetch headers and binaries from outside npm.
  const env = {
    PATH: join(nodeFolder, 'bin') + delimiter + process.env.PATH,
    npm_config_nodedir: nodeFolder,
    JOBS: 'max',
  };
  for (const cwd of [editor, vscode, join(vscode, 'extensions')]) {
    run(['npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund'], cwd, env);
  }
  const compile = (cwd: string, command: string) => run(['npm', 'exec', '--no', '-c', command], cwd, env);
  for (const name of ['@vscode/spdlog', watchdog]) compile(join(vscode, 'node_modules', name), 'node-gyp rebuild');
  if (downloadsBinaries) {
    compile(join(editor, 'node_modules/argon2'), 'node-pre-gyp install --build-from-source');
    const ripgrep = unpack('@vscode/ripgrep-universal@1.18.0', join(folder, 'ripgrep'));
    cpSync(join(ripgrep, `bin/linux-${process.arch}/rg`), join(vscode, 'node_modules/@vscode/ripgrep/bin/rg'));
    rmSync(ripgrep, { recursive: true });
  }
}

function unpack(npmPackage: string, folder: string) {
  mkdirSync(folder, { recursive: true });
  const archive = run(['npm', 'pack', '--loglevel=error', npmPackage], folder).trim().split('\n').at(-1)!;
  run(['tar', '--extract', '--no-same-owner', '--strip-components=1', '--file', archive], folder);
  rmSync(join(folder, archive));
  return folder;
}

export function ensureProgram(name: string, debianPackage = name) {
  if (!findProgram(name) && process.getuid?.() === 0 && findProgram('apt-get')) {
    console.log(`Installing ${name} for the test editor (apt-get install ${debianPackage})...`);
    const apt = ['apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
    run([...apt, 'update'], '/');
    run([...apt, 'install', '-y', '--no-install-recommends', debianPackage], '/', {
      DEBIAN_FRONTEND: 'noninteractive',
    });
  }
  const program = findProgram(name);
  if (!program) throw new Error(`The test editor needs ${name}. Run: sudo apt-get install ${debianPackage}`);
  return program;
}

function findProgram(name: string) {
  return process.env
    .PATH!.split(delimiter)
    .map((folder) => resolve(folder, name))
    .find(existsSync);
}

function run([program, ...args]: string[], cwd: string, env = {}) {
  // `npm test` describes this project in variables that would mislead another npm.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  );
  const options = {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed in ${cwd}:\n${error ?? stderr.slice(-4000)}`);
  return stdout;
}
