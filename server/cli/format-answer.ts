// An answer, for people.
import { isAbsolute, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { ListKind, QueryProblem, SearchAnswer, SearchResult, SourceLocation } from '../protocol';
import { type Colors, inert } from './terminal';

const LIST_TITLES: Record<ListKind, string> = {
  name: 'In names',
  parameter: 'In parameters',
  return: 'In return types',
};

export function formatQueryProblem(query: string, { message, start, end }: QueryProblem, colors: Colors): string {
  const width = (text: string): number => [...text].length;
  const underline = ' '.repeat(width(query.slice(0, start))) + '^'.repeat(Math.max(1, width(query.slice(start, end))));
  return `${colors.red('error:')} ${inert(message)}\n  ${inert(query)}\n  ${colors.red(underline)}\n`;
}

export function formatAnswer(answer: SearchAnswer, colors: Colors): string {
  const { results, counts } = answer;
  const lines = answer.corrections.map(({ typed, used }) =>
    colors.yellow(inert(`There is no type ${typed}; searching for ${used}.`)),
  );
  results.forEach((result, at) => {
    if (counts && result.match !== results[at - 1]?.match) {
      const list = result.match as ListKind;
      const shown = results.filter(({ match }) => match === list).length;
      lines.push(
        colors.underline(LIST_TITLES[list] + (counts[list] > shown ? ` (${shown} of ${counts[list]})` : '')),
        '',
      );
    }
    lines.push(...formatResult(result, colors), '');
  });
  if (results.length === 0 && !answer.error) lines.push('Nothing found.');
  lines.push(
    ...answer.suggestions.map(({ query, reason }) => `Try ${colors.bold(inert(query))}  ${colors.dim(inert(reason))}`),
  );
  if (answer.exhausted) lines.push(colors.yellow('The search was cut short; these are the best results found.'));
  else if (answer.more) lines.push(colors.dim('There are more: raise --limit.'));
  return lines.map((line) => `${line}\n`).join('');
}

function formatResult(result: SearchResult, colors: Colors): string[] {
  const { bold, cyan, dim, green, yellow } = colors;
  const title = (result.steps ?? [result]).map(({ path }) => bold(inert(path))).join(dim(' then '));
  const notes = [
    result.trait && `impl ${result.trait}`,
    result.kind !== 'method' && result.kind !== 'function' && result.kind,
    result.alias && `alias "${result.alias}"`,
    result.similar?.length && `+${result.similar.length} similar`,
  ];
  const cautions = [
    result.match === 'partial' && 'partial match',
    result.unsafe && 'unsafe',
    result.unstable && 'unstable',
    result.deprecated && 'deprecated',
    !result.reachable && 'not importable',
  ];
  const imports = result.imports.map((path) => `use ${path};`).join(' ');
  const costs = Object.entries(result.costs ?? {}).filter(([, cost]) => cost !== 0);
  const total = costs.reduce((sum, [, cost]) => sum + cost, 0);
  const details = [
    highlight(result, (text) => cyan(text)),
    result.call && joined([green(inert(result.call)), dim(inert(imports))], '  '),
    inert(result.summary),
    dim(inert(result.reason)),
    result.costs &&
      yellow(
        `cost ${round(total)}${costs.length > 0 ? ' = ' : ''}${costs.map(([name, cost]) => `${name} ${round(cost)}`).join(' + ')}`,
      ),
    result.location && dim(inert(formatLocation(result.location))),
  ];
  const heading = joined([title, dim(inert(joined(notes, ', '))), yellow(joined(cautions, ', '))], '  ');
  return [heading, ...details.filter(isVisible).map((line) => `    ${line}`)];
}

function highlight({ signature, highlights }: SearchResult, paint: (text: string) => string): string {
  const text = inert(signature);
  let painted = '';
  let at = 0;
  for (const { start, end } of highlights.toSorted((a, b) => a.start - b.start)) {
    if (start < at) continue;
    painted += text.slice(at, start) + paint(text.slice(start, end));
    at = end;
  }
  return painted + text.slice(at);
}

/** As terminals recognise it for a click. */
function formatLocation({ file, line, column }: SourceLocation): string {
  const nearby = relative(process.cwd(), file);
  return `${nearby.startsWith('..') || isAbsolute(nearby) ? file : nearby}:${line}:${column}`;
}

function isVisible(part: unknown): part is string {
  return typeof part === 'string' && stripVTControlCharacters(part) !== '';
}

function joined(parts: unknown[], separator: string): string {
  return parts.filter(isVisible).join(separator);
}

function round(cost: number): number {
  return Math.round(cost * 100) / 100;
}
