// `npm start -- 'QUERY'` searches std and the sample workspace. Without a query it opens VS Code there
// with the extension loaded or, where there is no VS Code, shows some searches in the terminal.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureDependencies, ensureRustSource } from './setup.mjs';

const EXAMPLES = [
  'Option<T>, (T -> U) -> Option<U>',
  'Vec<String> -> usize',
  '&str -> Vec<char>',
  '&Library, &str -> Option<&Book>',
];

const root = fileURLToPath(new URL('..', import.meta.url));
const sample = join(root, 'examples', 'sample');
const search = [join(root, 'dist', 'cli.js'), 'search', '--project', sample];

function node(args, options) {
  return spawnSync(process.execPath, args, { stdio: 'inherit', ...options }).status ?? 1;
}

/** On Windows `code` is a batch file that only a shell can start, so the program it starts is used. */
function findEditor() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const candidates =
    process.platform === 'win32'
      ? folders.filter((folder) => existsSync(join(folder, 'code.cmd'))).map((bin) => join(bin, '..', 'Code.exe'))
      : folders.map((folder) => join(folder, 'code'));
  return candidates.find((program) => existsSync(program));
}

function openEditor() {
  const editor = findEditor();
  if (!editor) return false;
  console.error('Opening VS Code. Run "Rust Type Search: Search by type signature" from the Command Palette.');
  return spawnSync(editor, [`--extensionDevelopmentPath=${root}`, sample], { stdio: 'inherit' }).status === 0;
}

function showExamples() {
  console.error('VS Code could not be opened, so here are some searches in the terminal.');
  const status = node([...search, '--limit', '3'], { input: EXAMPLES.join('\n'), stdio: ['pipe', 1, 2] });
  console.error("\nTry your own: npm start -- '&Path -> String'");
  return status;
}

ensureDependencies();
ensureRustSource();
const args = process.argv.slice(2);
if (node([join(root, 'scripts', 'build.mjs')]) !== 0) process.exitCode = 1;
else if (args.length > 0) process.exitCode = node([...search, ...args]);
else if (!openEditor()) process.exitCode = showExamples();
