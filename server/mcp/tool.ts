import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as z from 'zod';
import type { Engine } from '../engine';
import type { MemberCall } from '../project/scratch-compiler';
import type { IndexStatus } from '../protocol';
import type { Sources } from '../workspace/sources';

/** The project as it is indexed at the time of a call. */
export interface Project {
  engine: Engine;
  status: IndexStatus;
  sources: Sources;
  members: MemberCall[];
  distFolder: string;
}

export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  description: string;
  /** The SDK checks the arguments against this before `run`. */
  input: Input;
  /** Gives the text of the answer. The message of anything thrown becomes a tool error. */
  run(args: z.output<Input>, project: Project): string | Promise<string>;
}

/** Infers the type of `run`'s arguments from `input`. */
export function defineTool<Input extends z.ZodObject>(tool: Tool<Input>): Tool<Input> {
  return tool;
}

/** The absolute path of a file that an agent named. A relative path starts at the project's folder. */
export function projectFile({ sources }: Project, path: string): string {
  const file = resolve(sources.folders[0] ?? '', path);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`There is no file ${file}.`);
  return file;
}

/** Throws unless the crate can be searched, so that a wrong name is not answered with "nothing found". */
export function requireCrate({ status }: Project, name: string): void {
  const spelling = (each: string): string => each.replaceAll('-', '_');
  const crates = status.crates.filter((crate) => spelling(crate.name) === spelling(name));
  if (crates.some(({ items }) => items !== undefined)) return;
  const reason = crates[0] ? (crates[0].reason ?? 'it is not indexed yet') : 'no indexed crate has that name';
  throw new Error(`The crate ${name} cannot be searched: ${reason}.`);
}
