// Speed, memory and size, beside rustdoc's on the same crates in the same run.
import { basename, join } from 'node:path';
import { bytesIn, docsOf, filesIn } from './corpus';
import { type IndexingFigures, measureIndexing } from './indexing';
import { latencyAt, type LatencyFigures, measureLatency, type QueryOptions, querySetsOf, type Timing } from './latency';
import { figure, megabytes, millis, printTable, progress, times, verdict } from './report';
import { cacheOf, fillCache, ours, PEER_PATIENCE_MILLIS, peer } from './searcher';

export interface SpeedOptions extends QueryOptions {
  /** Our side searches std too, as it does in an editor. rustdoc's cannot. */
  withStd?: boolean;
  /** False leaves rustdoc's side out. */
  peer: boolean;
  typingSeconds: number;
}

export interface CorpusFigures {
  items: number;
  own: LatencyFigures;
  indexing: IndexingFigures;
}

const LIMIT = 50;
const GIGABYTE = 2 ** 30;

export async function measureCorpus(corpus: string, options: SpeedOptions): Promise<CorpusFigures> {
  const sets = await querySetsOf(corpus, options);
  const sources = ['--no-project'];
  if (corpus !== 'std')
    sources.push('--rustdoc-json', await docsOf(corpus, 'json'), ...(options.withStd ? [] : ['--no-std']));
  const rustdoc = options.peer ? await peer(corpus, LIMIT).catch(withoutPeer) : undefined;

  progress(`Indexing ${corpus}`);
  // One cache for all that need std, so that it is documented once.
  const cache = cacheOf(corpus === 'std' || options.withStd ? 'std' : corpus);
  const { crates } = fillCache(cache, sources);
  const indexing = await measureIndexing(corpus);
  progress(`Timing our search on ${corpus}`);
  const own = await measureLatency(ours(cache, [...sources, '--limit', String(LIMIT)]), sets, options.typingSeconds);
  if (rustdoc) progress(`Timing rustdoc's search on ${corpus}`);
  const { signatures, names, tasks, keystrokes } = sets;
  const theirs =
    rustdoc && (await measureLatency(rustdoc, { signatures, names, tasks, keystrokes }, options.typingSeconds));
  const theirIndexBytes = rustdoc ? bytesIn(filesIn(join(await docsOf(corpus, 'html'), 'search.index'))) : NaN;

  const items = crates.reduce((total, crate) => total + (crate.items ?? 0), 0);
  const title = `${corpus}${corpus !== 'std' && options.withStd ? ' with std' : ''}`;
  printTable(
    `${title}: ${crates.length} crates, ${figure(items)} items`,
    ['Figure', 'Ours', 'rustdoc', 'Ratio', 'Target', 'Met'],
    [
      ...latencyRows(own, theirs, Object.values(sets).flat().length),
      row('Start to first answer', millis, own.startMillis, theirs?.startMillis, corpus === 'std' ? 2 : undefined),
      row('Peak memory', megabytes, own.peakBytes, theirs?.peakBytes, 3),
      row('Index on disk, without full docs', megabytes, indexing.searchBytes, theirIndexBytes, 1),
      ...indexingRows(indexing),
    ],
  );
  printSlowest(own, theirs);
  return { items, own, indexing };
}

function withoutPeer(error: Error): undefined {
  if (error.name !== 'TimeoutError') throw error;
  console.log("rustdoc's HTML for the next corpus did not build in half an hour, so its side is left out.\n");
}

/** Tenfold items may triple p95, so other ratios are held to the same power of the growth. */
export function printScaling(small: CorpusFigures, large: CorpusFigures): void {
  const growth = large.items / small.items;
  const compared = (
    name: string,
    show: (value: number) => string,
    of: (figures: CorpusFigures) => number,
    limit: number,
  ): string[] => {
    const ratio = of(large) / of(small);
    return [name, show(of(small)), show(of(large)), times(ratio), `at most ${times(limit)}`, verdict(ratio, limit)];
  };
  const p95Limit = growth ** Math.log10(3);
  printTable(
    `${times(growth)} the items`,
    ['Figure', `${figure(small.items)} items`, `${figure(large.items)} items`, 'Ratio', 'Target', 'Met'],
    [
      ...(['signatures', 'names', 'tasks', 'keystrokes'] as const).map((set) =>
        compared(`p95, ${set}`, millis, ({ own }) => latencyAt(0.95, own.timings[set]), p95Limit),
      ),
      compared('Peak memory', megabytes, ({ own }) => own.peakBytes, growth),
      compared(
        'JSON to segments, std aside',
        millis,
        ({ indexing }) => indexing.buildMillis,
        large.indexing.items / small.indexing.items,
      ),
    ],
  );
}

/** `factor` is how many times smaller than rustdoc's our figure should be. */
function row(name: string, show: (value: number) => string, own: number, theirs = NaN, factor?: number): string[] {
  const target = factor === undefined ? ['', ''] : [times(factor), verdict(own * factor, theirs)];
  return [name, show(own), show(theirs), times(theirs / own), ...target];
}

function latencyRows(
  { timings: own }: LatencyFigures,
  peerFigures: LatencyFigures | undefined,
  queryCount: number,
): string[][] {
  const theirs = peerFigures?.timings ?? {};
  const pair = (name: string, set: keyof typeof own, factor?: number): string[][] => {
    // Both must have been asked, and a query that rustdoc refuses costs it nothing.
    const isComparable = (at: number): boolean =>
      [own[set], theirs[set] ?? own[set]].every((timings) => timings?.[at]) && !theirs[set]?.[at].refused;
    const comparable = (timings?: Timing[]): Timing[] => timings?.filter((_, at) => isComparable(at)) ?? [];
    return [0.5, 0.95].map((share) => {
      const [ourTime, theirTime] = [own[set], theirs[set]].map((timings) => latencyAt(share, comparable(timings)));
      return row(`${name} (${comparable(own[set]).length}), p${100 * share}`, millis, ourTime, theirTime, factor);
    });
  };
  const all = Object.values(own).flat();
  const [slowest, bar] = [latencyAt(1, all), latencyAt(0.95, theirs.signatures)];
  return [
    ...pair('Generated signatures', 'signatures', 10),
    ...pair('Names', 'names', 5),
    ...pair('Tasks', 'tasks'),
    ...pair('Keystrokes', 'keystrokes'),
    [
      `All queries and prefixes (${figure(all.length)} of ${figure(queryCount)}), p95`,
      millis(latencyAt(0.95, all)),
      '',
      '',
      '',
      '',
    ],
    ['Slowest of them', millis(slowest), `${millis(bar)} (p95)`, times(bar / slowest), times(1), verdict(slowest, bar)],
  ];
}

function indexingRows({ jsonBytes, comparable: { buildMillis, parseMillis }, oversized }: IndexingFigures): string[][] {
  const ratio = buildMillis / parseMillis;
  return [
    [
      `JSON to segments (${megabytes(jsonBytes - bytesIn(oversized.map(({ file }) => file)))})`,
      millis(buildMillis),
      `${millis(parseMillis)} (JSON.parse)`,
      `${times(ratio)} as long`,
      `at most ${times(2)}`,
      verdict(ratio, 2),
    ],
    ...oversized.map(({ file, peakBytes, millis: taken }) => [
      `Indexing ${basename(file)} (${megabytes(bytesIn([file]))})`,
      `${megabytes(peakBytes)}, ${millis(taken)}`,
      '',
      '',
      'under 1 GB',
      verdict(peakBytes, GIGABYTE),
    ]),
  ];
}

function printSlowest(own: LatencyFigures, theirs?: LatencyFigures): void {
  const slowest = Object.values(own.timings)
    .flat()
    .sort((a, b) => b.millis - a.millis)
    .slice(0, 3);
  console.log(`Our slowest: ${slowest.map((timing) => `\`${timing.query}\` (${millis(timing.millis)})`).join(', ')}.`);
  const stopped = Object.values(theirs?.timings ?? {})
    .flat()
    .filter(({ timedOut }) => timedOut).length;
  if (stopped > 0)
    console.log(
      `rustdoc was stopped after ${millis(PEER_PATIENCE_MILLIS)} on ${stopped} queries, which count as that long.`,
    );
  console.log();
}
