import { existsSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { ConfiguredPaths } from './config';
import { ancestors } from './paths';
import { ProblemError } from './problem';
import { type Environment, runProcess, type Supervision } from './process';
import { EXECUTABLE_SUFFIX, findPrograms, rustupHome } from './programs';

/** The programs to ask, and where: rustup picks a toolchain by the working folder. */
export interface ToolchainChoice {
  rustc: string;
  /** Undefined for the one that came with `rustc`. */
  rustdoc: string | undefined;
  cwd: string;
  env: Environment;
}

export interface Toolchain {
  /** `1.96.0`, `1.97.0-nightly`. */
  version: string;
  host: string;
  /** All that `rustc -vV` says: equal for equal compilers. */
  identity: string;
  sysroot: string;
  /** std's sources, if they are installed. */
  library: string | null;
}

/** The first Rust whose rustdoc writes JSON format 34 or later. */
const OLDEST_MINOR_VERSION = 83;

/** Chooses as cargo does: by `RUSTC` and `RUSTDOC`, then by its configuration, then from PATH. */
export function chooseToolchain(cwd: string, env: Environment, configured: ConfiguredPaths): ToolchainChoice {
  const find = (name: string): string => {
    const isOnPath = basename(name) === name;
    const [program] = findPrograms(isOnPath ? name : resolve(cwd, name), env);
    if (program) return program;
    throw new ProblemError({
      code: 'no-rust',
      message: isOnPath
        ? `${name} was not found on PATH. Install Rust from https://rustup.rs to search your own crates.`
        : `${name} was not found. Correct RUSTC, RUSTDOC, or build.rustc or build.rustdoc in cargo's configuration.`,
    });
  };
  const rustc = env.RUSTC || configured.rustc;
  // The rustdoc on PATH cannot read the libraries of another version of rustc.
  const rustdoc = env.RUSTDOC || configured.rustdoc || (rustc ? undefined : 'rustdoc');
  return { rustc: find(rustc ?? 'rustc'), rustdoc: rustdoc && find(rustdoc), cwd, env };
}

export function rustdocOf({ rustdoc, env }: ToolchainChoice, { sysroot }: Toolchain): string {
  const own = join(sysroot, 'bin', `rustdoc${EXECUTABLE_SUFFIX}`);
  return rustdoc ?? (existsSync(own) ? own : (findPrograms('rustdoc', env).at(0) ?? own));
}

/** The toolchains that rustup holds, and those on PATH. */
export function installedToolchains(env: Environment): ToolchainChoice[] {
  const toolchains = join(rustupHome(env), 'toolchains');
  const folders = [
    ...(existsSync(toolchains) ? readdirSync(toolchains).map((name) => join(toolchains, name, 'bin')) : []),
    ...findPrograms('rustc', env).map((rustc) => join(rustc, '..')),
  ];
  return folders
    .map((folder) => ({
      rustc: join(folder, `rustc${EXECUTABLE_SUFFIX}`),
      rustdoc: join(folder, `rustdoc${EXECUTABLE_SUFFIX}`),
      cwd: folder,
      env,
    }))
    .filter(({ rustc, rustdoc }) => existsSync(rustc) && existsSync(rustdoc));
}

export async function probeToolchain(choice: ToolchainChoice, supervision: Supervision): Promise<Toolchain> {
  const ask = async (...args: string[]): Promise<string> => {
    const { rustc: program, cwd, env } = choice;
    const outcome = await runProcess({ program, args, cwd, env }, supervision, { patience: 'question' });
    if (outcome.ok) return outcome.stdout.trim();
    const missing = /toolchain '([\w.-]+)' is not installed/.exec(outcome.failure)?.[1];
    throw new ProblemError({
      code: 'toolchain-failed',
      message: `The Rust toolchain for ${cwd} does not work: ${outcome.failure}`,
      remedy: missing && `rustup toolchain install ${missing}`,
    });
  };
  const identity = await ask('-vV');
  const sysroot = await ask('--print', 'sysroot');
  const field = (name: string): string => new RegExp(`^${name}: (.*)$`, 'm').exec(identity)?.[1] ?? '';
  const library = existsSync(coreSource(sysroot)) ? libraryFolder(sysroot) : null;
  const toolchain = { version: field('release'), host: field('host'), identity, sysroot, library };
  if (minorVersion(toolchain) >= OLDEST_MINOR_VERSION) return toolchain;
  throw new ProblemError({
    code: 'toolchain-too-old',
    message: `Rust ${toolchain.version} is too old to index with: its rustdoc JSON is older than format 34. Use Rust 1.${OLDEST_MINOR_VERSION} or later.`,
    remedy: 'rustup update',
  });
}

export function minorVersion({ version }: Toolchain): number {
  return Number(version.split('.')[1]);
}

/** The files whose change can give this choice another toolchain, or other sources. */
export function toolchainInputs({ rustc, cwd, env }: ToolchainChoice, toolchain?: Toolchain): string[] {
  return [
    rustc,
    join(rustupHome(env), 'settings.toml'),
    ...ancestors(cwd).flatMap((folder) =>
      ['rust-toolchain', 'rust-toolchain.toml', '.tool-versions'].map((name) => join(folder, name)),
    ),
    ...(toolchain
      ? [join(toolchain.sysroot, 'bin', `rustc${EXECUTABLE_SUFFIX}`), coreSource(toolchain.sysroot)]
      : [join(rustupHome(env), 'toolchains')]),
  ];
}

function libraryFolder(sysroot: string): string {
  return join(sysroot, 'lib', 'rustlib', 'src', 'rust', 'library');
}

function coreSource(sysroot: string): string {
  return join(libraryFolder(sysroot), 'core', 'src', 'lib.rs');
}
