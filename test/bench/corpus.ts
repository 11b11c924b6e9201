// Corpora on disk. Each part is built when first asked for, once for each toolchain, and arrives by rename.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { runProcess } from '../../server/project/process';
import { findPrograms } from '../../server/project/programs';
import { STD_CRATES, stdJob } from '../../server/project/std';
import { chooseToolchain, probeToolchain } from '../../server/project/toolchain';
import { type Dependency, RECIPES, type Recipe } from './recipes';
import { progress } from './report';

export const BENCH_FOLDER = resolve(
  process.env.RUST_TYPE_SEARCH_BENCH || envPaths('rust-type-search-bench', { suffix: '' }).cache,
);
export const RUST_VERSION = execFileSync('rustc', ['-V'], { encoding: 'utf8' }).split(' ')[1];

type Format = 'json' | 'html';

const RUSTDOC_FLAGS: Record<Format, string[]> = {
  json: ['-Zunstable-options', '--cap-lints=allow', '--output-format=json', '--document-hidden-items'],
  html: ['-Zunstable-options', '--cap-lints=allow'],
};

/** All that rustdoc's search needs of a doc folder. */
const SEARCH_PARTS = ['search.index', 'static.files'];
const HTML_PATIENCE_MILLIS = 30 * 60_000;

export function corpusFolder(name: string): string {
  return join(BENCH_FOLDER, RUST_VERSION, name);
}

/** The folder of the corpus's Cargo package, with its dependencies downloaded. */
export function packageOf(name: string): string {
  const recipe = RECIPES[name] as Recipe | undefined;
  if (!recipe) throw new Error(`There is no corpus "${name}". Choose from std, ${Object.keys(RECIPES).join(', ')}.`);
  const folder = join(corpusFolder(name), 'package');
  if (fs.existsSync(folder)) return folder;
  const draft = emptied(`${folder}.draft`);
  if (recipe.kind === 'published') copyPublished(recipe.package, recipe.version, draft);
  else writePackage(draft, recipe.libraries);
  fs.renameSync(draft, folder);
  return folder;
}

/** The folder of the corpus's JSON files, or of its search index as rustdoc ships it. */
export async function docsOf(name: string, format: Format): Promise<string> {
  const home = name === 'std' ? corpusFolder(name) : packageOf(name);
  // Inside the package, where the file names in the JSON start.
  const folder = join(home, 'target', format);
  if (fs.existsSync(folder)) return folder;
  progress(`Documenting ${name} as ${format.toUpperCase()}, once`);
  const build = emptied(join(home, 'target', 'build', 'doc'));
  try {
    await (name === 'std' ? documentStd(format, build) : documentPackage(home, RECIPES[name], format, dirname(build)));
    const draft = emptied(`${folder}.draft`);
    const isKept = (entry: string): boolean =>
      format === 'json' ? entry.endsWith('.json') : SEARCH_PARTS.includes(entry);
    for (const entry of fs.readdirSync(build).filter(isKept)) fs.renameSync(join(build, entry), join(draft, entry));
    fs.renameSync(draft, folder);
  } finally {
    // The pages themselves run to gigabytes.
    fs.rmSync(build, { recursive: true, force: true });
  }
  return folder;
}

export function filesIn(folder: string): string[] {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.flatMap((entry) => (entry.isFile() ? [join(entry.parentPath, entry.name)] : [])).sort();
}

export function bytesIn(files: string[]): number {
  return files.reduce((sum, file) => sum + fs.statSync(file).size, 0);
}

export function emptied(folder: string): string {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

async function documentStd(format: Format, folder: string): Promise<void> {
  const choice = chooseToolchain(folder, process.env, {});
  const toolchain = await probeToolchain(choice, {
    signal: new AbortController().signal,
    log: () => {},
    background: false,
  });
  if (!toolchain.library) throw new Error('The benchmark needs rust-src: rustup component add rust-src');
  for (const crateName of STD_CRATES) {
    const job = stdJob(crateName, toolchain.library, toolchain, choice);
    // Only the JSON needs the additions that come on standard input.
    const args = job.args.map((arg) => (arg === '-' && format === 'html' ? 'lib.rs' : arg));
    execFileSync(job.program, ['--crate-name', crateName, ...args, ...RUSTDOC_FLAGS[format], '-o', folder], {
      cwd: job.cwd,
      env: { ...job.env, RUSTC_BOOTSTRAP: '1' },
      input: format === 'json' ? job.input : undefined,
    });
  }
}

async function documentPackage(folder: string, recipe: Recipe, format: Format, targetFolder: string): Promise<void> {
  const selection =
    recipe.kind === 'published'
      ? (recipe.features ?? []).flatMap((feature) => ['--features', feature])
      : ['--no-deps', ...Object.keys(recipe.libraries).flatMap((library) => ['-p', library])];
  if (recipe.kind === 'libraries' && format === 'json')
    selection.push(...(recipe.reexported ?? []).flatMap((library) => ['-p', library]));
  // Two of the giant corpus's crates at once would need some 15 GB.
  const jobs = recipe === RECIPES.giant ? ['--jobs', '1'] : [];
  const command = {
    program: findPrograms('cargo', process.env)[0],
    args: ['doc', '--target-dir', targetFolder, ...selection, ...jobs],
    cwd: folder,
    env: { ...process.env, RUSTC_BOOTSTRAP: '1', CARGO_ENCODED_RUSTDOCFLAGS: RUSTDOC_FLAGS[format].join('\x1f') },
  };
  const signal = format === 'html' ? AbortSignal.timeout(HTML_PATIENCE_MILLIS) : new AbortController().signal;
  const { ok, failure } = await runProcess(
    command,
    { signal, log: progress, background: false },
    { patience: 'build' },
  );
  if (!ok) throw new Error(failure);
}

function copyPublished(name: string, version: string, folder: string): void {
  const fetcher = emptied(`${folder}.fetcher`);
  writePackage(fetcher, { [name]: { version, features: [] } });
  cargo(fetcher, 'vendor', '--respect-source-config', 'vendor');
  fs.cpSync(join(fetcher, 'vendor', name), folder, { recursive: true });
  fs.rmSync(fetcher, { recursive: true });
  // Every corpus is built by the toolchain on PATH, and belongs to no workspace around it.
  fs.rmSync(join(folder, 'rust-toolchain.toml'), { force: true });
  fs.appendFileSync(join(folder, 'Cargo.toml'), '\n[workspace]\n');
}

function writePackage(folder: string, libraries: Record<string, Dependency>): void {
  const write = (featuresOf: (name: string) => string[]): void => {
    const lines = Object.entries(libraries).map(([name, { version, features }]) => {
      const list = JSON.stringify(features === 'all' ? featuresOf(name) : (features ?? []));
      return `${name} = { version = "=${version}", default-features = ${!features}, features = ${list} }\n`;
    });
    const head = '[package]\nname = "corpus"\nedition = "2021"\n\n[workspace]\n\n[dependencies]\n';
    fs.writeFileSync(join(folder, 'Cargo.toml'), head + lines.join(''));
  };
  fs.mkdirSync(join(folder, 'src'));
  fs.writeFileSync(join(folder, 'src', 'lib.rs'), '');
  write(() => []);
  const { packages } = JSON.parse(cargo(folder, 'metadata', '--format-version=1')) as {
    packages: { name: string; features: object }[];
  };
  write((name) => Object.keys(packages.find((each) => each.name === name)?.features ?? {}));
}

function cargo(cwd: string, ...args: string[]): string {
  return execFileSync('cargo', ['--quiet', ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
}
