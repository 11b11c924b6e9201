// What is remembered of a workspace between passes and between starts.
import { join, relative } from 'node:path';
import { cacheKey } from './cache';
import { buildVariables } from '../project/config';
import { isWithin } from '../project/paths';
import type { Stamps } from '../project/stamps';
import type { Toolchain } from '../project/toolchain';
import type { CrateRecord, Group } from './catalog';
import type { Pass, Remembered } from './pass';

export interface WorkspaceState extends Group {
  stamps: Stamps;
  /** The names of the variables that build scripts and `env!` read. */
  variables: string[];
  /** Stands for the toolchain and the variables that it was built with. */
  conditions: string;
  /** Cargo succeeded, so `stamps` has all its inputs, and another run would give the same. */
  complete: boolean;
}

/** Where a manifest's workspace is, and what else belongs to it. */
export interface WorkspacePlace {
  root: string;
  manifests: string[];
}

/** Cargo and rustup read their configuration from `cwd` upwards, so a member can have its own. */
export interface WorkspaceStart {
  root: string;
  cwd: string;
}

/** A folder as the user opened it, and with symbolic links resolved, as cargo reports it. */
export interface Folder {
  opened: string;
  real: string;
}

export function conditionsOf({ env }: Pass, { identity }: Toolchain, variables: string[]): string {
  const valueOf = (name: string): string | undefined => env[process.platform === 'win32' ? name.toUpperCase() : name];
  return cacheKey(
    identity,
    [...buildVariables(env), ...variables].map((name) => [name, valueOf(name)]),
  );
}

export function placeKey(manifest: string): string {
  return cacheKey('place', manifest);
}

export function recallPlace({ cache }: Pass, manifest: string): Remembered<WorkspacePlace> | undefined {
  return cache.readNote(placeKey(manifest));
}

export function stateKey({ recipe, settings }: Pass, { root, cwd }: WorkspaceStart): string {
  return cacheKey('workspace', recipe, root, cwd, { ...settings, rustdocJson: undefined });
}

/** The last state, with each crate whose segment has since been lost set to wait. */
export function recallState(pass: Pass, start: WorkspaceStart): WorkspaceState | undefined {
  const state = pass.cache.readNote<WorkspaceState>(stateKey(pass, start));
  if (!state) return undefined;
  const crates = state.crates.map((crate): CrateRecord => {
    return !crate.index || pass.catalog.segment(crate.index.key)
      ? crate
      : { ...crate, state: 'waiting', index: undefined };
  });
  return { ...state, crates, complete: state.complete && crates.every(({ state }) => state !== 'waiting') };
}

/** Spells paths as the user opened them, so that a jump does not open a second copy of a file. */
export function asOpened(crate: CrateRecord, folders: Folder[]): CrateRecord {
  const respell = (path: string): string => {
    for (const { opened, real } of folders) {
      if (opened !== real && isWithin(path, real)) return join(opened, relative(real, path));
    }
    return path;
  };
  if (!crate.index) return crate;
  const { sourceRoot, rootFile } = crate.index;
  return {
    ...crate,
    index: { ...crate.index, sourceRoot: sourceRoot && respell(sourceRoot), rootFile: rootFile && respell(rootFile) },
  };
}
