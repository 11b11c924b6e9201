import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { buildSegment } from '../index/build';
import { startProcess } from '../project/process';
import { isAlive, killTree } from '../project/reaper';

export type SegmentOptions = Parameters<typeof buildSegment>[1];

export interface BuildJob {
  jsonFile: string;
  segmentFile: string;
  options: SegmentOptions;
}

export interface BuildReply {
  error?: string;
}

/** After a file this large, a child holds more memory than a warm compiler is worth. */
const LARGE_JSON_BYTES = 20 * 2 ** 20;

/** Children that build segments, started as needed and reused until `close`. */
export class IndexerPool {
  private idle: ChildProcessWithoutNullStreams[] = [];

  constructor(
    private readonly bundle: string,
    private readonly background: boolean,
  ) {}

  /** Has a child load its code while rustdoc runs. */
  warmUp(): void {
    if (this.idle.length === 0) this.idle.push(this.start());
  }

  async build(job: BuildJob, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const isLarge = (statSync(job.jsonFile, { throwIfNoEntry: false })?.size ?? 0) > LARGE_JSON_BYTES;
    this.idle = this.idle.filter(isAlive);
    const child = this.idle.pop() ?? this.start();
    const kill = (): void => killTree(child);
    signal.addEventListener('abort', kill);
    const { error } = await ask(child, job);
    signal.removeEventListener('abort', kill);
    if (isLarge) child.stdin.end();
    else this.idle.push(child);
    signal.throwIfAborted();
    if (error !== undefined) throw new Error(error);
  }

  close(): void {
    for (const child of this.idle.splice(0)) child.stdin.end();
  }

  private start(): ChildProcessWithoutNullStreams {
    // Under VS Code, `execPath` is Electron.
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    const child = startProcess(
      { program: process.execPath, args: [this.bundle], cwd: dirname(this.bundle), env },
      this.background,
    );
    child.stdout.setEncoding('utf8');
    child.stderr.setEncoding('utf8');
    return child;
  }
}

function ask(child: ChildProcessWithoutNullStreams, job: BuildJob): Promise<BuildReply> {
  return new Promise((resolve) => {
    let output = '';
    let errors = '';
    const finish = (reply: BuildReply): void => {
      child.stdout.removeAllListeners('data');
      child.stderr.removeAllListeners('data');
      child.off('close', onClose);
      resolve(reply);
    };
    const onClose = (): void => {
      const cause = errors.includes('out of memory')
        ? 'ran out of memory'
        : `stopped (${child.signalCode ?? /^\w*Error.*/m.exec(errors)?.[0] ?? child.exitCode})`;
      finish({ error: `The indexer ${cause} while reading ${job.jsonFile}` });
    };
    child.on('close', onClose);
    child.stderr.on('data', (text: string) => (errors += text));
    child.stdout.on('data', (text: string) => {
      output += text;
      if (output.endsWith('\n')) finish(JSON.parse(output) as BuildReply);
    });
    child.stdin.write(`${JSON.stringify(job)}\n`);
  });
}
