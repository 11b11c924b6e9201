// The real rust-analyzer, and an extension that starts it.
import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { findPrograms } from '../../../server/project/programs';
import { ensureProgram } from './code-server';

/** The program's path. If there is none, it is installed with rustup, or else from Debian's packages. */
export function ensureAnalyzer() {
  // rustup puts a program of this name on PATH whether or not it has the component.
  const find = () =>
    findPrograms('rust-analyzer', process.env).find((path) => spawnSync(path, ['--version']).status === 0);
  if (!find()) spawnSync('rustup', ['component', 'add', 'rust-analyzer'], { stdio: 'inherit' });
  if (!find() && process.platform === 'linux') ensureProgram('/usr/bin/rust-analyzer', 'rust-web-analyzer');
  const program = find();
  if (!program) throw new Error('These tests need rust-analyzer. Run: rustup component add rust-analyzer');
  return program;
}

/** Builds the extension in `folder`, and gives the options that add it to an editor. */
export function withAnalyzer(folder: string) {
  const source = join(__dirname, '..', 'analyzer-client');
  const entryPoints = [join(source, 'main.cjs')];
  buildSync({ entryPoints, outfile: join(folder, 'main.cjs'), bundle: true, platform: 'node', external: ['vscode'] });
  copyFileSync(join(source, 'package.json'), join(folder, 'package.json'));
  return {
    extensions: { 'rust-lang.rust-analyzer-0.0.0': folder },
    env: { RUST_TYPE_SEARCH_TEST_ANALYZER: ensureAnalyzer() },
  };
}
