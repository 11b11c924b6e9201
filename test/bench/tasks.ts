// How near the top each engine puts what a programmer wanted.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageOf } from './corpus';
import { percent, printTable, sum } from './report';
import { type Answer, cacheOf, fillCache, type Named, ours, peer, Searcher } from './searcher';

export interface Task {
  group: string;
  query: string;
  /** Each is the calls of one acceptable answer, by the ends of their paths. */
  answers: string[][];
}

const LIMIT = 50;

export function readTasks(set: 'tuning' | 'held-out'): Task[] {
  const lines = readFileSync(join(__dirname, 'tasks', `${set}.tsv`), 'utf8').split(/\r?\n/);
  return lines
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => line.split('\t'))
    .map(([group, query, answers]) => ({ group, query, answers: answers.split('|').map((calls) => calls.split(' ')) }));
}

/** We search std and the crates together. rustdoc has a site for each, and is asked on the one that has the answer. */
export async function scoreTasks(showMisses: boolean): Promise<void> {
  const flags = ['--project', packageOf('tasks')];
  fillCache(cacheOf('tasks'), flags);
  const engine = new Searcher(ours(cacheOf('tasks'), [...flags, '--limit', String(LIMIT)]));
  const [stdPeer, cratesPeer] = [new Searcher(await peer('std', LIMIT)), new Searcher(await peer('tasks', LIMIT))];

  const rows: string[][] = [];
  const misses: string[][] = [];
  for (const set of ['tuning', 'held-out'] as const) {
    const outcomes = [];
    for (const task of readTasks(set)) {
      const isStd = !task.group.startsWith('crate-');
      const answer = await engine.ask(task.query);
      const rank = rankOf(answer, task);
      const peerRank = rankOf(await (isStd ? stdPeer : cratesPeer).ask(task.query), task);
      outcomes.push({ parts: ['all', isStd ? 'std' : 'crates', task.group.replace('crate-', '')], rank, peerRank });
      if (set === 'tuning' && rank > 1) misses.push(describeMiss(task, answer, rank));
    }
    // Scores of small groups would tell which held-out tasks fail.
    const parts = set === 'tuning' ? ['all', 'std', 'crates', ...outcomes.flatMap((each) => each.parts)] : ['all'];
    for (const part of new Set(parts)) {
      const chosen = outcomes.filter((each) => each.parts.includes(part));
      const both = [chosen.map(({ rank }) => rank), chosen.map(({ peerRank }) => peerRank)];
      rows.push([`${set}, ${part}`, String(chosen.length), ...both.flatMap(scores)]);
    }
  }
  for (const searcher of [engine, stdPeer, cratesPeer]) searcher.stop();

  const headings = ['Top 1', 'Top 5', 'MRR'];
  printTable(
    'Tasks (model-labelled)',
    ['Tasks', 'Count', ...headings, ...headings.map((each) => `rustdoc: ${each}`)],
    rows,
  );
  if (showMisses) printTable('Tuning tasks not answered first', ['Rank', 'Query', 'Wanted', 'Found first'], misses);
}

/** From 1; infinite if no answer is listed. */
function rankOf({ results }: Answer, { answers }: Task): number {
  const index = results.findIndex((result) => {
    const calls = result.steps?.length ? result.steps : [result];
    return answers.some(
      (wanted) => wanted.length === calls.length && calls.every((call, at) => isNamed(call, wanted[at])),
    );
  });
  return index < 0 ? Infinity : index + 1;
}

/** A member of a trait impl goes by its type's name and by its trait's. */
function isNamed({ path, trait }: Named, wanted: string): boolean {
  const paths = trait ? [path, trait + path.slice(path.lastIndexOf('::'))] : [path];
  return paths.some((each) => `::${each}`.endsWith(`::${wanted}`));
}

function scores(ranks: number[]): string[] {
  const within = (top: number): string => percent(ranks.filter((rank) => rank <= top).length / ranks.length);
  return [within(1), within(5), (sum(ranks.map((rank) => 1 / rank)) / ranks.length).toFixed(2)];
}

function describeMiss({ query, answers }: Task, { results }: Answer, rank: number): string[] {
  const found = results.slice(0, 3).map((result) => (result.steps ?? [result]).map(({ path }) => path).join(' '));
  const wanted = answers.map((calls) => calls.join(' '));
  return [Number.isFinite(rank) ? String(rank) : 'none', `\`${query}\``, wanted.join(', '), found.join(', ')];
}
