// Learns the user's rustdocflags by having cargo document an empty package, with the recorder in place of rustdoc.
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Cargo, runCargo } from './cargo';
import type { Supervision } from './process';
import { flagValues } from './recorder';
import { scratchPackage } from './scratch-package';

export interface RustdocFlagsRequest {
  cargo: Cargo;
  /** The user's arguments that choose features and targets. */
  selection: string[];
  buildFolder: string;
  recorder: string;
}

/** Of those flags only `--cfg` changes what a crate holds; the rest shape HTML. Undefined if cargo could not say. */
export async function readRustdocCfgs(
  { cargo, selection, buildFolder, recorder }: RustdocFlagsRequest,
  supervision: Supervision,
): Promise<string[] | undefined> {
  const folder = join(buildFolder, 'probe');
  const answer = join(folder, 'arguments');
  const env = { ...cargo.env, RUSTDOC: recorder, RUST_TYPE_SEARCH_ANSWER: answer };
  const probe = await scratchPackage({ ...cargo, env }, folder, { name: 'probe', rootFile: 'lib.rs', code: '' });
  const targets = flagValues({ args: selection }, '--target').map((target) => `--target=${target}`);
  await rm(answer, { force: true });
  await runCargo(probe, ['doc', ...targets], supervision, { patience: 'build' });
  const args = (await readFile(answer, 'utf8').catch(() => undefined))?.split('\0');
  return args && flagValues({ args }, '--cfg');
}
