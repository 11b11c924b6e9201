// Makes std searchable: from the project's toolchain, else another that has rust-src, else the packaged snapshot.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheKey, openSegmentFile } from './cache';
import { messageOf, problemOf } from '../project/problem';
import { findPrograms } from '../project/programs';
import { CrateRefusedError, runRustdoc, type RustdocJob } from '../project/rustdoc';
import { stamp } from '../project/stamps';
import { STD_CRATES, type StdCrate, stdJob } from '../project/std';
import {
  chooseToolchain,
  installedToolchains,
  minorVersion,
  type Toolchain,
  type ToolchainChoice,
} from '../project/toolchain';
import type { IndexProblem, IndexStatus } from '../protocol';
import { type CrateRecord, type Group, STD_GROUP } from './catalog';
import { withLock } from './lock';
import { configuredPaths, inParallel, type Pass, recallToolchain, storeSegment, toolchainOf } from './pass';

/** Beside the snapshot's segments, which are named after their crates. */
export const SNAPSHOT_MANIFEST = 'snapshot.json';

export interface StdRequest {
  /** The folder whose toolchain counts. */
  cwd: string;
  /** It is the folder of a project to be indexed, so cargo's configuration there may name the compiler. */
  isProject: boolean;
  snapshotFolder: string;
}

type Std = NonNullable<IndexStatus['std']>;
/** The std last built or used, which can stand in while another is being built. */
type LastStd = Pick<Toolchain, 'version' | 'identity' | 'library'>;

/** Shows the best std that needs no building, and starts no program. */
export async function restoreStd(pass: Pass, request: StdRequest): Promise<void> {
  if (pass.catalog.group(STD_GROUP)?.std) return;
  const own = await choose(pass, request, false)
    .then((choice) => recallToolchain(pass, choice))
    .catch(() => undefined);
  const last = pass.cache.readNote<LastStd>(lastStdKey(pass));
  const group =
    (own && cachedStd(pass, own, 'toolchain')) ??
    (last && cachedStd(pass, last, 'other toolchain')) ??
    snapshotStd(pass, request.snapshotFolder);
  if (group) pass.catalog.set(STD_GROUP, group);
}

export async function updateStd(pass: Pass, request: StdRequest): Promise<void> {
  let own: Toolchain | undefined;
  let problem: IndexProblem;
  try {
    const choice = await choose(pass, request, true);
    own = await toolchainOf(pass, choice);
    if (own.library) return pass.catalog.set(STD_GROUP, await buildStd(pass, own, choice, 'toolchain'));
    problem = missingSources(own, pass);
  } catch (error) {
    pass.signal.throwIfAborted();
    problem = problemOf(error, 'std-failed', 'std could not be documented');
  }

  const group = (await otherStd(pass, own)) ?? snapshotStd(pass, request.snapshotFolder);
  const instead =
    group?.std &&
    `Searching the std of Rust ${group.std.version} from ${group.std.source === 'snapshot' ? 'the bundled snapshot' : 'another toolchain'}.`;
  const message = `${problem.message.replace(/\.?$/, '.')} ${instead ?? 'std cannot be searched.'}`;
  const failed = STD_CRATES.map((name): CrateRecord => ({
    ...stdRecord(name, null),
    state: 'failed',
    reason: problem.message,
  }));
  pass.catalog.set(STD_GROUP, { crates: failed, ...group, problems: [{ ...problem, message }] });
}

async function choose(pass: Pass, { cwd, isProject }: StdRequest, mayAsk: boolean): Promise<ToolchainChoice> {
  // A missing cargo is reported with the project.
  const configured = isProject ? await configuredPaths(pass, cwd, mayAsk).catch(() => ({})) : {};
  return chooseToolchain(cwd, pass.env, configured);
}

function missingSources({ version, sysroot }: Toolchain, { env }: Pass): IndexProblem {
  const lead = `Rust ${version} has no std sources (rust-src).`;
  return /[\\/]toolchains[\\/]/.test(sysroot) && findPrograms('rustup', env).length > 0
    ? { code: 'no-rust-src', message: lead, remedy: 'rustup component add rust-src' }
    : { code: 'no-rust-src', message: `${lead} Install your system's rust-src package.` };
}

/** Tries the other toolchains that have std's sources, the nearest in version first, or else one that is cached. */
async function otherStd(pass: Pass, own: Toolchain | undefined): Promise<Group | undefined> {
  const others = [];
  for (const choice of installedToolchains(pass.env)) {
    const toolchain = await toolchainOf(pass, choice).catch(() => pass.signal.throwIfAborted());
    if (toolchain?.library && toolchain.sysroot !== own?.sysroot) others.push({ toolchain, choice });
  }
  const distance = (other: Toolchain): number => {
    if (own) return Math.abs(minorVersion(other) - minorVersion(own));
    return pass.cache.copies('segments', stdKey(pass, other, 'std')).length > 0 ? -minorVersion(other) : 0;
  };
  for (const { toolchain, choice } of others.sort((a, b) => distance(a.toolchain) - distance(b.toolchain))) {
    try {
      return await buildStd(pass, toolchain, choice, 'other toolchain');
    } catch (error) {
      pass.signal.throwIfAborted();
      pass.log(`The std in ${toolchain.sysroot} could not be documented: ${messageOf(error)}`);
    }
  }
  return undefined;
}

/** The three crates replace the std in use together, since they refer to each other. */
async function buildStd(
  pass: Pass,
  toolchain: Toolchain,
  choice: ToolchainChoice,
  source: Std['source'],
): Promise<Group> {
  const cached = cachedStd(pass, toolchain, source);
  if (cached) return cached;

  const { catalog, cache } = pass;
  const { version, identity } = toolchain;
  const library = toolchain.library!;
  const standIn = catalog.group(STD_GROUP);
  const crates = STD_CRATES.map((name, at): CrateRecord => ({
    ...stdRecord(name, version),
    state: 'indexing',
    index: standIn?.crates[at].index,
  }));
  catalog.set(STD_GROUP, { crates, problems: [], std: standIn?.std });
  cache.prepare();
  pass.report(`Documenting std ${version}`);
  await withLock(pass, cache.path('builds', stdKey(pass, toolchain, 'std')), () =>
    inParallel(STD_CRATES, async (name) => {
      const key = stdKey(pass, toolchain, name);
      if (catalog.segment(key)) return;
      pass.report(`Documenting std ${version}`);
      await document(pass, key, stdJob(name, library, toolchain, choice), library);
    }),
  );
  cache.writeNote(lastStdKey(pass), { version, identity, library } satisfies LastStd);
  return cachedStd(pass, toolchain, source)!;
}

/** What rustdoc refused it would refuse again, and each save would wait for that. */
async function document(pass: Pass, key: string, job: RustdocJob, library: string): Promise<void> {
  const refusalKey = cacheKey('refused', key, stamp(join(job.cwd, 'lib.rs')));
  const refusal = pass.thoroughness === 'changed' && pass.cache.readNote<string>(refusalKey);
  if (refusal) throw new CrateRefusedError(refusal);
  try {
    await storeSegment(pass, key, { spanRoot: job.cwd, sourceRoot: library }, (folder) =>
      runRustdoc(job, folder, pass),
    );
  } catch (error) {
    if (error instanceof CrateRefusedError) pass.cache.writeNote(refusalKey, error.message);
    throw error;
  }
}

function cachedStd(pass: Pass, toolchain: LastStd, source: Std['source']): Group | undefined {
  const keys = STD_CRATES.map((name) => stdKey(pass, toolchain, name));
  if (!keys.every((key) => pass.catalog.segment(key))) return undefined;
  return stdGroup({ version: toolchain.version, source }, keys, toolchain.library);
}

function snapshotStd(pass: Pass, folder: string): Group | undefined {
  try {
    const { version } = JSON.parse(readFileSync(join(folder, SNAPSHOT_MANIFEST), 'utf8')) as { version: string };
    const keys = STD_CRATES.map((name) => `snapshot-${name}`);
    STD_CRATES.forEach((name, at) => {
      if (!pass.catalog.segment(keys[at]))
        pass.catalog.hold(keys[at], openSegmentFile(join(folder, `${name}.segment`)));
    });
    return stdGroup({ version, source: 'snapshot' }, keys, null);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
      pass.log(`The std snapshot is unusable: ${messageOf(error)}`);
    return undefined;
  }
}

function stdGroup(std: Std, keys: string[], sourceRoot: string | null): Group {
  const crates = STD_CRATES.map((name, at) => ({
    ...stdRecord(name, std.version),
    index: { key: keys[at], sourceRoot },
  }));
  return { crates, problems: [], std };
}

function stdRecord(name: StdCrate, version: string | null): CrateRecord {
  return { id: name, name, version, scope: 'std', state: 'ready' };
}

function stdKey({ recipe }: Pass, { identity }: LastStd, name: StdCrate): string {
  return cacheKey('std', recipe, identity, name);
}

function lastStdKey({ recipe }: Pass): string {
  return cacheKey('last std', recipe);
}
