// Either search engine as a child process that answers a line with a line, timed from outside.
import { type ChildProcessByStdio, execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { IndexStatus } from '../../server/protocol';
import { corpusFolder, docsOf } from './corpus';
import { memoryOf } from './memory';

export const DIST_FOLDER = join(__dirname, '../../dist');
const CLI = join(DIST_FOLDER, 'cli.js');

/** Some queries keep rustdoc's search busy for minutes. */
export const PEER_PATIENCE_MILLIS = 2000;
/** Our own figures are never cut off, and neither is a start. */
const FULL_PATIENCE_MILLIS = 30 * 60_000;
const FIRST_QUERY = '&str -> String';

export interface Launch {
  args: string[];
  env?: NodeJS.ProcessEnv;
  /** For one query, after which the process is ended and started anew. */
  patience: number;
}

export interface Named {
  path: string;
  trait?: string | null;
}

export interface Row extends Named {
  steps?: Named[];
  /** The peer's alone: whether the path's last but one segment is a type or trait. */
  isMember?: boolean;
}

export interface Answer {
  query: string;
  error: { message: string } | null;
  results: Row[];
  millis: number;
  /** It was stopped, and `millis` is only a floor. */
  timedOut?: boolean;
}

export function cacheOf(corpus: string): string {
  return join(corpusFolder(corpus), 'cache');
}

export function ours(cache: string, flags: string[]): Launch {
  return {
    args: [CLI, 'search', '--json', ...flags],
    env: { RUST_TYPE_SEARCH_CACHE: cache },
    patience: FULL_PATIENCE_MILLIS,
  };
}

export async function peer(corpus: string, limit: number): Promise<Launch> {
  const currentCrate = corpus === 'std' ? ['std'] : [];
  return {
    args: [join(__dirname, 'rustdoc-peer.mjs'), await docsOf(corpus, 'html'), String(limit), ...currentCrate],
    patience: PEER_PATIENCE_MILLIS,
  };
}

/** Brings the cache up to date. A crate that fails would leave our side less to search, so it ends the run. */
export function fillCache(cache: string, flags: string[]): IndexStatus {
  const env = { ...process.env, RUST_TYPE_SEARCH_CACHE: cache };
  const report = execFileSync(process.execPath, [CLI, 'index', '--json', ...flags], { env, encoding: 'utf8' });
  const status = JSON.parse(report) as IndexStatus;
  const failed = status.crates.find(({ state }) => state === 'failed' || state === 'stale');
  if (failed) throw new Error(`${failed.name} could not be indexed: ${failed.reason}`);
  return status;
}

interface Running {
  child: ChildProcessByStdio<Writable, Readable, null>;
  lines: AsyncIterator<string>;
}

export class Searcher {
  /** From starting the process to its first answer. */
  startMillis = NaN;
  /** Over the queries that were answered. */
  peakBytes = 0;
  private running?: Running;

  constructor(private readonly launch: Launch) {}

  async start(): Promise<Running> {
    const began = performance.now();
    const env = { ...process.env, ...this.launch.env };
    const child = spawn(process.execPath, this.launch.args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
    const running = { child, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
    this.running = running;
    await this.ask(FIRST_QUERY, FULL_PATIENCE_MILLIS);
    this.startMillis = performance.now() - began;
    return running;
  }

  async ask(query: string, patience = this.launch.patience): Promise<Answer> {
    const { child, lines } = this.running ?? (await this.start());
    let timedOut = false;
    const timer = setTimeout(() => (timedOut = child.kill('SIGKILL')), patience);
    const began = performance.now();
    child.stdin.write(`${query}\n`);
    const line = await lines.next();
    const millis = performance.now() - began;
    clearTimeout(timer);
    if (timedOut) {
      this.running = undefined;
      return { query, error: null, results: [], millis, timedOut };
    }
    if (line.done) throw new Error(`${this.launch.args[0]} ended at the query ${query}`);
    this.peakBytes = Math.max(this.peakBytes, memoryOf(child.pid, 'VmHWM'));
    return { ...(JSON.parse(line.value) as Answer), query, millis };
  }

  stop(): void {
    this.running?.child.stdin.end();
    this.running = undefined;
  }
}
