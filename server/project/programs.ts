// Finds Rust's programs, and the environment to run them in.
import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import type { IndexSettings } from '../protocol';
import type { Environment } from './process';

export const EXECUTABLE_SUFFIX = process.platform === 'win32' ? '.exe' : '';

export function cargoHome(env: Environment): string {
  return env.CARGO_HOME || join(homedir(), '.cargo');
}

export function rustupHome(env: Environment): string {
  return env.RUSTUP_HOME || join(homedir(), '.rustup');
}

/** This process's environment with the user's settings on top. A chosen cargo brings the programs beside it. */
export function toolEnvironment({ cargoPath, cargoEnv }: Pick<IndexSettings, 'cargoPath' | 'cargoEnv'>): Environment {
  const env: Environment = { RUSTUP_AUTO_INSTALL: '0' };
  for (const [name, value] of [...Object.entries(process.env), ...Object.entries(cargoEnv)]) {
    env[process.platform === 'win32' ? name.toUpperCase() : name] = value;
  }
  // An editor started from the desktop often lacks the PATH that rustup sets up for shells.
  const folders = [isAbsolute(cargoPath) && dirname(cargoPath), env.PATH, join(cargoHome(env), 'bin')];
  return { ...env, PATH: folders.filter(Boolean).join(delimiter), CARGO_TERM_COLOR: 'never' };
}

/** Every program of this name on PATH. Relative entries are passed over, since they would start at the workspace. */
export function findPrograms(name: string, env: Environment): string[] {
  const candidates =
    basename(name) === name
      ? (env.PATH ?? '')
          .split(delimiter)
          .filter(isAbsolute)
          .map((folder) => join(folder, name))
      : [resolve(name)];
  return [...new Set(candidates)]
    .map((file) => (file.toLowerCase().endsWith(EXECUTABLE_SUFFIX) ? file : file + EXECUTABLE_SUFFIX))
    .filter(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
