// How long a user waits for a project's index, beside how long `cargo check` takes on the same project.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import type { IndexStatus } from '../../server/protocol';
import { bytesIn, corpusFolder, emptied } from './corpus';
import { figure, megabytes, percentile, printTable, progress, times, verdict } from './report';
import { cacheOf, DIST_FOLDER, fillCache } from './searcher';
import { ServerSession } from './server-session';

export interface WaitingOptions {
  runs: number;
  /** The file to edit, from the project's folder. */
  edit?: string;
}

interface Timing {
  seconds: number;
  /** Of the program and all that it ran. NaN except on Linux. */
  cpuSeconds: number;
  stdout: string;
  /** When each line of stderr came, in seconds from the start. */
  lines: { line: string; at: number }[];
}

const EDITS = 5;
const TARGETS = { direct: 1.3, whole: 1.6 };

export async function measureWaiting(source: string, { runs, edit }: WaitingOptions): Promise<void> {
  const scratch = emptied(corpusFolder('waiting'));
  const [project, cache] = [join(scratch, 'project'), join(scratch, 'cache')];
  cpSync(source, project, { recursive: true, filter: (path) => basename(path) !== 'target' });
  const edited = join(project, edit ?? (existsSync(join(project, 'src/lib.rs')) ? 'src/lib.rs' : 'src/main.rs'));
  assert.ok(existsSync(edited), `There is no ${edited}. Name a source file with --edit.`);
  const env = { RUST_TYPE_SEARCH_CACHE: cache, CARGO_TARGET_DIR: join(scratch, 'target') };
  const run = (program: string, ...args: string[]): Promise<Timing> => timed(program, args, project, env);
  const check = (): Promise<Timing> => run('cargo', 'check', '--workspace');
  await run('cargo', 'fetch');

  const rounds = [];
  for (let round = 1; round <= runs; round++) {
    progress(`Cold run ${round} of ${runs}`);
    for (const folder of Object.values(env)) rmSync(folder, { recursive: true, force: true });
    const cargo = await check();
    const ours = await run(process.execPath, join(DIST_FOLDER, 'cli.js'), 'index', '--no-std', '--json', '--verbose');
    rounds.push({ cargo, ours, direct: timeOfDirect(ours) });
  }
  const { crates } = JSON.parse(rounds[0].ours.stdout) as IndexStatus;
  const cacheBytes = bytesBelow(cache);

  progress('Editing');
  const [ourEdit, cargoEdit] = await timeEdits(project, cache, edited, check);
  rmSync(scratch, { recursive: true });

  const middle = (values: number[]): number => percentile(values, 0.5);
  const row = (name: string, pairs: number[][], target = NaN): string[] => {
    const ratio = middle(pairs.map(([ours, cargo]) => ours / cargo));
    const seconds = [0, 1].map((side) => figure(middle(pairs.map((pair) => pair[side])), ' s'));
    return [name, ...seconds, times(ratio), times(target), verdict(ratio, target)];
  };
  const ready = crates.filter(({ state }) => state === 'ready').length;
  printTable(
    `Waiting for ${basename(source)}: ${ready} crates indexed, ${megabytes(cacheBytes)} of cache, the middle of ${runs} runs`,
    ['Until', 'Ours', '`cargo check`', 'Ratio', 'Target', 'Met'],
    [
      row(
        'Members and direct dependencies are indexed',
        rounds.map(({ direct, cargo }) => [direct, cargo.seconds]),
        TARGETS.direct,
      ),
      row(
        '`index` has finished',
        rounds.map(({ ours, cargo }) => [ours.seconds, cargo.seconds]),
        TARGETS.whole,
      ),
      row(
        'The same, in processor time',
        rounds.map(({ ours, cargo }) => [ours.cpuSeconds, cargo.cpuSeconds]),
      ),
      row('A saved edit is searchable', [[ourEdit, cargoEdit]]),
    ],
  );
}

function timeOfDirect({ stdout, lines }: Timing): number {
  const near = (JSON.parse(stdout) as IndexStatus).crates.filter(
    ({ scope, state }) => scope !== 'transitive' && state !== 'skipped',
  );
  const indexedAt = ({ name, version }: (typeof near)[number]): number =>
    lines.findLast(({ line }) => line.startsWith(`Indexed ${name} ${version}:`))?.at ?? NaN;
  return Math.max(...near.map(indexedAt));
}

/** From a save until the server has the new item, and cargo's time after the same edit. Each is a median, in seconds. */
async function timeEdits(
  project: string,
  cache: string,
  file: string,
  check: () => Promise<Timing>,
): Promise<number[]> {
  fillCache(cacheOf('std'), ['--no-project']);
  cpSync(cacheOf('std'), cache, { recursive: true });
  const server = new ServerSession(cache);
  await server.initialize(project);
  // The server first indexes the crates that `index` left out.
  await server.until(({ busy, crates }) => !busy && crates.every(({ reason }) => !reason?.includes('--crate')));
  const timings: number[][] = [[], []];
  for (let count = 0; count < EDITS; count++) {
    // Saves that follow each other closely are published together.
    await setTimeout(2000);
    const { generation } = server.status!;
    appendFileSync(file, `\npub fn edit_${count}() {}\n`);
    const began = performance.now();
    await server.saved(file);
    await server.until((status) => status.generation > generation);
    assert.equal((await server.search(`edit_${count}`)).results[0].name, `edit_${count}`);
    timings[0].push((performance.now() - began) / 1000);
    await server.until(({ busy }) => !busy);
    timings[1].push((await check()).seconds);
  }
  await server.stop();
  return timings.map((values) => percentile(values, 0.5));
}

async function timed(program: string, args: string[], cwd: string, env: Record<string, string>): Promise<Timing> {
  const [began, cpuBefore] = [performance.now(), childrenCpuSeconds()];
  const elapsed = (): number => (performance.now() - began) / 1000;
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const lines: Timing['lines'] = [];
  let stdout = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
  createInterface({ input: child.stderr }).on('line', (line) => lines.push({ line, at: elapsed() }));
  await once(child, 'close');
  assert.equal(child.exitCode, 0, lines.map(({ line }) => line).join('\n'));
  return { seconds: elapsed(), cpuSeconds: childrenCpuSeconds() - cpuBefore, stdout, lines };
}

/** Fields 16 and 17 of `stat` are the user and system time of the children that have ended, in hundredths of a second. */
function childrenCpuSeconds(): number {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8').replace(/.*\) /, '').split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function bytesBelow(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return bytesIn(entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name)));
}
