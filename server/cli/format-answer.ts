// An answer, for people.
import { isAbsolute, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { codeOf, isLanguageOnly } from '../../common/expression';
import {
  ambiguityText,
  implPaths,
  BLANKET_TITLE,
  cutShortText,
  startsBlanketImpls,
  importsText,
  needsText,
  reasonText,
} from '../../common/wording';
import type {
  ChainStep,
  ListKind,
  QueryProblem,
  SearchAnswer,
  SearchResult,
  SourceLocation,
  Spelling,
} from '../protocol';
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
  for (const name of answer.ambiguous ?? []) {
    const others = name.others.map(({ query }) => `  or try ${colors.bold(inert(query))}`);
    lines.push(colors.yellow(inert(`${ambiguityText(name)}.`)), ...others);
  }
  if (answer.note) lines.push(colors.yellow(inert(answer.note)));
  if (lines.length > 0 && results.length > 0) lines.push('');
  results.forEach((result, at) => {
    if (counts && result.match !== results[at - 1]?.match) {
      const list = result.match as ListKind;
      const shown = results.filter(({ match }) => match === list).length;
      lines.push(
        colors.underline(LIST_TITLES[list] + (counts[list] > shown ? ` (${shown} of ${counts[list]})` : '')),
        '',
      );
    }
    if (startsBlanketImpls(results, at)) lines.push(colors.underline(BLANKET_TITLE), '');
    lines.push(...formatResult(result, colors), '');
  });
  if (results.length === 0 && !answer.error && !answer.note) lines.push('Nothing found.');
  lines.push(
    ...answer.suggestions.map(({ query, reason }) => `Try ${colors.bold(inert(query))}  ${colors.dim(inert(reason))}`),
  );
  const cutShort = cutShortText(answer);
  if (cutShort) lines.push(colors.yellow(cutShort));
  else if (answer.more) lines.push(colors.dim('There are more: raise --limit.'));
  return lines.map((line) => `${line}\n`).join('');
}

function formatResult(result: SearchResult, colors: Colors): string[] {
  const { dim, green, yellow } = colors;
  const { steps, spellings = [], location } = result;
  const cautions = [
    result.match === 'partial' && 'partial match',
    needsText(result),
    result.unsafe && 'unsafe',
    result.unstable && 'unstable',
    result.deprecated && 'deprecated',
    !result.reachable && 'not importable',
  ];
  const [headline, ...item] = formatSubject(result, colors);
  const details = [
    ...spellings.map((other) => withImports(`${dim('or')} ${green(inert(other.call))}`, other, colors)),
    ...(steps ? formatSteps(steps, colors) : item),
    dim(inert(reasonText(result))),
    ...explanationOf(result).map((line) => yellow(inert(line))),
    !steps && !isLanguageOnly(result) && location && dim(inert(formatLocation(location))),
  ];
  const heading = joined([headline, yellow(inert(joined(cautions, ', ')))], '  ');
  return [heading, ...details.filter(isVisible).map((line) => `    ${line}`)];
}

/** The headline, which is the expression where there is one, then the lines about the row's item. */
function formatSubject(result: SearchResult, colors: Colors): (string | null)[] {
  const { bold, cyan, dim, green } = colors;
  const [path, summary] = [inert(result.path), inert(result.summary)];
  if (result.match === 'impl') return [bold(inert(result.signature)), inert(implPaths(result))];
  const code = codeOf(result);
  if (code && isLanguageOnly(result)) return [withImports(bold(green(inert(code))), result, colors)];
  const facts = dim(inert(factsOf(result)));
  const signature = highlight(result, (text) => cyan(text));
  if (code)
    return [withImports(bold(green(inert(code))), result, colors), joined([path, facts], '  '), signature, summary];
  const call = result.call && withImports(green(inert(result.call)), result, colors);
  return [joined([bold(path), facts], '  '), signature, call, summary];
}

function withImports(text: string, code: SearchResult | Spelling, { dim }: Colors): string {
  return joined([text, dim(inert(importsText(code)))], '  ');
}

function factsOf({ trait, kind, alias, similar, spellings }: SearchResult): string {
  const facts = [
    trait && `impl ${trait}`,
    kind !== 'method' && kind !== 'function' && kind,
    alias && `alias "${alias}"`,
    !spellings && similar?.length && `+${similar.length} similar`,
  ];
  return joined(facts, ', ');
}

function formatSteps(steps: ChainStep[], { dim }: Colors): string[] {
  const width = Math.max(...steps.map(({ path }) => path.length));
  return steps.map(({ path, location }) =>
    location ? `${inert(path).padEnd(width)}  ${dim(inert(formatLocation(location)))}` : inert(path),
  );
}

/** What `--explain` adds. */
function explanationOf({ why = [], costs, confidence }: SearchResult): string[] {
  if (!costs) return [];
  const terms = Object.entries(costs).filter(([, cost]) => cost !== 0);
  const total = terms.reduce((sum, [, cost]) => sum + cost, 0);
  const sum = terms.map(([name, cost]) => `${name} ${round(cost)}`).join(' + ');
  return [
    ...why.map((reason) => `why: ${reason}`),
    joined([`cost ${round(total)}`, sum], ' = '),
    ...(confidence === undefined ? [] : [`confidence ${Math.round(confidence * 100)}%`]),
  ];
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
