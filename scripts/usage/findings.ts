// What is read from each compiled crate of the corpus: its counts, and tasks for fitting the weights. Tasks quote other
// people's code, so they stay in the cache.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { compilingTasks } from './check-tasks';
import { isCompiled } from './compile';
import { type CorpusCrate, outputFolder } from './corpus';
import { countCrate, type CrateCounts } from './count-crate';
import { mineTasks, type Task } from './mine-tasks';
import type { CountedCrate } from './table';
import { readTree } from './thir';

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

export interface StudiedCrate extends CountedCrate {
  name: string;
  tasks: Findings['tasks'];
}

/** Leaves out the crates that are not compiled. */
export function studyCorpus(corpus: CorpusCrate[]): StudiedCrate[] {
  return corpus.filter(isCompiled).map((crate) => {
    const { counts, tasks } = readCrate(crate);
    return { ...counts, name: crate.name, tasks, weight: crate.role === 'application' ? 1 : LIBRARY_WEIGHT };
  });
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
