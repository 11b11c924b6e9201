// Compiles the corpus as one Cargo workspace, so that each dependency is built once.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cacheFolder, type CorpusCrate, outputFolder } from './corpus';

const workspace = join(cacheFolder, 'workspace');
/** Tables that would bring in more crates, or that only a workspace's root may have. */
const UNWANTED_TABLE = /^\[+(?:(?:target\..*\.)?dev-dependencies|workspace|profile|patch|lints|test|bench|example)\b/;

export function compileCorpus(corpus: CorpusCrate[]): void {
  writeWorkspace(corpus);
  for (const crate of corpus) mkdirSync(outputFolder(crate), { recursive: true });
  const missing = corpus.filter((crate) => !isCompiled(crate));
  for (const { role, name, version } of missing) {
    if (role === 'application')
      check(`path+${pathToFileURL(join(workspace, `${name}-${version}`)).href}#${name}@${version}`);
  }
  if (missing.some(({ role }) => role !== 'application')) check('corpus');
}

export function isCompiled(crate: CorpusCrate): boolean {
  const folder = outputFolder(crate);
  return existsSync(folder) && readdirSync(folder).some((file) => file.endsWith('.gz'));
}

export function writeWorkspace(corpus: CorpusCrate[]): void {
  const applications = corpus.filter(({ role }) => role === 'application');
  const libraries = corpus.filter(({ role }) => role !== 'application');
  mkdirSync(join(workspace, 'src'), { recursive: true });
  const manifest = [
    '[package]\nname = "corpus"\nversion = "0.0.0"\nedition = "2024"',
    `[workspace]\nmembers = ${JSON.stringify(applications.map(copyApplication))}`,
    '[profile.dev]\ndebug = false\nincremental = false',
    '[dependencies]',
    ...libraries.map(({ role, name, version }) => {
      return `${name} = { version = "=${version.split('+')[0]}", default-features = ${role === 'library'} }`;
    }),
  ];
  writeFileSync(join(workspace, 'Cargo.toml'), `${manifest.join('\n')}\n`);
  writeFileSync(join(workspace, 'src/lib.rs'), '');
}

/** Gives the copy's folder, relative to the workspace. */
function copyApplication({ name, version }: CorpusCrate): string {
  const member = `${name}-${version}`;
  const folder = join(workspace, member);
  if (existsSync(folder)) return member;
  execFileSync('cargo', ['info', '--quiet', `${name}@${version}`], {
    cwd: homedir(),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const sources = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry/src');
  const source = readdirSync(sources)
    .map((registry) => join(sources, registry, member))
    .find((path) => existsSync(path));
  if (!source) throw new Error(`Cargo did not unpack ${member} under ${sources}`);
  cpSync(source, folder, { recursive: true });
  const tables = readFileSync(join(folder, 'Cargo.toml'), 'utf8').split(/^(?=\[)/m);
  const kept = tables.filter((table) => !UNWANTED_TABLE.test(table)).join('');
  writeFileSync(join(folder, 'Cargo.toml'), kept.replace(/^resolver = .*/m, ''));
  return member;
}

function check(spec: string): void {
  console.error(`Compiling ${spec.replace(/.*#/, '')}`);
  spawnSync('cargo', ['check', '--quiet', '--keep-going', '--jobs=1', '-Zfeature-unification', '--package', spec], {
    cwd: workspace,
    stdio: 'inherit',
    env: {
      ...process.env,
      RUSTC_BOOTSTRAP: '1',
      RUSTC_WRAPPER: join(__dirname, 'rustc-wrapper.sh'),
      CFLAGS: '-O0',
      RUSTFLAGS: '--cap-lints=allow',
      CARGO_RESOLVER_FEATURE_UNIFICATION: 'workspace',
      USAGE_OUTPUT: join(cacheFolder, 'thir'),
    },
  });
}
