// Goes through the sources of crates in the order that makes the most searchable soonest.
import { existsSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { manifestAround, manifestsBelow } from '../project/discover';
import { manifestInputs } from '../project/inputs';
import { realPath } from '../project/paths';
import { problemOf } from '../project/problem';
import { stampAll } from '../project/stamps';
import type { IndexProblem, IndexSettings } from '../protocol';
import { STD_GROUP } from './catalog';
import { JSON_GROUP, restoreJsonFiles, updateJsonFiles } from './json-source';
import type { Pass } from './pass';
import { restoreStd, type StdRequest, updateStd } from './std-source';
import { locateWorkspace, WorkspaceSource } from './workspace-source';
import { type Folder, recallPlace } from './workspace-state';

/** What is to be searchable. */
export interface Sources {
  std: boolean;
  /** The folders to look for workspaces around. Relative settings start at the first. */
  folders: string[];
  /** Whether to look below the folders too: always, never, or only if there is no workspace around them. */
  below: 'always' | 'never' | 'if needed';
  /** Further manifests, of packages that the user has turned to. */
  manifests?: string[];
  trusted: boolean;
  settings: IndexSettings;
  /**
   * For a caller that waits: of the transitive dependencies that no indexed crate mentions, the names of the only ones
   * to index. If absent, all of them are, last.
   */
  onRequest?: string[];
  /** Problems known beforehand, to be listed with the rest. */
  problems?: IndexProblem[];
}

export interface SourcesOutcome {
  /** The manifests of the workspaces' members. */
  manifests: Set<string>;
  /** False if something failed, and any change is worth another try. */
  complete: boolean;
}

const PROJECTS_GROUP = 'projects';
/** A folder of many unrelated projects should not set off a build of each. */
const MOST_WORKSPACES_BELOW = 8;

/** Shows what earlier passes left in the cache. Starts no program. */
export async function restoreSources(pass: Pass, sources: Sources, snapshotFolder: string): Promise<void> {
  const folders = foldersOf(sources);
  const manifests = sources.trusted ? findManifests(sources, folders) : [];
  if (sources.std) await restoreStd(pass, stdRequest(sources, manifests, snapshotFolder));
  restoreJsonFiles(pass, jsonPaths(sources));
  const roots = new Set<string>();
  for (const manifest of manifests) {
    const root = recallPlace(pass, manifest)?.value.root;
    if (root === undefined || roots.has(root)) continue;
    roots.add(root);
    new WorkspaceSource(pass, { root, cwd: dirname(manifest) }, folders).restore();
  }
}

export async function updateSources(pass: Pass, sources: Sources, snapshotFolder: string): Promise<SourcesOutcome> {
  const { catalog } = pass;
  const folders = foldersOf(sources);
  const manifests = findManifests(sources, folders);
  Object.assign(pass.watched, stampAll(folders.flatMap(({ real }) => manifestInputs(real))));
  const problems = [...(sources.problems ?? []), ...projectProblems(sources, manifests)];

  if (sources.std) await updateStd(pass, stdRequest(sources, manifests, snapshotFolder));
  catalog.set(PROJECTS_GROUP, { crates: [], problems });
  await updateJsonFiles(pass, jsonPaths(sources));

  const outcome = { manifests: new Set<string>(), complete: true };
  // For each workspace, the folder of the package that led to it.
  const roots = new Map<string, string>();
  for (const manifest of sources.trusted ? manifests : []) {
    if (outcome.manifests.has(manifest)) continue;
    const isAskedFor =
      sources.manifests?.includes(manifest) || folders.some(({ real }) => manifestAround(real) === manifest);
    if (!isAskedFor && roots.size >= MOST_WORKSPACES_BELOW) continue;
    try {
      const place = await locateWorkspace(pass, manifest);
      [manifest, ...place.manifests].forEach((member) => outcome.manifests.add(member));
      if (!roots.has(place.root)) roots.set(place.root, dirname(manifest));
    } catch (error) {
      pass.signal.throwIfAborted();
      outcome.manifests.add(manifest);
      outcome.complete = false;
      problems.push(problemOf(error, 'project-failed', `${manifest} could not be read`));
    }
  }
  catalog.keepOnly((name) => roots.has(name) || [PROJECTS_GROUP, JSON_GROUP, STD_GROUP].includes(name));
  for (const [root, cwd] of roots) {
    if (!(await new WorkspaceSource(pass, { root, cwd }, folders).update())) outcome.complete = false;
  }
  return outcome;
}

function foldersOf({ folders }: Sources): Folder[] {
  return folders.map((opened) => ({ opened, real: realPath(opened) }));
}

function findManifests({ below, manifests = [] }: Sources, folders: Folder[]): string[] {
  const around = folders.flatMap(({ real }) => manifestAround(real) ?? []);
  const looksBelow = below === 'always' || (below === 'if needed' && around.length === 0);
  const beneath = looksBelow ? folders.flatMap(({ real }) => manifestsBelow(real).map(realPath)) : [];
  // One that the user turned to may have gone with a change of branch.
  return [...new Set([...around, ...manifests.filter((manifest) => existsSync(manifest)), ...beneath])];
}

function projectProblems({ folders, trusted }: Sources, manifests: string[]): IndexProblem[] {
  if (folders.length > 0 && manifests.length === 0) {
    const message = `No Cargo.toml was found for ${folders.join(', ')}. Open a Cargo project to search its crates too.`;
    return [{ code: 'no-project', message }];
  }
  if (trusted || manifests.length === 0) return [];
  const message =
    'Indexing a project runs its build scripts and macros. Trust this workspace to search its crates too.';
  return [{ code: 'untrusted', message }];
}

function stdRequest({ trusted, folders }: Sources, [manifest]: string[], snapshotFolder: string): StdRequest {
  // A rust-toolchain.toml can name any program, so an untrusted folder has no say.
  if (!trusted) return { cwd: parse(process.execPath).root, isProject: false, snapshotFolder };
  return {
    cwd: manifest ? dirname(manifest) : (folders.find((folder) => existsSync(folder)) ?? process.cwd()),
    isProject: manifest !== undefined,
    snapshotFolder,
  };
}

function jsonPaths({ folders, settings }: Sources): string[] {
  return settings.rustdocJson.map((path) => resolve(folders[0] ?? '', path));
}
