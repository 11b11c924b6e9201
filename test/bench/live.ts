// The server at work: searching while it indexes, dropping overtaken queries, and following an edit.
import { appendFileSync, cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CancellationTokenSource, LSPErrorCodes, type ResponseError } from 'vscode-languageserver/node';
import { Cache, openSegmentFile } from '../../server/workspace/cache';
import { corpusFolder, docsOf, emptied } from './corpus';
import { type QueryOptions, querySetsOf } from './latency';
import { indexerCount, memoryOf } from './memory';
import { megabytes, met, millis, percentile, printTable, progress, times, verdict } from './report';
import { cacheOf, fillCache } from './searcher';
import { ServerSession } from './server-session';

/** Faster than anyone types, to get enough samples from a few seconds of indexing. */
const KEYSTROKE_MILLIS = 20;
const IDLE_KEYSTROKES = 300;
const BURST = 20;
const SLOW_BUILD_SECONDS = 5;

/** `corpus` is what the server indexes while it is being asked about std. */
export async function measureServer(corpus: string, options: QueryOptions): Promise<void> {
  const json = await docsOf(corpus, 'json');
  const { otherKeystrokes: keystrokes } = await querySetsOf('std', options);
  progress(`Searching while the server indexes ${corpus}`);
  fillCache(cacheOf('std'), ['--no-project']);
  const scratch = emptied(corpusFolder('scratch'));
  const cache = join(scratch, 'cache');
  cpSync(cacheOf('std'), cache, { recursive: true });
  // By another name, the corpus is not in the cache.
  cpSync(json, join(scratch, 'json'), { recursive: true });

  const rows = await whileIndexing(cache, join(scratch, 'json'), keystrokes);
  progress('Editing a workspace');
  rows.push(...(await afterEdits(cache, join(scratch, 'workspace'))));
  rmSync(scratch, { recursive: true });
  printTable(`The server, on std and then indexing ${corpus}`, ['Figure', 'Measured', 'Target', 'Met'], rows);
}

async function whileIndexing(cache: string, json: string, keystrokes: string[]): Promise<string[][]> {
  const server = new ServerSession(cache);
  await server.initialize();
  await server.until(({ busy, std }) => !busy && std !== null);
  let typed = 0;
  const type = async (goOn: (count: number) => boolean): Promise<number> => {
    const timings: number[] = [];
    while (goOn(timings.length)) {
      const began = performance.now();
      // Striding gives each phase the same mix of queries, and different ones.
      await server.search(keystrokes[(typed++ * 7919) % keystrokes.length]);
      timings.push(performance.now() - began);
      await setTimeout(KEYSTROKE_MILLIS);
    }
    return percentile(timings, 0.95);
  };
  await type((count) => count < IDLE_KEYSTROKES / 3);
  const idle = await type((count) => count < IDLE_KEYSTROKES);
  const dropped = await burst(server, keystrokes);

  await server.configure({ settings: { rustdocJson: [json] } });
  await server.until(({ busy }) => busy);
  const busy = await type(() => server.status?.busy ?? false);
  await setTimeout(1000);
  const [held, children] = [memoryOf(server.child.pid, 'VmRSS'), indexerCount(server.child.pid)];
  await server.stop();
  return [
    [
      'p95 while indexing',
      `${millis(busy)}, ${times(busy / idle)} the idle ${millis(idle)}`,
      `at most ${times(2)}`,
      verdict(busy / idle, 2),
    ],
    ['Overtaken queries that were cancelled', `${dropped} of ${BURST - 1}`, 'most', met(dropped > BURST / 2)],
    [
      'Left after indexing',
      `${children} indexers; the server holds ${megabytes(held)}`,
      'no indexer',
      verdict(children, 0),
    ],
  ];
}

/** Keystrokes that come faster than their answers: each cancels the one before. Counts those not searched. */
async function burst(server: ServerSession, keystrokes: string[]): Promise<number> {
  let previous: CancellationTokenSource | undefined;
  const outcomes = keystrokes.slice(0, BURST).map((query) => {
    previous?.cancel();
    previous = new CancellationTokenSource();
    return server.search(query, previous.token).then(
      () => false,
      (error: ResponseError) => error.code === LSPErrorCodes.RequestCancelled,
    );
  });
  return (await Promise.all(outcomes)).filter((wasCancelled) => wasCancelled).length;
}

async function afterEdits(cache: string, workspace: string): Promise<string[][]> {
  writeWorkspace(workspace, { base: [], middle: ['base'], top: ['middle'], aside: ['base'] });
  const segments = new Cache(() => {}, cache).path('segments');
  fillCache(cache, ['--project', workspace]);
  const before = readdirSync(segments);
  appendFileSync(join(workspace, 'middle/src/lib.rs'), 'pub fn added() {}\n');
  fillCache(cache, ['--project', workspace]);
  const made = readdirSync(segments).filter((name) => !before.includes(name));
  const rebuilt = made.map((name) => openSegmentFile(join(segments, name)).crateName).sort();

  const sleep = `std::thread::sleep(std::time::Duration::from_secs(${SLOW_BUILD_SECONDS}))`;
  writeFileSync(join(workspace, 'base/build.rs'), `fn main() { ${sleep} }\n`);
  const began = performance.now();
  const server = new ServerSession(cache);
  await server.initialize(workspace);
  const { results } = await server.search('middle::added');
  const taken = performance.now() - began;
  await server.stop();
  const isPrompt = results[0]?.path === 'middle::added' && taken < 1000 * SLOW_BUILD_SECONDS;
  return [
    [
      'Rebuilt after editing `middle` of four members',
      rebuilt.join(', '),
      'it and its dependent `top`, at most',
      met(/^middle(,top)?$/.test(rebuilt.join())),
    ],
    [
      `Start to first workspace answer, cargo needing ${SLOW_BUILD_SECONDS} s`,
      millis(taken),
      'cargo is not waited for',
      met(isPrompt),
    ],
  ];
}

function writeWorkspace(folder: string, members: Record<string, string[]>): void {
  for (const [name, dependencies] of Object.entries(members)) {
    mkdirSync(join(folder, name, 'src'), { recursive: true });
    const lines = dependencies.map((dependency) => `${dependency} = { path = "../${dependency}" }\n`);
    const manifest = `[package]\nname = "${name}"\nedition = "2021"\n[dependencies]\n${lines.join('')}`;
    writeFileSync(join(folder, name, 'Cargo.toml'), manifest);
    writeFileSync(join(folder, name, 'src/lib.rs'), `pub fn ${name}() {}\n`);
  }
  writeFileSync(
    join(folder, 'Cargo.toml'),
    `[workspace]\nresolver = "2"\nmembers = ${JSON.stringify(Object.keys(members))}\n`,
  );
}
