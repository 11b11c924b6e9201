// Cargo's configuration. We read its files only to know what to watch and whether to ask: cargo says what the values are.
import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type Cargo, runCargo } from './cargo';
import { ancestors } from './paths';
import type { Environment, Supervision } from './process';
import { cargoHome } from './programs';
import { parseToml } from './toml';

/** Everything that configures a cargo started in one folder. */
export interface ConfigSources {
  /** Each file that cargo would read, whether or not it exists. */
  files: string[];
  /** The files, flags and variables as one text. */
  text: string;
}

/** The programs and the lock file that the configuration names. */
export interface ConfiguredPaths {
  rustc?: string;
  rustdoc?: string;
  lockFile?: string;
}

const PATH_KEYS: Record<keyof ConfiguredPaths, string> = {
  rustc: 'build.rustc',
  rustdoc: 'build.rustdoc',
  lockFile: 'resolver.lockfile-path',
};

/** The variables that change what cargo builds. */
const BUILD_VARIABLE =
  /^(CARGO_(BUILD_|TARGET_(?!DIR)|ENCODED_|PROFILE_|UNSTABLE_|RESOLVER_|HOST_|HOME$)|RUST(DOC)?FLAGS$|RUSTDOC$|RUSTC(_BOOTSTRAP)?$)/;

export function buildVariables(env: Environment): string[] {
  return Object.keys(env)
    .filter((name) => BUILD_VARIABLE.test(name))
    .sort();
}

export function configSources(cwd: string, env: Environment, cargoArgs: string[]): ConfigSources {
  const folders = [...ancestors(cwd).map((ancestor) => join(ancestor, '.cargo')), cargoHome(env)];
  const given = cargoArgs.flatMap((arg, at) =>
    cargoArgs[at - 1] === '--config' ? arg : (/^--config=(.*)/.exec(arg)?.[1] ?? []),
  );
  const files = new Set([
    ...folders.flatMap((folder) => [join(folder, 'config.toml'), join(folder, 'config')]),
    ...given.flatMap((value) => (value.includes('=') ? includedBy(value, cwd) : resolve(cwd, value))),
  ]);
  const texts = [...cargoArgs, ...buildVariables(env).map((name) => `${name}=${env[name]}`)];
  for (const file of files) {
    const text = textOf(file);
    texts.push(text);
    for (const included of includedBy(text, dirname(file))) files.add(included);
  }
  return { files: [...files], text: texts.join('\0') };
}

/** False for most projects, which saves asking cargo. */
export function mayConfigurePaths({ text }: ConfigSources): boolean {
  return /(\b|CARGO_BUILD_)(rustc|rustdoc|lockfile-path)["']?\s*=|_LOCKFILE_PATH=/i.test(text);
}

export function mayConfigureRustdocFlags({ text }: ConfigSources): boolean {
  return /rustdocflags/i.test(text);
}

/** Undefined if cargo could not say. */
export async function readConfiguredPaths(
  cargo: Cargo,
  supervision: Supervision,
): Promise<ConfiguredPaths | undefined> {
  const unlocked = { ...cargo, env: { ...cargo.env, RUSTC_BOOTSTRAP: '1' } };
  // Cargo reports a key that is not set as an error.
  const quiet = { ...supervision, log: (): void => {} };
  const paths: ConfiguredPaths = {};
  for (const name of Object.keys(PATH_KEYS) as (keyof ConfiguredPaths)[]) {
    const args = ['-Zunstable-options', 'config', 'get', '--show-origin', PATH_KEYS[name]];
    const { ok, stdout, stderr } = await runCargo(unlocked, args, quiet, { patience: 'question' });
    if (!ok && !stderr.includes('is not set')) return undefined;
    // build.rustc = "tools/rustc" # /project/.cargo/config.toml
    const [, quoted, origin] = /^\S+ = ('[^']*'|"(?:[^"\\]|\\.)*") # (.*)$/m.exec(stdout) ?? [];
    const value = quoted && parseToml<{ value: string }>(`value = ${quoted}`).value;
    if (!value) continue;
    const base = /^(environment variable|--config cli)/.test(origin) ? cargo.cwd : dirname(dirname(origin));
    const isProgramOnPath = name !== 'lockFile' && basename(value) === value;
    paths[name] = isProgramOnPath ? value : resolve(cargo.cwd, base, value);
  }
  return paths;
}

function includedBy(text: string, folder: string): string[] {
  if (!text.includes('include')) return [];
  const { include = [] } = parseToml<{ include: string | (string | { path?: unknown })[] }>(text);
  return [include].flat().flatMap((entry) => {
    const path = typeof entry === 'string' ? entry : entry.path;
    return typeof path === 'string' ? resolve(folder, path) : [];
  });
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
