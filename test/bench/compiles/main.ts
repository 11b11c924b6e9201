// Asks rustc whether the proposed calls compile inside a real project, where imports must be nameable from its crate.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Engine } from '../../../server/engine';
import type { CrateEntry } from '../../../server/index/crate-entry';
import { SearchIndex } from '../../../server/workspace/search-index';
import { DEFAULT_SETTINGS } from '../../../server/workspace/settings';
import { percent, printTable, progress } from '../report';
import { DIST_FOLDER } from '../searcher';
import { generateQueries } from './generate';
import { ProjectCopy } from './project-copy';
import { type Frame, RustText, testModule } from './rust-text';

export interface CompileOptions {
  queries?: string;
  count: number;
  seed: number;
  top: number;
  failures?: string;
}

interface Query {
  text: string;
  origin: 'Given' | 'Generated';
  /** The readings whose types compile, the likeliest first. */
  frames: Frame[];
}

interface Call {
  query: Query;
  rank: number;
  call: string;
  imports: string[];
  /** rustc's first complaint, under the likeliest reading. Absent if the call compiles under some reading. */
  error?: string;
}

/** A query may leave a type open, which a call settles and the empty test of its types does not. */
const NEEDS_ANNOTATIONS = /^E028[234]/;

export async function compileCalls(folder: string, options: CompileOptions): Promise<void> {
  const project = resolve(folder);
  const entries = await indexProject(project);
  const file = entries.find(({ scope, rootFile }) => scope === 'workspace' && rootFile)?.rootFile;
  if (!file) throw new Error(`No crate of ${project} could be indexed.`);
  const rust = new RustText(entries, file);
  const copy = new ProjectCopy(project, file);

  const withOrigin = (origin: Query['origin']) => (text: string) => ({ text, origin, frames: rust.framesOf(text) });
  const queries: Query[] = [
    ...(options.queries ? readQueries(options.queries) : []).map(withOrigin('Given')),
    ...generateQueries(rust, options.count, options.seed).map(withOrigin('Generated')),
  ];
  requireRejections(rust, copy);
  progress(`Checking the types of ${queries.length} queries`);
  dropUnwritableFrames(queries, copy);

  progress('Searching');
  const engine = new Engine(entries);
  const calls: Call[] = [];
  for (const query of queries.filter(({ frames }) => frames.length > 0)) {
    const { results } = engine.search({ query: query.text, limit: options.top, context: { file } });
    results.forEach((result, at) => {
      for (const { call, imports } of [result, ...(result.spellings ?? [])])
        if (call && !result.unstable) calls.push({ query, rank: at + 1, call, imports });
    });
  }
  progress(`Compiling ${calls.length} calls`);
  judge(calls, copy);
  printScores(queries, calls, options.top);
  if (options.failures) writeFileSync(options.failures, failureReport(queries, calls));
}

async function indexProject(project: string): Promise<readonly CrateEntry[]> {
  progress('Indexing');
  const index = new SearchIndex({ distFolder: DIST_FOLDER, log() {}, onChange() {} });
  const sources = { std: true, folders: [project], below: 'never' as const, trusted: true, settings: DEFAULT_SETTINGS };
  // The same crates as the command line indexes.
  await index.update({ ...sources, onRequest: [] }, 'changed', new AbortController().signal);
  const failed = index.status().crates.find(({ state }) => state === 'failed' || state === 'stale');
  if (failed) throw new Error(`${failed.name} could not be indexed: ${failed.reason}`);
  return index.entries();
}

/** One query a line. Of a line with tabs, the first column that has an arrow. */
function readQueries(file: string): string[] {
  const lines = readFileSync(file, 'utf8').split(/\r?\n/);
  return lines.flatMap((line) => (!line.startsWith('#') && line.split('\t').find((cell) => cell.includes('->'))) || []);
}

/** A score means nothing if cargo does not compile the added file, as when its crate is not built by default. */
function requireRejections(rust: RustText, copy: ProjectCopy): void {
  const wrong = [
    ['u8 -> impl Iterator', 'a0'],
    ['u8 -> &str', 'a0.to_string().as_str()'],
  ];
  const errors = copy.errorsIn(wrong.map(([query, call]) => testModule(rust.framesOf(query)[0], call, [])));
  if (!/^E0277[^]*,E0716/.test(errors.join())) throw new Error(`Wrong calls were not rejected: ${errors.join('; ')}`);
}

/** So that a type that this benchmark cannot write is not counted against a call. */
function dropUnwritableFrames(queries: Query[], copy: ProjectCopy): void {
  const frames = queries.flatMap((query) => query.frames);
  const errors = copy.errorsIn(frames.map((frame) => testModule({ ...frame, check: '' }, 'loop {}', [])));
  const unwritable = new Set(frames.filter((_, at) => errors[at] && !NEEDS_ANNOTATIONS.test(errors[at])));
  for (const query of queries)
    query.frames = unwritable.has(query.frames[0]) ? [] : query.frames.filter((frame) => !unwritable.has(frame));
}

function judge(calls: Call[], copy: ProjectCopy): void {
  const attempt = (tries: { call: Call; frame: Frame }[]): (string | undefined)[] =>
    copy.errorsIn(tries.map(({ call, frame }) => testModule(frame, call.call, call.imports)));
  attempt(calls.map((call) => ({ call, frame: call.query.frames[0] }))).forEach(
    (error, at) => (calls[at].error = error),
  );
  const retries = calls.flatMap((call) =>
    call.error ? call.query.frames.slice(1).map((frame) => ({ call, frame })) : [],
  );
  attempt(retries).forEach((error, at) => error || delete retries[at].call.error);
  for (const each of calls) {
    const usesAll = each.query.frames[0].inputs.every((_, at) => new RegExp(`\\ba${at}\\b`).test(each.call));
    if (!usesAll) each.error = 'an input is unused';
  }
}

function printScores(queries: Query[], calls: Call[], top: number): void {
  const rows = [...new Set(queries.map(({ origin }) => origin))].map((origin) => {
    const asked = queries.filter((query) => query.origin === origin);
    const proposed = calls.filter(({ query }) => query.origin === origin);
    const compiled = proposed.filter(({ error }) => !error).length;
    const checked = asked.filter(({ frames }) => frames.length > 0).length;
    return [
      origin,
      ...[asked.length, checked, proposed.length, compiled].map(String),
      percent(compiled / proposed.length),
    ];
  });
  const headings = ['Queries', 'Count', 'Checked', 'Calls', 'Compile', 'Share'];
  printTable(`Calls in the top ${top} that compile, other spellings included`, headings, rows);
}

/** The failures by cause, the commonest first. A cause is rustc's message without the names in it. */
function failureReport(queries: Query[], calls: Call[]): string {
  const groups = new Map<string, Call[]>();
  for (const call of calls) {
    const cause = call.error?.split('\n')[0].replace(/`[^`]*`/g, '_');
    if (cause) groups.set(cause, [...(groups.get(cause) ?? []), call]);
  }
  const describe = ({ query, rank, call, imports, error = '' }: Call): string =>
    [
      `${query.text}  (${query.origin.toLowerCase()}, row ${rank})`,
      [call, ...imports.map((path) => `use ${path};`)].join('  '),
      ...error.split('\n'),
    ].join('\n    ');
  const sections = [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([cause, failed]) => [`## ${failed.length} × ${cause}`, ...failed.map(describe)].join('\n'));
  const unchecked = queries.filter(({ frames }) => frames.length === 0).map(({ text }) => text);
  return `${[...sections, ['## Not checked: the types could not be written in the project', ...unchecked].join('\n')].join('\n\n')}\n`;
}
