import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Command, runProcess, type Supervision } from './process';

/** How to document one crate. `args` say what the crate is; the flags for JSON are added here. */
export interface RustdocJob extends Command {
  crateName: string;
  /** The crate root's text, where `args` name `-` in place of a file. */
  input?: string;
}

/** rustdoc found an error in the crate. */
export class CrateRefusedError extends Error {}

/** Hidden items are wanted because public signatures and re-exports name them. */
const JSON_FLAGS = ['-Zunstable-options', '--output-format=json', '--document-hidden-items', '--cap-lints=allow'];
/** Well under the limit that Windows sets on a command line. */
const LONGEST_COMMAND = 16_000;

/** Writes the crate's JSON into `folder` and returns the file. */
export async function runRustdoc(job: RustdocJob, folder: string, supervision: Supervision): Promise<string> {
  let args = ['--crate-name', job.crateName, ...job.args, ...JSON_FLAGS, '-o', folder];
  if (args.join(' ').length > LONGEST_COMMAND) {
    const file = join(folder, 'arguments');
    await writeFile(file, args.join('\n'));
    args = [`@${file}`];
  }
  // Unlocks JSON on a stable toolchain. Only rustdoc sees it, so no build script takes the compiler for a nightly.
  // A nightly would write a crash report into the project.
  const env = { ...job.env, RUSTC_BOOTSTRAP: '1', RUSTC_ICE: '0' };
  const outcome = await runProcess({ ...job, args, env }, supervision, { patience: 'build', input: job.input });
  if (outcome.ok) return join(folder, `${job.crateName}.json`);
  // An error with a place in the source is the crate's fault. Any other may be the machine's, and pass.
  throw /^ *--> /m.test(outcome.stderr) ? new CrateRefusedError(outcome.failure) : new Error(outcome.failure);
}

/** Tries again without the user's `--cfg` flags: under `docsrs` a crate may ask for features that this compiler lacks. */
export async function runRustdocWithCfgs(
  job: RustdocJob,
  cfgs: string[],
  folder: string,
  supervision: Supervision,
): Promise<string> {
  try {
    return await runRustdoc({ ...job, args: [...job.args, ...cfgs.map((cfg) => `--cfg=${cfg}`)] }, folder, supervision);
  } catch (error) {
    if (cfgs.length === 0 || !(error instanceof CrateRefusedError)) throw error;
    return runRustdoc(job, folder, supervision);
  }
}
