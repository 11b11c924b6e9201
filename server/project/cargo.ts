// Asks cargo about a workspace. Nothing here builds, or changes a file of the user's.
import { dirname, join } from 'node:path';
import type { IndexSettings } from '../protocol';
import type { Package } from './packages';
import { ProblemError } from './problem';
import { type Environment, type Outcome, runProcess, type RunOptions, type Supervision } from './process';
import { findPrograms } from './programs';

/** One way of calling cargo: `flags` go with every command. */
export interface Cargo {
  program: string;
  cwd: string;
  env: Environment;
  flags: string[];
}

export type TargetKind = 'lib' | 'proc-macro' | 'bin';

export interface Target {
  /** As code names it: with underscores. */
  crateName: string;
  kind: TargetKind;
  rootFile: string;
  requiredFeatures: string[];
}

export interface Member extends Package {
  manifest: string;
  targets: Target[];
  features: string[];
  devDependencies: string[];
}

export interface Workspace {
  root: string;
  members: Member[];
}

export interface RawTarget {
  name: string;
  kind: string[];
  src_path: string;
  'required-features'?: string[];
}

interface RawMetadata {
  workspace_root: string;
  packages: {
    name: string;
    version: string;
    manifest_path: string;
    targets: RawTarget[];
    features: Record<string, unknown>;
    dependencies: { name: string; kind: string | null }[];
  }[];
}

export function findCargo(cwd: string, env: Environment, { cargoPath, cargoArgs }: IndexSettings): Cargo {
  const [program] = findPrograms(cargoPath || 'cargo', env);
  // Even a question would otherwise leave cargo's notes on rustc in the user's target folder.
  const traceless = { ...env, CARGO_CACHE_RUSTC_INFO: '0' };
  if (program) return { program, cwd, env: traceless, flags: splitCargoArgs(cargoArgs).everywhere };
  throw new ProblemError({
    code: 'no-cargo',
    message: cargoPath
      ? `cargo was not found at ${cargoPath}. Correct the setting for cargo's path.`
      : 'cargo was not found on PATH. Install Rust from https://rustup.rs to search your own crates.',
  });
}

/** Sorts the user's arguments by the commands that accept them. The workspace, its lock file and the build folder are ours to decide. */
export function splitCargoArgs(args: string[]): Record<'everywhere' | 'selection' | 'checkOnly', string[]> {
  const everywhere: string[] = [];
  const selection: string[] = [];
  const checkOnly: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const hasValue = /^(--config|-Z|--target|--target-dir|--manifest-path|--lockfile-path|--features|-F)$/.test(
      args[at],
    );
    const words = hasValue ? args.slice(at, ++at + 1) : [args[at]];
    if (/^--(offline|frozen)$/.test(words[0]))
      everywhere.push(...(everywhere.includes('--offline') ? [] : ['--offline']));
    else if (/^(--config|-Z)/.test(words[0])) everywhere.push(...words);
    else if (/^(-F|--(target|(all-|no-default-)?features)(=|$))/.test(words[0])) selection.push(...words);
    else if (!/^--(locked|workspace|keep-going|target-dir|manifest-path|lockfile-path)(=|$)/.test(words[0]))
      checkOnly.push(...words);
  }
  return { everywhere, selection, checkOnly };
}

export function withFlags(cargo: Cargo, ...flags: string[]): Cargo {
  return { ...cargo, flags: [...cargo.flags, ...flags] };
}

/** The last `--config` wins over files, variables and the user's own `--config`. */
export function withConfig(cargo: Cargo, key: string, value: string): Cargo {
  return withFlags(cargo, '--config', `${key}=${JSON.stringify(value)}`);
}

/** For a command that builds: makes cargo, and the programs that it runs, write into `folder`. */
export function withBuildFolder(cargo: Cargo, folder: string): Cargo {
  // A crash report or a coverage profile would otherwise land in the project.
  const env = { ...cargo.env, RUSTC_ICE: '0', LLVM_PROFILE_FILE: join(folder, 'coverage.profraw') };
  return withFlags(withConfig({ ...cargo, env }, 'build.build-dir', folder), '--target-dir', folder);
}

export function runCargo(
  cargo: Cargo,
  args: string[],
  supervision: Supervision,
  options: RunOptions,
): Promise<Outcome> {
  const command = { ...cargo, args: [...args, ...cargo.flags] };
  supervision.log(`cargo ${command.args.join(' ')}`);
  return runProcess(command, supervision, options);
}

/** The workspace around cargo's working folder. This needs neither Cargo.lock nor the network. */
export async function readWorkspace(cargo: Cargo, supervision: Supervision): Promise<Workspace> {
  const args = ['metadata', '--format-version=1', '--no-deps'];
  const outcome = await runCargo(cargo, args, supervision, { patience: 'question' });
  const metadata = outcome.ok ? parseJsonLine<RawMetadata>(outcome.stdout) : undefined;
  if (!metadata?.packages) {
    const cause = outcome.failure || 'its answer is not JSON';
    throw new ProblemError({
      code: 'cargo-failed',
      message: `cargo cannot read the project in ${cargo.cwd}: ${cause}`,
    });
  }
  return {
    root: metadata.workspace_root,
    members: metadata.packages.map((member) => ({
      name: member.name,
      version: member.version,
      source: dirname(member.manifest_path),
      manifest: member.manifest_path,
      targets: member.targets.flatMap((target) => readTarget(target) ?? []),
      features: Object.keys(member.features),
      devDependencies: member.dependencies.filter(({ kind }) => kind === 'dev').map(({ name }) => name),
    })),
  };
}

/** Undefined for a test, example, benchmark or build script. */
export function readTarget(target: RawTarget): Target | undefined {
  const kind = target.kind.some((word) => word.endsWith('lib')) ? 'lib' : target.kind[0];
  if (kind !== 'lib' && kind !== 'proc-macro' && kind !== 'bin') return undefined;
  return {
    crateName: target.name.replaceAll('-', '_'),
    kind,
    rootFile: target.src_path,
    requiredFeatures: target['required-features'] ?? [],
  };
}

/** Undefined for other text, which a wrapper script or a procedural macro may print among cargo's. */
export function parseJsonLine<T>(text: string): T | undefined {
  try {
    return JSON.parse(text.slice(text.indexOf('{'))) as T;
  } catch {
    return undefined;
  }
}
