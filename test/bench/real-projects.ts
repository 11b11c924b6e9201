// Checks the index of real projects: that each crate is searchable or has a reason, that sampled items
// jump to their name or to the macro call that made them, and that rustc accepts their paths.
//   npm run build && npx tsx test/bench/real-projects.ts [--all-features] [--sample N] [--seed N] FOLDER...
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { SearchIndex } from '../../server/workspace/search-index';
import { DEFAULT_SETTINGS } from '../../server/workspace/settings';
import type { IndexStatus, SearchResult } from '../../server/protocol';

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    'all-features': { type: 'boolean', default: false },
    sample: { type: 'string', default: '500' },
    seed: { type: 'string', default: '1' },
  },
});
const MEMBER_KINDS = ['method', 'field', 'associated constant', 'associated type'];

async function checkProject(folder: string): Promise<boolean> {
  const index = new SearchIndex({ distFolder: join(__dirname, '..', '..', 'dist'), log() {}, onChange() {} });
  const settings = { ...DEFAULT_SETTINGS, features: options['all-features'] ? ('all' as const) : [] };
  const sources = { std: true, folders: [folder], below: 'never' as const, trusted: true, settings };
  const started = performance.now();
  await index.update(sources, 'verify', new AbortController().signal);
  const status = index.status();
  console.log(`\n${basename(folder)}: ${status.message}, in ${Math.round((performance.now() - started) / 1000)} s`);

  const items = index.engine().sample(Number(options.sample), Number(options.seed));
  const libraries = compileLibraries(folder);
  const faults = [...checkCrates(status, libraries), ...checkJumps(items), ...checkPaths(folder, items, libraries)];
  for (const fault of faults) console.log(`  FAULT ${fault}`);
  return items.length > 0 && faults.length === 0;
}

interface Library {
  name: string;
  file: string;
  isMacro: boolean;
}

/** What a plain `cargo check` compiles: the independent account of which crates there are. */
function compileLibraries(folder: string): Library[] {
  const args = ['check', '--workspace', '--keep-going', '--message-format=json'];
  if (options['all-features']) args.push('--all-features');
  const { stdout } = spawnSync('cargo', args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
  return stdout
    .split('\n')
    .filter((line) => line.startsWith('{"reason":"compiler-artifact"'))
    .map((line) => JSON.parse(line))
    .filter(({ target }) => /lib|proc-macro/.test(target.kind[0]))
    .map(({ target, filenames }) => ({
      name: target.name.replaceAll('-', '_'),
      file: filenames[0],
      isMacro: target.kind[0] === 'proc-macro',
    }));
}

function checkCrates({ crates, problems }: IndexStatus, libraries: Library[]): string[] {
  const outcomes = new Map<string, string[]>();
  for (const { name, state, reason } of crates.filter(({ scope }) => scope !== 'std')) {
    const outcome = reason ? `${state} (${reason})` : state;
    outcomes.set(outcome, [...(outcomes.get(outcome) ?? []), name]);
  }
  for (const [outcome, names] of outcomes) {
    console.log(`  ${names.length} ${outcome}${outcome === 'ready' ? '' : `: ${names.join(', ')}`}`);
  }
  const compiles = (name: string) => libraries.some((library) => library.name === name);
  return [
    ...problems.map(({ message }) => message),
    ...libraries
      .filter(({ name }) => !crates.some((one) => one.name === name))
      .map(({ name }) => `${name} is not listed`),
    ...crates
      .filter(({ name, state }) => (state === 'failed' || state === 'stale') && compiles(name))
      .map(({ name }) => `${name} compiles, yet is not indexed`),
  ];
}

function checkJumps(items: SearchResult[]): string[] {
  const counts = { name: 0, 'macro call': 0, "module's file": 0 };
  const faults = items.flatMap((item) => {
    const landing = landingOf(item);
    if (landing) counts[landing]++;
    return landing ? [] : `${item.kind} ${item.path} jumps to ${Object.values(item.location ?? ['nowhere']).join(':')}`;
  });
  const landings = Object.entries(counts).map(([place, count]) => `${count} on the ${place}`);
  console.log(`  ${items.length - faults.length} of ${items.length} jumps land: ${landings.join(', ')}`);
  return faults;
}

function landingOf({ name, kind, location }: SearchResult) {
  if (!location) return undefined;
  const lines = readFileSync(location.file, 'utf8')
    .replace(/^\uFEFF/, '')
    .split('\n');
  const line = lines[location.line - 1] ?? '';
  const rest = line.slice(location.column - 1);
  if (/^(?:r#)?([\p{XID_Continue}]+)/u.exec(rest)?.[1] === name) return 'name';
  const before = [...lines.slice(0, location.line - 1), line.slice(0, location.column - 1)].join('\n');
  const code = before.replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  if (/^([\w$:]+\s*!|#\[)/.test(rest) || /#\[[^\]]*$/.test(code)) return 'macro call';
  // A procedural macro may give an item the place of one of its arguments.
  const callSoFar = /^[\w:]+!\s*\([^;]*(?![^])/m.exec(code)?.[0];
  if (callSoFar && !(callSoFar + rest).includes(name)) return 'macro call';
  return kind === 'module' && code.trim() === '' ? "module's file" : undefined;
}

/** Compiles a `use` of each importable item, or of its owner for a member. */
function checkPaths(folder: string, items: SearchResult[], libraries: Library[]): string[] {
  const filesOf = (crate: string) => {
    const named = libraries.filter(({ name }) => name === crate);
    const usable = named.filter(({ file, isMacro }) => isMacro !== file.endsWith('.rmeta'));
    return usable.map(({ file }) => file);
  };
  const pathsByCrate = new Map<string, Set<string>>();
  for (const { path, kind, scope, reachable } of items) {
    // A member's private items have paths that only the member itself can use.
    if (scope === 'workspace' && !reachable) continue;
    const segments = path.split('::').slice(0, MEMBER_KINDS.includes(kind) ? -1 : undefined);
    if (segments.length < 2 || filesOf(segments[0]).length === 0) continue;
    const raw = segments.map((segment) => `r#${segment}`).join('::');
    pathsByCrate.set(segments[0], (pathsByCrate.get(segments[0]) ?? new Set()).add(raw));
  }

  const scratch = mkdtempSync(join(tmpdir(), 'rust-type-search-'));
  const rustc = join(
    execFileSync('rustc', ['--print', 'sysroot'], { cwd: folder, encoding: 'utf8' }).trim(),
    'bin',
    'rustc',
  );
  const refusedBy = (crate: string, file: string, paths: string[]) => {
    const source = join(scratch, 'uses.rs');
    writeFileSync(source, paths.map((path, at) => `mod m${at} { use ${path}; }\n`).join(''));
    const args = [
      source,
      '--crate-type=lib',
      '--edition=2021',
      '--emit=metadata',
      '--cap-lints=allow',
      '--error-format=short',
    ];
    args.push('--out-dir', scratch, '--extern', `${crate}=${file}`, '-L', join(file, '..'));
    const { status, stderr } = spawnSync(rustc, args, { encoding: 'utf8' });
    const lines = new Set([...stderr.matchAll(/uses\.rs:(\d+):\d+: error/g)].map(([, line]) => Number(line)));
    return status !== 0 && lines.size === 0 ? paths : paths.filter((_, at) => lines.has(at + 1));
  };
  // With two versions of a crate, a path need be in only one.
  const refused = [...pathsByCrate].flatMap(([crate, paths]) =>
    filesOf(crate).reduce((left, file) => refusedBy(crate, file, left), [...paths]),
  );
  rmSync(scratch, { recursive: true });
  const total = [...pathsByCrate.values()].reduce((sum, paths) => sum + paths.size, 0);
  console.log(`  ${total - refused.length} of ${total} use paths compile`);
  return refused.map((path) => `use ${path.replaceAll('r#', '')}; does not compile`);
}

async function main() {
  if (folders.length === 0) throw new Error('Name the folders of the projects to check.');
  for (const folder of folders) if (!(await checkProject(resolve(folder)))) process.exitCode = 1;
}

void main();
