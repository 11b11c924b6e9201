// Asks the engine each task's query, and prints every row's features and whether an author wrote that row.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../server/engine';
import { hashText } from '../../server/index/hash';
import { SearchIndex } from '../../server/workspace/search-index';
import { DEFAULT_SETTINGS } from '../../server/workspace/settings';
import { operationsOf } from './operations';

export interface Example {
  query: string;
  isHeldOut: boolean;
  /** How much it counts. A query that many crates ask counts more, but not in proportion. */
  weight: number;
  /** `share` is the part of the authors who wrote this row. */
  rows: { features: Record<string, number>; share: number }[];
}

const HELD_OUT_ONE_IN = 4;
const ROWS = 40;

async function main(tasksFile: string): Promise<void> {
  const engine = await stdEngine();
  const examples: Example[] = [];
  for (const [query, sides] of readTasks(tasksFile)) {
    const { results } = engine.search({ query, explain: true, limit: ROWS });
    const written = results.map(({ call }) => call && operationsOf(call));
    sides.forEach((answers, side) => {
      const total = [...answers.values()].reduce((sum, count) => sum + count, 0);
      // Where several rows read alike, they share the credit.
      const shareOf = (operations: string | null): number =>
        operations === null
          ? 0
          : (answers.get(operations) ?? 0) / total / written.filter((each) => each === operations).length;
      const rows = results.map(({ features = {} }, at) => ({ features, share: shareOf(written[at]) }));
      if (total) examples.push({ query, isHeldOut: side === 1, weight: Math.sqrt(total), rows });
    });
  }
  process.stdout.write(JSON.stringify(examples));
}

/** By query, for the fitted crates and for the held-out ones, how many crates wrote each answer. */
function readTasks(file: string): Map<string, Map<string, number>[]> {
  const tasks = new Map<string, Map<string, number>[]>();
  for (const line of readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean)) {
    const [crate, query, , expression] = line.split('\t');
    if (!tasks.has(query)) tasks.set(query, [new Map(), new Map()]);
    const answers = tasks.get(query)?.[(hashText(crate) >>> 8) % HELD_OUT_ONE_IN === 0 ? 1 : 0];
    const operations = operationsOf(expression);
    answers?.set(operations, (answers.get(operations) ?? 0) + 1);
  }
  return tasks;
}

async function stdEngine(): Promise<Engine> {
  const index = new SearchIndex({ distFolder: join(__dirname, '../../dist'), log() {}, onChange() {} });
  const sources = { std: true, folders: [], below: 'never' as const, trusted: true, settings: DEFAULT_SETTINGS };
  await index.update(sources, 'changed', new AbortController().signal);
  index.publish();
  if (!index.status().std) throw new Error('std could not be indexed. Is rust-src installed?');
  return new Engine(index.entries());
}

void main(process.argv[2]);
