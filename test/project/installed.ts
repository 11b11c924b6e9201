import { execFileSync, spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { installedToolchains } from '../../server/project/toolchain';
import type { Sandbox } from '../workspace/sandbox';

let folders: Map<string, string> | undefined;

/** One folder of programs for each version of Rust on this machine, from 1.`oldest` on. */
export function toolchainsByVersion(oldest: number) {
  folders ??= new Map(
    installedToolchains(process.env)
      .map(
        ({ rustc, cwd }) => [execFileSync(rustc, ['--version'], { cwd, encoding: 'utf8' }).split(' ')[1], cwd] as const,
      )
      .reverse(),
  );
  return [...folders].filter(([version]) => Number(version.split('.')[1]) >= oldest).sort();
}

/** Prefers a cargo that brings its own libgit2: Debian 12's cannot fetch a git dependency. */
export function useCargoWithGit(box: Sandbox) {
  const hasOwn = ([, folder]: [string, string]) =>
    spawnSync(join(folder, 'cargo'), ['-vV'], { encoding: 'utf8' }).stdout?.match(/^libgit2.*vendored/m);
  const folder = toolchainsByVersion(83).find(hasOwn)?.[1];
  if (folder) box.env.PATH = [folder, box.env.PATH].join(delimiter);
  box.env.CARGO_HOME = join(box.home, 'cargo');
}
