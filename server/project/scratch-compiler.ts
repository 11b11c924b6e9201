// Type-checks one of the user's crates with some files changed, in a copy, by repeating cargo's own call of rustc.
import { copyFile, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { parseJsonLine } from './cargo';
import { filesInDepInfo } from './inputs';
import { type Environment, runProcess, type Supervision } from './process';
import type { CompilerCall } from './recorder';

/** How cargo compiles one target of a workspace member. */
export interface MemberCall {
  rustc: string;
  call: CompilerCall;
}

/** The calls for the packages that cargo was asked to check, as opposed to their dependencies. */
export function memberCalls(units: { call: CompilerCall }[], rustc: string): MemberCall[] {
  return units.filter(({ call }) => call.env.CARGO_PRIMARY_PACKAGE).map(({ call }) => ({ rustc, call }));
}

/** The flags that decide what is written and where, or how errors are reported. They are ours to give. */
const OUR_FLAGS = /^(--(emit|out-dir|error-format|json|diagnostic-width|cap-lints|remap-path-prefix)\b|-Cincremental=)/;

export class ScratchCompiler {
  readonly rootFile: string;
  private readonly args: string[];
  /** The files that rustc read, by their real paths. */
  private inputs: string[] = [];
  private readonly changed = new Set<string>();
  private isCopied = false;

  constructor(
    private readonly member: MemberCall,
    /** An empty folder. */
    private readonly folder: string,
    private readonly supervision: Supervision & { env: Environment },
  ) {
    const { args, cwd } = member.call;
    const joined = args.flatMap((arg, at) => (args[at - 1] === '-C' ? `-C${arg}` : arg === '-C' ? [] : arg));
    const takesValue = (flag = ''): boolean => OUR_FLAGS.test(flag) && !flag.includes('=');
    this.args = joined.filter((arg, at) => !OUR_FLAGS.test(arg) && !takesValue(joined[at - 1]));
    this.rootFile = resolve(cwd, this.args.find(isSourceFile) ?? '');
  }

  /** Checks the crate as it is. Gives its Rust files and rustc's messages. */
  async checkOriginal(): Promise<{ files: string[]; messages: unknown[] }> {
    const { cwd } = this.member.call;
    const messages = await this.run(cwd, this.args);
    const rules = await readFile(join(this.folder, 'inputs.d'), 'utf8').catch(() => '');
    const names = filesInDepInfo(rules);
    const hasAbsoluteRoot = isAbsolute(this.args.find(isSourceFile) ?? '');
    // A file named by an absolute path, such as a build script's output, is read from there in the copy too.
    this.inputs = names.filter((name) => hasAbsoluteRoot || !isAbsolute(name)).map((name) => resolve(cwd, name));
    const files = [...new Set([this.rootFile, ...this.inputs])].filter(isSourceFile);
    return { files, messages };
  }

  /** Checks the crate with these texts in place of its files. */
  async checkEdited(texts: ReadonlyMap<string, string>): Promise<unknown[]> {
    for (const file of this.isCopied ? this.changed : this.inputs) {
      await mkdir(dirname(this.copyOf(file)), { recursive: true });
      // Written anew rather than copied, since a copy of a read-only file could not be edited.
      await (isSourceFile(file)
        ? writeFile(this.copyOf(file), await readFile(file))
        : copyFile(file, this.copyOf(file)));
    }
    this.isCopied = true;
    this.changed.clear();
    for (const [file, text] of texts) {
      await mkdir(dirname(this.copyOf(file)), { recursive: true });
      await writeFile(this.copyOf(file), text);
      this.changed.add(file);
    }
    const cwd = this.copyOf(this.member.call.cwd);
    await mkdir(cwd, { recursive: true });
    return this.run(
      cwd,
      this.args.map((arg) => (isSourceFile(arg) && isAbsolute(arg) ? this.copyOf(arg) : arg)),
    );
  }

  /** The user's file that a message's file name stands for. */
  realFile(name: string): string {
    return this.inputs.find((file) => this.copyOf(file) === resolve(name)) ?? resolve(this.member.call.cwd, name);
  }

  /** The copy keeps whole paths, so that a `..` in `#[path]` or `include_str!` leads to the same file. */
  private copyOf(file: string): string {
    return join(this.folder, 'copy', file.replace(/[:?]/g, ''));
  }

  private async run(cwd: string, args: string[]): Promise<unknown[]> {
    const { folder, member, supervision } = this;
    const ours = [
      `--emit=metadata,dep-info=${join(folder, 'inputs.d')}`,
      `--out-dir=${folder}`,
      '--error-format=json',
      '--cap-lints=allow',
      // On a narrower line, rustc leaves out parts of long types.
      '--diagnostic-width=2000',
    ];
    const argumentsFile = join(folder, 'arguments');
    await writeFile(argumentsFile, [...args, ...ours].join('\n'));
    const messages: unknown[] = [];
    const command = {
      program: member.rustc,
      args: [`@${argumentsFile}`],
      cwd,
      env: { ...supervision.env, ...member.call.env },
    };
    const outcome = await runProcess(
      command,
      { ...supervision, log: () => {} },
      { patience: 'build', onErrorLine: (line) => void messages.push(...[parseJsonLine(line) ?? []].flat()) },
    );
    if (!outcome.ok && messages.length === 0)
      throw new Error(`rustc could not check ${this.rootFile}: ${outcome.failure}`);
    return messages;
  }
}

function isSourceFile(argument: string): boolean {
  return argument.endsWith('.rs') && !argument.startsWith('-');
}
