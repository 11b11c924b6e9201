// Asks the engine each task's query, and prints every row's features and whether an author wrote that row.
import { join } from 'node:path';
import { Engine } from '../../server/engine';
import type { CrateEntry } from '../../server/index/crate-entry';
import { hashText } from '../../server/index/hash';
import { SearchIndex } from '../../server/workspace/search-index';
import { DEFAULT_SETTINGS } from '../../server/workspace/settings';
import { readCorpus } from '../usage/corpus';
import { type StudiedCrate, studyCorpus } from '../usage/findings';
import { buildTable } from '../usage/table';
import { operationsOf } from './operations';

export interface Example {
  query: string;
  isHeldOut: boolean;
  /** How much it counts. A query that many crates ask counts more, but not in proportion. */
  weight: number;
  /** `share` is the part of the authors who wrote this row. */
  rows: { features: Record<string, number>; share: number }[];
}

/** The crates are split into this many groups by a hash of their names. The first is held out. */
const GROUPS = 4;
const ROWS = 40;

async function main(): Promise<void> {
  const entries = await stdEntries();
  const crates = studyCorpus(readCorpus());
  const groupOf = ({ name }: StudiedCrate): number => (hashText(name) >>> 8) % GROUPS;
  const examples: Example[] = [];
  for (let group = 0; group < GROUPS; group++) {
    // With its own crate among the counts, every task would have been seen before, and the counts would seem infallible.
    const engine = new Engine(entries, buildTable(crates.filter((crate) => groupOf(crate) !== group)));
    for (const [query, answers] of answersByQuery(crates.filter((crate) => groupOf(crate) === group)))
      examples.push({ query, isHeldOut: group === 0, ...ask(engine, query, answers) });
  }
  process.stdout.write(JSON.stringify(examples));
}

function ask(engine: Engine, query: string, answers: Map<string, number>): Pick<Example, 'weight' | 'rows'> {
  const { results } = engine.search({ query, explain: true, limit: ROWS });
  const written = results.map(({ call }) => call && operationsOf(call));
  const total = [...answers.values()].reduce((sum, count) => sum + count, 0);
  // Where several rows read alike, they share the credit.
  const shareOf = (operations: string | null): number =>
    operations === null
      ? 0
      : (answers.get(operations) ?? 0) / total / written.filter((each) => each === operations).length;
  const rows = results.map(({ features = {} }, at) => ({ features, share: shareOf(written[at]) }));
  return { weight: Math.sqrt(total), rows };
}

/** By query, how many crates wrote each answer. */
function answersByQuery(crates: StudiedCrate[]): Map<string, Map<string, number>> {
  const byQuery = new Map<string, Map<string, number>>();
  for (const [query, , expression] of crates.flatMap(({ tasks }) => tasks)) {
    const answers = byQuery.get(query) ?? new Map<string, number>();
    const operations = operationsOf(expression);
    byQuery.set(query, answers.set(operations, (answers.get(operations) ?? 0) + 1));
  }
  return byQuery;
}

async function stdEntries(): Promise<CrateEntry[]> {
  const index = new SearchIndex({ distFolder: join(__dirname, '../../dist'), log() {}, onChange() {} });
  const sources = { std: true, folders: [], below: 'never' as const, trusted: true, settings: DEFAULT_SETTINGS };
  await index.update(sources, 'changed', new AbortController().signal);
  index.publish();
  if (!index.status().std) throw new Error('std could not be indexed. Is rust-src installed?');
  return index.entries();
}

void main();
