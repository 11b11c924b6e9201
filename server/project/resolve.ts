// Has cargo resolve and download a workspace's dependencies, leaving the user's Cargo.lock as it is.
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { IndexSettings } from '../protocol';
import { type Cargo, runCargo, splitCargoArgs, withConfig, withFlags, type Workspace } from './cargo';
import { type Package, packageKey, sourceOfText } from './packages';
import { ProblemError } from './problem';
import type { Outcome, Supervision } from './process';
import { minorVersion, type Toolchain } from './toolchain';

export interface ResolvedPackage extends Package {
  /** Empty if it has no library. */
  crateName: string;
  isProcMacro: boolean;
  dependencies: Set<ResolvedPackage>;
}

export interface Resolution {
  /** Calls cargo so that it resolves the same way again. */
  cargo: Cargo;
  /** The flags that choose packages, features and targets. */
  selection: string[];
  /** By `packageKey`. What only build scripts use is not here. */
  packages: Map<string, ResolvedPackage>;
  /** Features in the settings that no member has. */
  unknownFeatures: string[];
}

export interface ResolveRequest {
  cargo: Cargo;
  workspace: Workspace;
  toolchain: Toolchain;
  settings: IndexSettings;
  buildFolder: string;
  /** Where the user's lock file may be: beside the workspace's manifest, or where the configuration says. */
  lockFiles: string[];
}

/** Cargo is also "unable to update" a path that is missing, and a feature may be called `offline`. */
const NETWORK_FAILURE = /failed to (download|fetch|clone)|download of .* failed|offline mode|--offline was specified/;

export async function resolvePackages(request: ResolveRequest, supervision: Supervision): Promise<Resolution> {
  const { workspace, settings } = request;
  const features = settings.features === 'all' ? [] : settings.features;
  const isKnown = (name: string): boolean =>
    name.includes('/') || workspace.members.some((member) => member.features.includes(name));
  const extra = splitCargoArgs(settings.cargoArgs).selection;
  const chosen = [
    '--workspace',
    // Under resolver 1, features would otherwise be those of the member that cargo is started in.
    `--manifest-path=${join(workspace.root, 'Cargo.toml')}`,
    ...(settings.features === 'all' ? ['--all-features'] : []),
    ...features.filter(isKnown).map((name) => `--features=${name}`),
    ...(settings.noDefaultFeatures ? ['--no-default-features'] : []),
  ];
  // Cargo refuses a flag that is given twice.
  const selection = [...chosen.filter((flag) => !extra.includes(flag)), ...extra];
  const edges = settings.devDependencies ? 'normal,dev' : 'normal';
  const args = ['tree', ...selection, `--edges=${edges}`, '--prefix=depth', '--format= {lib}|{p}'];
  const tree = (cargo: Cargo): Promise<Outcome> => runCargo(cargo, args, supervision, { patience: 'download' });

  let cargo = withFlags(request.cargo, '--locked');
  let outcome = request.lockFiles.some((file) => existsSync(file)) ? await tree(cargo) : undefined;
  if (!outcome || (!outcome.ok && outcome.stderr.includes('--locked was passed'))) {
    // Cargo's complaint names the lock file that it goes by.
    const named = /lock file (.*) (?:because|needs to be updated but) --locked/.exec(outcome?.stderr ?? '')?.[1];
    cargo = await withOwnLockFile(request, named ?? request.lockFiles[0]);
    outcome = await tree(cargo);
    if (!outcome.ok && outcome.stderr.includes('failed to parse lock file')) {
      await rm(ownLockFile(request));
      outcome = await tree(cargo);
    }
    if (!outcome.ok && NETWORK_FAILURE.test(outcome.stderr) && !cargo.flags.includes('--offline')) {
      // What has been downloaded before may be enough.
      cargo = withFlags(cargo, '--offline');
      const offline = await tree(cargo);
      if (offline.ok) outcome = offline;
    }
  }
  if (!outcome.ok) {
    const offline = NETWORK_FAILURE.test(outcome.stderr);
    throw new ProblemError({
      code: offline ? 'cargo-offline' : 'cargo-failed',
      message: `cargo cannot ${offline ? 'download' : 'resolve'} the dependencies of ${workspace.root}: ${outcome.failure}`,
      remedy: offline ? 'cargo fetch' : undefined,
    });
  }
  const unknownFeatures = features.filter((name) => !isKnown(name));
  return { cargo, selection, packages: readTree(outcome.stdout), unknownFeatures };
}

function ownLockFile({ buildFolder }: ResolveRequest): string {
  return join(buildFolder, 'lock', 'Cargo.lock');
}

/** Where Cargo.lock is missing or out of date, cargo works on a copy. How to ask for that has changed twice. */
async function withOwnLockFile(request: ResolveRequest, theirs: string): Promise<Cargo> {
  const { cargo, toolchain } = request;
  const ours = ownLockFile(request);
  await mkdir(dirname(ours), { recursive: true });
  if (existsSync(theirs)) await writeFile(ours, await readFile(theirs));

  const minor = minorVersion(toolchain);
  const unlocked = { ...cargo.env, RUSTC_BOOTSTRAP: '1' };
  if (minor < 95) return withFlags({ ...cargo, env: unlocked }, '-Zunstable-options', '--lockfile-path', ours);
  const isStable = minor >= 97 && !toolchain.version.startsWith('1.97.0-nightly');
  const able = isStable ? cargo : withFlags({ ...cargo, env: unlocked }, '-Zlockfile-path');
  return withConfig(able, 'resolver.lockfile-path', ours);
}

/** Each line is a depth, a library's name and a package: `2 derive|derive v1.0.0 (proc-macro) (/its/folder) (*)`. */
function readTree(text: string): Map<string, ResolvedPackage> {
  const packages = new Map<string, ResolvedPackage>();
  const path: ResolvedPackage[] = [];
  const line = /^(\d+) (\S*)\|(\S+) v(\S+)( \(proc-macro\))?(?: \((?!\*\))(.*?)\))?(?: \(\*\))?$/gm;
  for (const [, depth, crateName, name, version, procMacro, source] of text.matchAll(line)) {
    const named = { name, version, source: sourceOfText(source) };
    const key = packageKey(named);
    const found = packages.get(key) ?? { ...named, crateName, isProcMacro: !!procMacro, dependencies: new Set() };
    packages.set(key, found);
    path[Number(depth)] = found;
    path[Number(depth) - 1]?.dependencies.add(found);
  }
  return packages;
}
