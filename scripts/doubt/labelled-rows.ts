// Asks the labelled queries, and gives each row that has a label with what it is judged by.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SearchAnswer, SearchResult } from '../../server/protocol';

export type Label = 'written' | 'right' | 'reasonable' | 'nonsense';

export interface LabelledRow {
  query: string;
  /** Its types are those of an expression in a published crate. Else a model thought of it. */
  isMined: boolean;
  label: Label;
  /** Its place in its query's answer, from 0. */
  rank: number;
  /** It is listed whatever is thought of it. */
  isPromised: boolean;
  features: Record<string, number>;
  signs: Record<string, number>;
}

const CLI = join(__dirname, '../../dist/cli.js');
const PROJECTS = {
  std: ['--no-project'],
  mined: ['--no-project'],
  workspace: ['--project', join(__dirname, 'workspace')],
};

export function labelledRows(): LabelledRow[] {
  const lines = readFileSync(join(__dirname, 'labels.tsv'), 'utf8')
    .split(/\r?\n/)
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split('\t'));
  return Object.entries(PROJECTS).flatMap(([set, project]) => {
    const labelled = lines.filter((line) => line[0] === set);
    const labels = new Map(labelled.map(([, query, row, label]) => [`${query}\t${row}`, label as Label]));
    const queries = [...new Set(labelled.map(([, query]) => query))];
    return ask(queries, project).flatMap(({ results }, at) =>
      results.flatMap((result, rank) => {
        const { features = {}, signs } = result;
        const label = labels.get(`${queries[at]}\t${textOf(result)}`);
        if (!label || !signs) return [];
        return {
          query: queries[at],
          isMined: set === 'mined',
          label,
          rank,
          isPromised: signs['always listed'] > 0,
          features,
          signs,
        };
      }),
    );
  });
}

const textOf = ({ code, path }: SearchResult): string => code ?? path;

function ask(queries: string[], project: string[]): SearchAnswer[] {
  const output = execFileSync(process.execPath, [CLI, 'search', '--json', '--explain', '--limit', '5', ...project], {
    input: queries.map((query) => `show:doubtful ${query}\n`).join(''),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as SearchAnswer);
}
