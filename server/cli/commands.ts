import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Engine } from '../engine';
import type { Thoroughness } from '../workspace/pass';
import { SearchIndex } from '../workspace/search-index';
import { DEFAULT_SETTINGS } from '../workspace/settings';
import type { Sources } from '../workspace/sources';
import { messageOf } from '../project/problem';
import type { SearchAnswer } from '../protocol';
import { formatAnswer, formatQueryProblem } from './format-answer';
import { formatCrates, formatWarnings } from './format-status';
import { ProgressBar } from './progress';
import { colorsFor } from './terminal';

export const ExitStatus = { success: 0, nothingFound: 1, badInput: 2, nothingIndexed: 3 } as const;

export interface ProjectOptions {
  /** False for `--no-project`. */
  project?: string | false;
  std: boolean;
  rustdocJson?: string[];
  features?: string[];
  allFeatures?: boolean;
  defaultFeatures: boolean;
  devDependencies?: boolean;
  allDependencies?: boolean;
  crate?: string;
  verbose?: boolean;
  json?: boolean;
}

export interface SearchOptions extends ProjectOptions {
  asWritten?: boolean;
  limit?: number;
  explain?: boolean;
}

/** As many as fit on a screen. */
const LIMIT_FOR_PEOPLE = 10;

export async function search(query: string | undefined, options: SearchOptions, distFolder: string): Promise<number> {
  const searchIndex = await openIndex(options, 'changed', distFolder);
  process.stderr.write(formatWarnings(searchIndex.status(), colorsFor(process.stderr)));
  if (searchIndex.entries().length === 0) return nothingIndexed();
  const engine = searchIndex.engine();
  if (query !== undefined) {
    const { error, results } = answer(engine, query, options);
    if (error) return ExitStatus.badInput;
    return results.length > 0 ? ExitStatus.success : ExitStatus.nothingFound;
  }

  const isInteractive = process.stdin.isTTY && process.stderr.isTTY;
  const lines = createInterface({
    input: process.stdin,
    output: isInteractive ? process.stderr : undefined,
    crlfDelay: Infinity,
  });
  lines.prompt();
  for await (const line of lines) {
    if (!isInteractive && !options.json) process.stdout.write(`> ${line}\n`);
    answer(engine, line, options);
    if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
    if (isInteractive) lines.prompt();
  }
  return ExitStatus.success;
}

export async function index(options: ProjectOptions, distFolder: string): Promise<number> {
  const searchIndex = await openIndex(options, 'verify', distFolder);
  const status = searchIndex.status();
  process.stdout.write(options.json ? `${JSON.stringify(status)}\n` : formatCrates(status, colorsFor(process.stdout)));
  process.stderr.write(formatWarnings({ ...status, crates: [] }, colorsFor(process.stderr)));
  return searchIndex.entries().length === 0 ? nothingIndexed() : ExitStatus.success;
}

export async function openIndex(
  options: ProjectOptions,
  thoroughness: Thoroughness,
  distFolder: string,
): Promise<SearchIndex> {
  const progress = new ProgressBar(process.stderr, () => searchIndex.status());
  const searchIndex = new SearchIndex({
    distFolder,
    log: (message) => options.verbose && progress.print(message),
    onChange: () => progress.changed(),
  });
  await searchIndex.update(sourcesOf(options), thoroughness, new AbortController().signal);
  progress.finish();
  return searchIndex;
}

export function sourcesOf(options: ProjectOptions): Sources {
  const features = (options.features ?? []).flatMap((names) => names.split(/[\s,]+/)).filter(Boolean);
  const named = options.crate ? [options.crate.replaceAll('-', '_')] : [];
  return {
    std: options.std,
    folders: options.project === false ? [] : [resolve(options.project ?? '')],
    // A search from the home folder must not build every project in it.
    below: options.project ? 'if needed' : 'never',
    trusted: true,
    onRequest: options.allDependencies ? undefined : named,
    settings: {
      ...DEFAULT_SETTINGS,
      features: options.allFeatures ? 'all' : features,
      noDefaultFeatures: !options.defaultFeatures,
      devDependencies: options.devDependencies ?? false,
      rustdocJson: (options.rustdocJson ?? []).map((path) => resolve(path)),
    },
  };
}

function answer(engine: Engine, query: string, options: SearchOptions): Pick<SearchAnswer, 'error' | 'results'> {
  const { crate, asWritten, explain, json } = options;
  const limit = options.limit ?? (json ? undefined : LIMIT_FOR_PEOPLE);
  let found: SearchAnswer;
  try {
    found = engine.search({ query, crate, asWritten, explain, limit, rich: !json });
  } catch (cause) {
    // One query that trips the engine must not end a pipe of them.
    const error = { message: `The search failed: ${messageOf(cause)}`, start: 0, end: query.length };
    found = {
      query,
      error,
      results: [],
      corrections: [],
      suggestions: [],
      counts: null,
      more: false,
      exhausted: false,
    };
    if (options.verbose) console.error(cause);
  }
  if (json) process.stdout.write(`${JSON.stringify(found)}\n`);
  else {
    if (found.error) process.stderr.write(formatQueryProblem(query, found.error, colorsFor(process.stderr)));
    process.stdout.write(formatAnswer(found, colorsFor(process.stdout)));
  }
  return found;
}

function nothingIndexed(): number {
  process.stderr.write(`${colorsFor(process.stderr).red('error:')} nothing could be indexed.\n`);
  return ExitStatus.nothingIndexed;
}
