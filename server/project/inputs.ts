// Lists the files that a workspace's index depends on.
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Workspace } from './cargo';
import type { CheckResult, Unit } from './check';
import { ancestors } from './paths';
import type { Environment } from './process';
import { cargoHome } from './programs';
import { outputFile } from './recorder';

/** A build script may depend on a whole folder. Past this many files, a change there waits for the next save. */
const MOST_FILES_IN_FOLDER = 2000;

/** Whether the package is one that the user can edit, as opposed to one from a registry or git. */
export function isLocal({ packageId }: Pick<Unit, 'packageId'>): boolean {
  return packageId.startsWith('path+');
}

/** The files that decide which workspace a folder belongs to. */
export function manifestInputs(folder: string): string[] {
  return ancestors(folder).map((ancestor) => join(ancestor, 'Cargo.toml'));
}

/** The files that cargo reads before it knows the members. */
export function configInputs(root: string, env: Environment): string[] {
  const folders = [...ancestors(root).map((ancestor) => join(ancestor, '.cargo')), cargoHome(env)];
  return [
    ...manifestInputs(root),
    join(root, 'Cargo.lock'),
    ...folders.flatMap((folder) => [join(folder, 'config.toml'), join(folder, 'config')]),
  ];
}

/** Manifests, and the places where cargo would find a new target or member by itself. */
export function memberInputs({ root, members }: Workspace): string[] {
  return members.flatMap(({ manifest, targets }) => {
    const folder = dirname(manifest);
    const siblings = dirname(folder).length > root.length ? [dirname(folder)] : [];
    const discovered = ['build.rs', 'src/lib.rs', 'src/main.rs', 'src/bin'].map((name) => join(folder, name));
    return [manifest, ...siblings, ...discovered, ...targets.map(({ rootFile }) => rootFile)];
  });
}

/** What the compiler and the build scripts say they read, for the packages that can change. */
export async function sourceInputs({ units, buildScripts, errorFiles }: CheckResult): Promise<string[]> {
  const files = [...errorFiles];
  const localUnits = units.filter(isLocal);
  for (const { call, manifest } of localUnits) {
    // After its rules, a dependency file names each source on a line of its own, as `path:`.
    const sources = (await textOf(outputFile(call, '', 'd'))).matchAll(/^(?!#)(.+):$/gm);
    files.push(manifest, ...[...sources].map(([, file]) => resolve(call.cwd, file.replaceAll('\\ ', ' '))));
  }
  for (const { packageId, outDir } of buildScripts) {
    const unit = localUnits.find((local) => local.packageId === packageId);
    if (!unit) continue;
    const printed = await textOf(join(outDir, '..', 'output'));
    const named = [...printed.matchAll(/^cargo::?rerun-if-changed=(.*)$/gm)].map(([, path]) => path);
    for (const path of /^cargo::?rerun-if-/m.test(printed) ? named : ['.']) {
      files.push(...(await filesAt(resolve(dirname(unit.manifest), path))));
    }
  }
  return files;
}

function textOf(file: string): Promise<string> {
  return readFile(file, 'utf8').catch(() => '');
}

/** The path itself if it is no folder; else the files below it, short of other packages and of built output. */
async function filesAt(path: string): Promise<string[]> {
  if (!(await stat(path).catch(() => null))?.isDirectory()) return [path];
  const files: string[] = [];
  const folders = [path];
  for (const folder of folders) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    if (files.length > MOST_FILES_IN_FOLDER) break;
    if (folder !== path && entries.some(({ name }) => name === 'Cargo.toml' || name === 'CACHEDIR.TAG')) continue;
    for (const entry of entries.filter(({ name }) => !/^(\..*|target|node_modules)$/.test(name))) {
      (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
    }
  }
  return files;
}
