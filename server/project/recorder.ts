// Builds the recorder, and reads the compiler calls that it wrote down.
import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Cargo, runCargo } from './cargo';
import { ProblemError } from './problem';
import { type Environment, runProcess, type Supervision } from './process';
import { EXECUTABLE_SUFFIX } from './programs';
import { RECORDER_SOURCE } from './recorder-source';
import { scratchPackage } from './scratch-package';
import type { ToolchainChoice } from './toolchain';

/** One call of rustc by cargo. */
export interface CompilerCall {
  /** The hash in the names of its output files, or that of `-C metadata` if they have none. */
  hash: string;
  /** Names the run of cargo that last made this call. */
  run: string;
  /** Its types were not checked, and its output is an empty file. */
  unchecked: boolean;
  cwd: string;
  args: string[];
  /** What cargo added to the environment. */
  env: Environment;
}

export interface RecorderOptions {
  program: string;
  folder: string;
  /** Cargo's build folder. */
  target: string;
  run: string;
  /** The folders of packages whose library nothing depends on. */
  leaves: string[];
}

export interface RecorderTools {
  choice: ToolchainChoice;
  cargo: Cargo;
  host: string;
}

/** Returns the recorder's executable, building it into `folder` unless a working one is there. */
export async function ensureRecorder(folder: string, tools: RecorderTools, supervision: Supervision): Promise<string> {
  const { cwd, env } = tools.choice;
  const name = `recorder-${createHash('sha1').update(RECORDER_SOURCE).update(process.arch).digest('hex').slice(0, 12)}`;
  const program = join(folder, name + EXECUTABLE_SUFFIX);
  const quiet = { ...supervision, log: (): void => {} };
  const works = async (): Promise<boolean> =>
    (await runProcess({ program, args: [], cwd, env }, quiet, { patience: 'question' })).stdout === 'recorder\n';
  if (await works()) return program;

  await mkdir(folder, { recursive: true });
  const draft = await mkdtemp(join(folder, 'draft-'));
  try {
    await rename(await buildRecorder(draft, tools, supervision), program).catch(async (error: unknown) => {
      // Windows does not replace a program that another window has built and is running.
      if (!(await works())) throw error;
    });
    return program;
  } finally {
    // On Windows the linker's helper, or a virus scanner, may still hold a file in it.
    await rm(draft, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}

/** rustc alone is quickest. If its default linker is missing, cargo knows which one the user has configured. */
async function buildRecorder(
  folder: string,
  { choice, cargo, host }: RecorderTools,
  supervision: Supervision,
): Promise<string> {
  const { rustc, cwd, env } = choice;
  const file = `recorder${EXECUTABLE_SUFFIX}`;
  const builder = await scratchPackage(cargo, folder, { name: 'recorder', rootFile: 'main.rs', code: RECORDER_SOURCE });
  const args = [join(folder, 'src', 'main.rs'), '--edition=2021', '-Cstrip=debuginfo', '-o', join(folder, file)];
  let outcome = await runProcess({ program: rustc, args, cwd, env }, supervision, { patience: 'build' });
  if (outcome.ok) return join(folder, file);

  // The user's rustflags may name the linker, but may also be meant for another kind of program.
  for (const flags of [{ CARGO_ENCODED_RUSTFLAGS: '' }, {}]) {
    const build = ['build', '--release', `--target=${host}`];
    outcome = await runCargo({ ...builder, env: { ...builder.env, ...flags } }, build, supervision, {
      patience: 'build',
    });
    if (outcome.ok) return join(folder, 'target', host, 'release', file);
  }
  const message = `rustc cannot build a program for this machine, which indexing a project needs: ${outcome.failure}`;
  throw new ProblemError({ code: 'no-linker', message });
}

/** The environment in which cargo has its compiler calls recorded. */
export function recordingEnvironment(
  base: Environment,
  { program, folder, target, run, leaves }: RecorderOptions,
): Environment {
  const inherited = Object.entries(base).map(([name, value]) => fnv1a(`${name}=${value}`).toString(16));
  return {
    ...base,
    // The recorder knows by this variable that a build script called it.
    CARGO_CFG_TARGET_ARCH: undefined,
    RUSTC_WRAPPER: program,
    RUSTC_WORKSPACE_WRAPPER: '',
    RUST_TYPE_SEARCH_RECORDS: folder,
    RUST_TYPE_SEARCH_TARGET: target,
    RUST_TYPE_SEARCH_RUN: run,
    RUST_TYPE_SEARCH_LEAVES: leaves.join('\n'),
    RUST_TYPE_SEARCH_INHERITED: ` ${inherited.join(' ')} `,
  };
}

/** The calls by their hashes. */
export async function readCalls(folder: string): Promise<Map<string, CompilerCall>> {
  const calls = new Map<string, CompilerCall>();
  for (const hash of (await readdir(folder)).filter((name) => !name.endsWith('.draft'))) {
    const call = await readCall(folder, hash);
    if (call) calls.set(hash, call);
  }
  return calls;
}

/** Undefined if the record is missing or damaged. */
export async function readCall(folder: string, hash: string): Promise<CompilerCall | undefined> {
  const text = await readFile(join(folder, hash), 'utf8').catch(() => '');
  const [run, unchecked, cwd, count, ...rest] = text.split('\0');
  if (rest.pop() !== 'end' || text.includes('\uFFFD')) return undefined;
  const env: Environment = {};
  for (const pair of rest.splice(Number(count))) {
    const equals = pair.indexOf('=', 1);
    env[pair.slice(0, equals)] = pair.slice(equals + 1);
  }
  // It names the pipes of a cargo that has ended.
  delete env.CARGO_MAKEFLAGS;
  return { hash, run, unchecked: unchecked === 'true', cwd, args: rest, env };
}

/** Cargo gives a test no crate type. One with `harness = false` has no `--test` either. */
export function isTestCall({ args }: CompilerCall): boolean {
  return !args.includes('--crate-type');
}

/** The values of a flag, however it is written: `--cfg x`, `--cfg=x`, `-C x`, `-Cx`. */
export function flagValues({ args }: Pick<CompilerCall, 'args'>, flag: string): string[] {
  const prefix = flag.startsWith('--') ? `${flag}=` : flag;
  return args.flatMap((arg, at) => {
    if (arg === flag) return args[at + 1];
    return arg.startsWith(prefix) ? arg.slice(prefix.length) : [];
  });
}

/** The hash in the name of a compiler's output: `1a2b` in `libfoo-1a2b.rmeta`. */
export function hashOfFile(file: string): string | undefined {
  return /-([0-9a-f]+)(\.\w+)*$/.exec(file)?.[1];
}

/** A file that the call writes, such as `foo-1a2b.d`. */
export function outputFile(call: CompilerCall, prefix: string, extension: string): string {
  const suffix = call.args.includes(`extra-filename=-${call.hash}`) ? `-${call.hash}` : '';
  const name = `${prefix}${flagValues(call, '--crate-name')[0]}${suffix}.${extension}`;
  return join(flagValues(call, '--out-dir')[0], name);
}

function fnv1a(text: string): number {
  return Buffer.from(text).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}
