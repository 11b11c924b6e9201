// `npm run usage` compiles the corpus, counts it, and writes the table of usage counts and the tasks for fitting.
// With --no-compile it counts only the crates that are compiled already. See docs/usage-counts.md.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { compilingTasks } from './check-tasks';
import { compileCorpus, isCompiled } from './compile';
import { cacheFolder, type CorpusCrate, outputFolder, readCorpus } from './corpus';
import { countCrate, type CrateCounts } from './count-crate';
import { mineTasks, type Task } from './mine-tasks';
import { buildTable } from './table';
import { readTree } from './thir';

const TABLE_FILE = join(__dirname, '../../server/index/usage-counts.json');
/** Tasks quote other people's code, so they stay out of the repository. */
const TASKS_FILE = join(cacheFolder, 'tasks.tsv');
/** Libraries hold more low-level code than most of our users write. */
const LIBRARY_WEIGHT = 0.5;
/** What is read from a crate is kept until one of these changes. */
const READERS = ['thir.ts', 'printed-types.ts', 'steps.ts', 'count-crate.ts', 'mine-tasks.ts', 'check-tasks.ts'];

interface Findings {
  stamp: string;
  counts: CrateCounts;
  /** Each distinct one's query, count and expression. */
  tasks: [string, number, string][];
}

function readCrate(crate: CorpusCrate): Findings {
  const folder = outputFolder(crate);
  const outputs = readdirSync(folder).filter((file) => file.endsWith('.gz'));
  const hash = createHash('sha1').update(outputs.join());
  for (const file of READERS) hash.update(readFileSync(join(__dirname, file)));
  const stamp = hash.digest('hex');
  const file = join(folder, 'findings.json');
  const kept = existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Findings) : undefined;
  if (kept?.stamp === stamp) return kept;

  console.error(`Counting ${crate.name} ${crate.version}`);
  const trees = outputs.map((output) => readTree(gunzipSync(readFileSync(join(folder, output)))));
  const library = outputs.find((output) => !output.startsWith('bin-'))?.replace(/\.gz$/, '') ?? '';
  const tasks = tally(trees.flatMap((tree) => mineTasks(tree, library)));
  const findings = { stamp, counts: countCrate(trees, library), tasks };
  writeFileSync(file, JSON.stringify(findings));
  return findings;
}

function tally(tasks: Task[]): Findings['tasks'] {
  const distinct = new Map<string, { task: Task; query: string; count: number }>();
  for (const task of tasks) {
    const query = `${task.inputs.join(', ')} -> ${task.output}`;
    const key = `${query}\t${task.code}`;
    distinct.set(key, { task, query, count: (distinct.get(key)?.count ?? 0) + 1 });
  }
  const compiling = compilingTasks(Array.from(distinct.values(), ({ task }) => task));
  return [...distinct.values()]
    .filter(({ task }) => compiling.has(task))
    .map(({ task, query, count }) => [query, count, task.code]);
}

const { values } = parseArgs({ options: { 'no-compile': { type: 'boolean' } } });
const corpus = readCorpus();
if (!values['no-compile']) compileCorpus(corpus);
const missing = corpus.filter((crate) => !isCompiled(crate));
if (missing.length && !values['no-compile'])
  throw new Error(`These crates did not compile: ${missing.map(({ name }) => name).join(', ')}`);

const found = corpus.filter(isCompiled).map((crate) => ({ crate, ...readCrate(crate) }));
const table = buildTable(
  found.map(({ crate, counts }) => ({ ...counts, weight: crate.role === 'application' ? 1 : LIBRARY_WEIGHT })),
);
writeFileSync(TABLE_FILE, `${JSON.stringify(table, null, 2)}\n`);
console.error(`Wrote ${table.rows.length} rows from ${found.length} of ${corpus.length} crates to ${TABLE_FILE}`);

const lines = found.flatMap(({ crate, tasks }) => tasks.map((task) => `${[crate.name, ...task].join('\t')}\n`));
writeFileSync(TASKS_FILE, lines.sort().join(''));
console.error(`Wrote ${lines.length} tasks to ${TASKS_FILE}`);
