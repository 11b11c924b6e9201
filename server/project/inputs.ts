// Lists the files and variables that a workspace's index depends on.
import { readdirSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Workspace } from './cargo';
import type { CheckResult, Unit } from './check';
import { ancestors } from './paths';
import { type CompilerCall, outputFile } from './recorder';
import { readToml } from './toml';

/** What a crate read while it was compiled, from rustc's dep-info file. */
export interface CrateInputs {
  files: string[];
  /** Those read by `env!`, as `NAME=value`, or `NAME` if it was not set. */
  variables: string[];
}

/** A build script or a glob may cover a whole tree. Past this many paths, a change there waits for the next save. */
const MOST_PATHS_IN_FOLDER = 2000;
const BUILT_OR_HIDDEN = /^(\..*|target|node_modules)$/;

/** Whether the package is one that the user can edit, as opposed to one from a registry or git. */
export function isLocal({ packageId }: Pick<Unit, 'packageId'>): boolean {
  return packageId.startsWith('path+');
}

/** The files that decide which workspace a folder belongs to. */
export function manifestInputs(folder: string): string[] {
  return ancestors(folder).map((ancestor) => join(ancestor, 'Cargo.toml'));
}

/** Manifests, and the places where cargo would find a new target or member by itself. */
export function memberInputs({ root, members }: Workspace): string[] {
  const patterns = readToml<{ workspace: { members?: string[] } }>(join(root, 'Cargo.toml')).workspace?.members ?? [];
  return [
    ...patterns.flatMap((pattern) => globInputs(root, pattern)),
    ...members.flatMap(({ manifest, targets }) => {
      const inPackage = (name: string): string => join(dirname(manifest), name);
      return [
        manifest,
        ...['build.rs', 'src/lib.rs', 'src/main.rs', 'src/bin'].map(inPackage),
        ...subfolders(inPackage('src/bin')).map((folder) => join(folder, 'main.rs')),
        ...targets.map(({ rootFile }) => rootFile),
      ];
    }),
  ];
}

/** The folders that a pattern in `members` lists, and each manifest that it may match. Any wildcard counts as `*`. */
function globInputs(root: string, pattern: string): string[] {
  const listed: string[] = [];
  let matches = [root];
  for (const part of pattern.split(/[\\/]/)) {
    if (!/[*?[]/.test(part)) {
      matches = matches.map((folder) => join(folder, part));
      continue;
    }
    if (part === '**') {
      for (const folder of matches) if (matches.length < MOST_PATHS_IN_FOLDER) matches.push(...subfolders(folder));
    }
    listed.push(...matches);
    if (part !== '**') matches = matches.flatMap(subfolders);
  }
  return [...listed, ...matches.map((folder) => join(folder, 'Cargo.toml'))];
}

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile() && !BUILT_OR_HIDDEN.test(entry.name))
      .map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

/** After its rules, rustc's dep-info file names each source on a line of its own, as `path:`. */
export function filesInDepInfo(text: string): string[] {
  return matchesIn(text, /^(?!#)(.+):$/gm).map((file) => file.replaceAll('\\ ', ' '));
}

export async function crateInputs(call: CompilerCall): Promise<CrateInputs> {
  const text = await textOf(outputFile(call, '', 'd'));
  return {
    files: filesInDepInfo(text).map((file) => resolve(call.cwd, file)),
    variables: matchesIn(text, /^# env-dep:(.+)$/gm),
  };
}

/** What the compiler and the build scripts say they read: the variables of every package, the files of local ones. */
export async function buildInputs({
  units,
  buildScripts,
  errorFiles,
}: CheckResult): Promise<{ files: string[]; variables: string[] }> {
  const localUnits = units.filter(isLocal);
  const files = [...errorFiles, ...localUnits.flatMap(({ manifest, inputs }) => [manifest, ...inputs.files])];
  const variables = units.flatMap(({ inputs }) => inputs.variables.map((pair) => pair.split('=', 1)[0]));
  for (const { packageId, outDir } of buildScripts) {
    // The second place is that of cargo's newer layout.
    const printed = (await textOf(join(outDir, '..', 'output'))) || (await textOf(join(outDir, '..', 'run', 'stdout')));
    variables.push(...matchesIn(printed, /^cargo::?rerun-if-env-changed=(.*)$/gm).map((name) => name.trim()));
    const manifest = localUnits.find((local) => local.packageId === packageId)?.manifest;
    if (!manifest) continue;
    if (!/^cargo::?rerun-if-/m.test(printed)) files.push(...(await pathsAt(dirname(manifest), BUILT_OR_HIDDEN)));
    for (const path of matchesIn(printed, /^cargo::?rerun-if-changed=(.*)$/gm)) {
      files.push(...(await pathsAt(resolve(dirname(manifest), path.trimEnd()), /^(\.git|node_modules)$/)));
    }
  }
  return { files, variables: [...new Set(variables)].sort() };
}

function matchesIn(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, match]) => match);
}

function textOf(file: string): Promise<string> {
  return readFile(file, 'utf8').catch(() => '');
}

/** The path and all below it, short of other packages and built output. A folder's own stamp shows a new file in it. */
async function pathsAt(path: string, ignored: RegExp): Promise<string[]> {
  if (!(await stat(path).catch(() => null))?.isDirectory()) return [path];
  const paths: string[] = [];
  const folders = [path];
  for (const folder of folders) {
    if (paths.length > MOST_PATHS_IN_FOLDER) break;
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    if (folder !== path && entries.some(({ name }) => name === 'Cargo.toml' || name === 'CACHEDIR.TAG')) continue;
    paths.push(folder);
    for (const entry of entries.filter(({ name }) => !ignored.test(name))) {
      (entry.isDirectory() ? folders : paths).push(join(folder, entry.name));
    }
  }
  return paths;
}
