// Starts programs: without a shell, and so that they can be stopped.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { messageOf, summarizeErrors } from './problem';
import { killTree, supervised, USES_PROCESS_GROUPS } from './reaper';

export type Environment = Record<string, string | undefined>;

export interface Command {
  /** An absolute path. */
  program: string;
  args: string[];
  cwd: string;
  env: Environment;
}

/** What the programs run for one piece of work share. */
export interface Supervision {
  signal: AbortSignal;
  /** Nobody is waiting, so the programs run at low priority. */
  background: boolean;
  log(message: string): void;
}

export interface RunOptions {
  input?: string;
  /** How long it may print nothing before it counts as hung. */
  patience: keyof typeof PATIENCE_SECONDS;
  /** Takes the lines of stdout, which are then not kept. */
  onOutputLine?: (line: string) => void;
  onErrorLine?: (line: string) => void;
}

export interface Outcome {
  ok: boolean;
  stdout: string;
  stderr: string;
  /** Why it failed, on one line. */
  failure: string;
}

/** A build script that compiles a C++ library can be silent for a quarter of an hour. */
const PATIENCE_SECONDS = { question: 120, download: 300, build: 1800 };
/** A timer set for longer fires at once. */
const LONGEST_TIMER_SECONDS = Math.floor(2 ** 31 / 1000);
const KEPT_ERROR_CHARACTERS = 200_000;

export function startProcess(
  { program, args, cwd, env }: Command,
  background: boolean,
): ChildProcessWithoutNullStreams {
  const child = supervised(() => spawn(program, args, { cwd, env, detached: USES_PROCESS_GROUPS, windowsHide: true }));
  // The `close` that follows tells the cause.
  child.on('error', () => {});
  child.stdin.on('error', () => {});
  if (child.pid) lowerPriority(child.pid, background ? constants.priority.PRIORITY_BELOW_NORMAL : 0);
  return child;
}

/** Rejects only when the signal aborts. A program that cannot start, fails or hangs gives an outcome that says so. */
export async function runProcess(command: Command, supervision: Supervision, options: RunOptions): Promise<Outcome> {
  const { signal } = supervision;
  signal.throwIfAborted();
  const name = basename(command.program);
  const chosen = Number(process.env.RUST_TYPE_SEARCH_TIMEOUT);
  const seconds = chosen > 0 ? Math.min(chosen, LONGEST_TIMER_SECONDS) : PATIENCE_SECONDS[options.patience];
  const outcome = { ok: false, stdout: '', stderr: '', failure: '' };
  const whyNotStarted = (error: unknown): string => `${command.program} could not be started (${messageOf(error)})`;

  let child: ChildProcessWithoutNullStreams;
  try {
    child = startProcess(command, supervision.background);
  } catch (error) {
    // Node throws for all but a few causes: on Windows and macOS, for a damaged program.
    return { ...outcome, failure: whyNotStarted(error) };
  }
  const kill = (): void => killTree(child);
  const timer = setTimeout(() => {
    outcome.failure = `${name} printed nothing for ${seconds} s and was stopped`;
    kill();
  }, seconds * 1000);
  signal.addEventListener('abort', kill);
  child.on('error', (error) => (outcome.failure = whyNotStarted(error)));
  child.stdin.end(options.input);
  createInterface({ input: child.stdout }).on('line', (line) => {
    timer.refresh();
    if (options.onOutputLine) options.onOutputLine(line);
    else outcome.stdout += `${line}\n`;
  });
  createInterface({ input: child.stderr }).on('line', (line) => {
    timer.refresh();
    options.onErrorLine?.(line);
    if (outcome.stderr.length < KEPT_ERROR_CHARACTERS) outcome.stderr += `${line}\n`;
  });

  await new Promise((resolve) => {
    child.once('close', resolve);
    // A daemon that it left behind may hold the pipes open for ever.
    child.once('exit', () => setTimeout(resolve, 10_000).unref());
  });
  clearTimeout(timer);
  signal.removeEventListener('abort', kill);
  child.stdout.destroy();
  child.stderr.destroy();
  signal.throwIfAborted();

  outcome.ok = child.exitCode === 0;
  if (!outcome.ok) {
    const ending = child.signalCode ? `was killed (${child.signalCode})` : `ended with status ${child.exitCode}`;
    outcome.failure ||= (child.signalCode ? '' : summarizeErrors(outcome.stderr)) || `${name} ${ending}`;
    supervision.log(`${name} ${ending} in ${command.cwd}\n${outcome.stderr}`.trimEnd());
  }
  return outcome;
}

function lowerPriority(pid: number, atLeast: number): void {
  try {
    const priority = Math.max(getPriority(), atLeast);
    if (priority === 0) return;
    setPriority(pid, priority);
    // Linux may share the processor between sessions first, and the child leads a new one.
    if (process.platform === 'linux') writeFileSync(`/proc/${pid}/autogroup`, String(priority));
  } catch {
    // It has ended already, or the system does not allow this: it is a courtesy.
  }
}
