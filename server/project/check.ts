// Runs `cargo check` in a build folder of our own, to learn how each crate is compiled.
//
// `cargo doc` leaves out crates (`doc = false`, older versions, dev-dependencies), lets crates of one name
// overwrite each other, and cannot tell which are fresh. So we call rustdoc ourselves, with rustc's arguments.
import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { IndexSettings } from '../protocol';
import {
  parseJsonLine,
  type RawTarget,
  readTarget,
  runCargo,
  splitCargoArgs,
  type Target,
  withBuildFolder,
  type Workspace,
} from './cargo';
import { type CrateInputs, crateInputs } from './inputs';
import { type Package, packageKey, sourceOfId, sourceOfText } from './packages';
import type { Supervision } from './process';
import {
  type CompilerCall,
  flagValues,
  hashOfFile,
  isTestCall,
  outputFile,
  readCall,
  readCalls,
  recordingEnvironment,
} from './recorder';
import type { Resolution } from './resolve';

/** A target that cargo compiled, found fresh, or failed on. */
export interface Unit {
  packageId: string;
  owner: Package;
  manifest: string;
  /** Undefined for a build script or a test. */
  target: Target | undefined;
  call: CompilerCall;
  inputs: CrateInputs;
}

export interface CheckResult {
  units: Unit[];
  /** Why a package does not compile, by `packageKey`. */
  errors: Map<string, string>;
  /** The files that errors point to. */
  errorFiles: string[];
  /** Each build script's package, and the folder that it wrote to. */
  buildScripts: { packageId: string; outDir: string }[];
  /** Why cargo as a whole failed, if it did. */
  failure: string | null;
  /** In full, the errors that point to no source: those that may be the machine's. */
  output: string;
  /** Cargo found a crate fresh whose record is lost. */
  lacksRecords: boolean;
}

export interface CheckRequest {
  workspace: Workspace;
  resolution: Resolution;
  settings: IndexSettings;
  buildFolder: string;
  recorder: string;
  onPackage(name: string): void;
  /** Called while cargo is still running, for each target that it has just compiled. */
  onCompiled(unit: Unit): void;
}

interface RawMessage {
  reason: string;
  package_id: string;
  manifest_path: string;
  target: RawTarget;
  fresh?: boolean;
  filenames?: string[];
  out_dir?: string;
  message?: {
    level: string;
    message: string;
    rendered: string | null;
    children: { message: string }[];
    spans: { file_name: string; line_start: number; column_start: number; is_primary: boolean }[];
  };
}

/** Whether an error of rustc or rustdoc says that a compiled library is unreadable. */
export function blamesBuildFolder(message: string): boolean {
  return /found invalid metadata files|extern location for \w+ (does not exist|is of an unknown type)/.test(message);
}

export async function discardBuild(buildFolder: string): Promise<void> {
  for (const name of ['target', 'calls'])
    await rm(join(buildFolder, name), { recursive: true, force: true, maxRetries: 3 });
}

export async function checkWorkspace(request: CheckRequest, supervision: Supervision): Promise<CheckResult> {
  const { workspace, resolution, settings, buildFolder } = request;
  const target = join(buildFolder, 'target');
  const recorder = {
    program: request.recorder,
    folder: join(buildFolder, 'calls'),
    target,
    run: randomUUID(),
    leaves: leavesOf(request),
  };
  await mkdir(recorder.folder, { recursive: true });
  await discardEmptyLibraries(await readCalls(recorder.folder), recorder.leaves);

  const args = ['check', ...resolution.selection, '--keep-going', '--message-format=json'];
  if (settings.devDependencies) {
    const hasLibrary = workspace.members.some(({ targets }) => targets.some(({ kind }) => kind !== 'bin'));
    args.push('--tests', '--bins', ...(hasLibrary ? ['--lib'] : []));
  }
  args.push(...splitCargoArgs(settings.cargoArgs).checkOnly);
  const cargo = withBuildFolder(resolution.cargo, target);
  const env = recordingEnvironment({ ...cargo.env, CARGO_CACHE_RUSTC_INFO: '1' }, recorder);
  const messages: RawMessage[] = [];
  const announcements: Promise<void>[] = [];
  const announce = async (message: RawMessage): Promise<void> => {
    const hash = hashOfFile(message.filenames?.[0] ?? '');
    const call = hash && (await readCall(recorder.folder, hash));
    if (call) request.onCompiled(await unitOf(message, call));
  };
  const outcome = await runCargo({ ...cargo, env }, args, supervision, {
    patience: 'build',
    onOutputLine(line) {
      const message = parseJsonLine<RawMessage>(line);
      if (message?.reason) messages.push(message);
      if (message?.fresh === false) announcements.push(announce(message));
      if (message?.message?.level === 'error') supervision.log(message.message.rendered?.trimEnd() ?? '');
    },
    onErrorLine(line) {
      const name = /^\s*(?:Checking|Compiling) (\S+)/.exec(line)?.[1];
      if (name) request.onPackage(name);
    },
  }).finally(() => Promise.all(announcements));

  const result = await readMessages(messages, await readCalls(recorder.folder), recorder.run);
  for (const [key, error] of buildScriptErrors(outcome.stderr)) result.errors.set(key, error);
  const placeless = messages.map(({ message }) => (message?.spans.length === 0 ? (message.rendered ?? '') : ''));
  const output = [outcome.stderr, ...placeless].join('');
  return { ...result, output, failure: outcome.ok ? null : outcome.failure };
}

/** The members whose library no other target needs. Extra arguments may select targets that we do not know of. */
function leavesOf({ workspace, resolution, settings }: CheckRequest): string[] {
  if (settings.devDependencies || splitCargoArgs(settings.cargoArgs).checkOnly.length > 0) return [];
  const needed = new Set([...resolution.packages.values()].flatMap((one) => [...one.dependencies].map(packageKey)));
  return workspace.members
    .filter((member) => member.targets.length === 1 && !needed.has(packageKey(member)))
    .map(({ manifest }) => dirname(manifest));
}

/** A former leaf has an empty file for its library. Without that file, cargo checks it properly. */
async function discardEmptyLibraries(calls: Map<string, CompilerCall>, leaves: string[]): Promise<void> {
  for (const call of calls.values()) {
    const isLibrary = !call.env.CARGO_BIN_NAME && !isTestCall(call);
    if (call.unchecked && isLibrary && !leaves.includes(call.env.CARGO_MANIFEST_DIR ?? '')) {
      await rm(outputFile(call, 'lib', 'rmeta'), { force: true });
    }
  }
}

async function readMessages(
  messages: RawMessage[],
  calls: Map<string, CompilerCall>,
  run: string,
): Promise<Omit<CheckResult, 'failure' | 'output'>> {
  const reported = new Map<CompilerCall, RawMessage>();
  const errors = new Map<string, string>();
  const errorFiles: string[] = [];
  let lacksRecords = false;

  for (const message of messages.filter(({ reason }) => reason === 'compiler-artifact')) {
    const call = (message.filenames ?? []).map((file) => callThatWrote(file, calls)).find(Boolean);
    if (call) reported.set(call, message);
    else lacksRecords ||= !!message.filenames?.every((file) => file.endsWith('.rmeta'));
  }

  const failedCalls = [...calls.values()].filter((call) => call.run === run && !reported.has(call));
  for (const message of messages) {
    if (!message.message?.level.startsWith('error')) continue;
    const place = message.message.spans.find((span) => span.is_primary);
    const where = place ? ` (${place.file_name}:${place.line_start}:${place.column_start})` : '';
    const cure = message.message.children.find((note) => note.message.includes('rustup '));
    for (const call of failedCalls.filter((failed) => isCallFor(failed, message))) {
      reported.set(call, message);
      const key = packageKey(ownerOf(message, call));
      if (!errors.has(key)) errors.set(key, message.message.message + where + (cure ? `; ${cure.message}` : ''));
      if (place) errorFiles.push(resolve(call.cwd, place.file_name));
    }
  }

  const buildScripts = messages.flatMap(({ package_id, out_dir }) =>
    out_dir ? { packageId: package_id, outDir: out_dir } : [],
  );
  const units = await Promise.all([...reported].map(([call, message]) => unitOf(message, call)));
  return { units, errors, errorFiles, buildScripts, lacksRecords };
}

/** A build script's program has a plain name. Its folder has the hash, or in cargo's newer layout is its own. */
function callThatWrote(file: string, calls: Map<string, CompilerCall>): CompilerCall | undefined {
  const named = calls.get(hashOfFile(file) ?? '') ?? calls.get(hashOfFile(dirname(file)) ?? '');
  if (named || hashOfFile(file)) return named;
  const crateName = basename(file).replace(/\..*/, '');
  return [...calls.values()].find(
    (call) => flagValues(call, '--out-dir')[0] === dirname(file) && crateName.endsWith(call.env.CARGO_CRATE_NAME ?? ''),
  );
}

async function unitOf(message: RawMessage, call: CompilerCall): Promise<Unit> {
  return {
    packageId: message.package_id,
    owner: ownerOf(message, call),
    manifest: message.manifest_path,
    target: isTestCall(call) ? undefined : readTarget(message.target),
    call,
    inputs: await crateInputs(call),
  };
}

function isCallFor({ args, cwd, env }: CompilerCall, { manifest_path, target }: RawMessage): boolean {
  return (
    env.CARGO_MANIFEST_DIR === dirname(manifest_path) &&
    args.some((arg) => resolve(cwd, arg) === resolve(target.src_path))
  );
}

function ownerOf({ package_id, manifest_path }: RawMessage, { env }: CompilerCall): Package {
  const source = sourceOfId(package_id, manifest_path);
  return { name: env.CARGO_PKG_NAME ?? '', version: env.CARGO_PKG_VERSION ?? '', source };
}

/** Cargo reports a failed build script only in prose, followed by all that the script printed. */
function buildScriptErrors(stderr: string): [string, string][] {
  const reports = stderr.matchAll(
    /^error: failed to run custom build command for `(\S+) v([^\s`]+)(?: \((.*)\))?.*\n((?:(?:note:.*| .*|Caused by:)?\n)*)/gm,
  );
  return [...reports].map(([, name, version, source, details]) => {
    const said = (details.split('--- stderr')[1] ?? '').split(/stack backtrace:|note: run with/)[0];
    const cause = said
      .replace(/thread '.*panicked at .*/, '')
      .replace(/\s+/g, ' ')
      .trim()
      .slice(0, 300);
    return [
      packageKey({ name, version, source: sourceOfText(source) }),
      `its build script failed${cause && `: ${cause}`}`,
    ];
  });
}
