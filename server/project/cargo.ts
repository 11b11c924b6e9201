// Asks cargo about a workspace. Nothing here builds, or changes a file of the user's.
import type { IndexSettings } from '../protocol';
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

export interface Member {
  name: string;
  version: string;
  manifest: string;
  targets: Target[];
  features: string[];
  devDependencies: string[];
}

export interface Workspace {
  root: string;
  members: Member[];
}

/** The parts of the user's cargo configuration that matter to a rustdoc run by us. */
export interface CargoConfig {
  rustdocCfgs: string[];
  hostLinker?: string;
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

type RawFlags = string | string[];

interface RawConfig {
  build?: { rustdocflags?: RawFlags; target?: RawFlags };
  target?: Record<string, { rustdocflags?: RawFlags; linker?: string } | undefined>;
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

/** Sorts the user's arguments by the commands that accept them. Locking and the build folder are ours to decide. */
export function splitCargoArgs(args: string[]): Record<'everywhere' | 'selection' | 'checkOnly', string[]> {
  const everywhere: string[] = [];
  const selection: string[] = [];
  const checkOnly: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const hasValue = /^(--config|-Z|--target|--target-dir|--features|-F)$/.test(args[at]);
    const words = hasValue ? args.slice(at, ++at + 1) : [args[at]];
    if (/^--(offline|frozen)$/.test(words[0]))
      everywhere.push(...(everywhere.includes('--offline') ? [] : ['--offline']));
    else if (/^(--config|-Z)/.test(words[0])) everywhere.push(...words);
    else if (/^(-F|--(target|(all-|no-default-)?features)(=|$))/.test(words[0])) selection.push(...words);
    else if (!/^--(locked|workspace|keep-going|target-dir)(=|$)/.test(words[0])) checkOnly.push(...words);
  }
  return { everywhere, selection, checkOnly };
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

/** Of the user's rustdoc flags only `--cfg` changes what a crate holds; the rest shape HTML. */
export async function readConfig(cargo: Cargo, host: string, supervision: Supervision): Promise<CargoConfig> {
  const { env } = cargo;
  const args = ['-Zunstable-options', 'config', 'get', '--format=json'];
  const unlocked = { ...cargo, env: { ...env, RUSTC_BOOTSTRAP: '1' } };
  const { stdout } = await runCargo(unlocked, args, supervision, { patience: 'question' });
  const config = parseJsonLine<RawConfig>(stdout) ?? {};
  const target = env.CARGO_BUILD_TARGET ?? [config.build?.target ?? host].flat()[0];
  const words = (flags: RawFlags = []): string[] => (typeof flags === 'string' ? flags.split(/\s+/) : flags);
  const flags = words(
    env.CARGO_ENCODED_RUSTDOCFLAGS?.split('\x1f') ??
      env.RUSTDOCFLAGS ??
      config.target?.[target]?.rustdocflags ?? [
        ...words(config.build?.rustdocflags),
        ...words(env.CARGO_BUILD_RUSTDOCFLAGS),
      ],
  );
  return {
    rustdocCfgs: flags.flatMap((flag, at) =>
      flags[at - 1] === '--cfg' ? flag : (/^--cfg=(.*)/.exec(flag)?.[1] ?? []),
    ),
    hostLinker: config.target?.[host]?.linker,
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
