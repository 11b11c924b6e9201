// Times one engine on a corpus's queries. Each is asked once, so that no memory of an answer helps.
import { prefixesOf, QueryWriter } from './queries';
import { percentile } from './report';
import { chanceOf, sampleOf } from './sample';
import { type Launch, Searcher } from './searcher';
import { readTasks } from './tasks';

export interface QueryOptions {
  seed: number;
  /** Of generated signature queries. There are half as many names. */
  count: number;
}

export type QuerySets = Record<'signatures' | 'names' | 'tasks' | 'keystrokes' | 'otherKeystrokes' | 'broad', string[]>;

export interface Timing {
  query: string;
  millis: number;
  timedOut: boolean;
  /** The engine refused the query's syntax, and searched nothing. */
  refused: boolean;
}

export interface LatencyFigures {
  timings: Partial<Record<keyof QuerySets, Timing[]>>;
  startMillis: number;
  peakBytes: number;
}

/** Queries that nearly every signature could fit, and that no index narrows. */
const BROAD_QUERIES = [
  'T -> T',
  'T -> U',
  '_ -> _',
  '&T -> &U',
  'A, B -> C',
  'A, B, C, D -> E',
  '_, _, _, _, _, _ -> _',
  'T, (T -> U) -> U',
  'Iterator<T> -> Iterator<U>',
  'Result<T, E>, (E -> U), (T -> U) -> U',
  'T -> U where T: Clone, U: Default',
  '-> T',
];

/** rustdoc would need many minutes for every prefix, so both engines get those of one query in this many. */
const TYPED_BY_BOTH = 12;
const STARTS = 5;

export async function querySetsOf(corpus: string, { seed, count }: QueryOptions): Promise<QuerySets> {
  const writer = new QueryWriter(await sampleOf(corpus), seed);
  const [signatures, names] = [writer.signatures(count), writer.names(count / 2)];
  const tasks = readTasks('tuning').map(({ query }) => query);
  // Shuffled, so that a set cut short by time still has all kinds.
  const whole = [...signatures, ...names, ...tasks].sort((a, b) => chanceOf(a) - chanceOf(b));
  const keystrokes = prefixesOf(whole.filter((_, at) => at % TYPED_BY_BOTH === 0));
  const asked = new Set(keystrokes);
  const otherKeystrokes = prefixesOf(whole).filter((prefix) => !asked.has(prefix));
  return { signatures, names, tasks, keystrokes, otherKeystrokes, broad: BROAD_QUERIES };
}

/** A set of keystrokes is cut short after `typingSeconds`. */
export async function measureLatency(
  launch: Launch,
  sets: Partial<QuerySets>,
  typingSeconds: number,
): Promise<LatencyFigures> {
  const searcher = new Searcher(launch);
  const starts: number[] = [];
  while (starts.length < STARTS) {
    searcher.stop();
    await searcher.start();
    starts.push(searcher.startMillis);
  }
  const timings: Record<string, Timing[]> = {};
  for (const [set, queries] of Object.entries(sets)) {
    timings[set] = [];
    const deadline = performance.now() + (/keystrokes/i.test(set) ? 1000 * typingSeconds : Infinity);
    for (const query of queries) {
      if (performance.now() > deadline) break;
      const { millis, timedOut = false, error, results } = await searcher.ask(query);
      if (error?.message.startsWith('The search failed')) throw new Error(`${query}: ${error.message}`);
      timings[set].push({ query, millis, timedOut, refused: error !== null && results.length === 0 });
    }
  }
  searcher.stop();
  return { timings, startMillis: percentile(starts, 0.5), peakBytes: searcher.peakBytes };
}

export function latencyAt(share: number, timings: Timing[] = []): number {
  return percentile(
    timings.map(({ millis }) => millis),
    share,
  );
}
