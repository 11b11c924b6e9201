// How long code actions take in a long file, each straight after an edit, so that the file must be parsed again.
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { CodeAction } from 'vscode-languageserver/node';
import { Method } from '../../server/protocol';
import { packageOf } from './corpus';
import { millis, percentile, printTable, progress, verdict } from './report';
import { cacheOf, DIST_FOLDER } from './searcher';
import { ServerSession } from './server-session';

const LINES = 3000;
const TARGET_MILLIS = 100;
/** Between opening the file and the first request. Nobody has typed an error, and had it reported, sooner. */
const PAUSE_MILLIS = 3000;
const TYPES = [
  '&str',
  'String',
  '&[u8]',
  'Vec<u8>',
  'u32',
  'usize',
  'f64',
  '&Path',
  'PathBuf',
  'Option<&str>',
  'Vec<String>',
  'Duration',
  'char',
];

/** `project` is any Cargo workspace. The file is open in it, and is never written. */
export async function measureCodeActions(project: string | undefined): Promise<void> {
  const folder = resolve(project ?? packageOf('tasks'));
  progress(`Indexing ${folder}`);
  const cache = process.env.RUST_TYPE_SEARCH_CACHE ?? cacheOf('fixes');
  const env = { ...process.env, RUST_TYPE_SEARCH_CACHE: cache };
  execFileSync(process.execPath, [join(DIST_FOLDER, 'cli.js'), 'search', 'u8', '--project', folder], { env });
  const server = new ServerSession(cache);
  await server.initialize(folder);
  // The server would go on to index crates that the project cannot name.
  await server.connection.sendRequest(Method.cancelIndexing);
  await server.until(({ busy, crates }) => !busy && crates.some(({ scope }) => scope === 'workspace'));

  // Each pair of types is asked once, so that no answer comes from a cache.
  const pairs = TYPES.flatMap((found) =>
    TYPES.filter((type) => type !== found).map((expected) => ({ found, expected })),
  );
  const lines = ['use std::{path::{Path, PathBuf}, time::Duration};'];
  const places: { kind: string; line: number; message?: string }[] = [];
  for (let at = 0; lines.length < LINES; at++) {
    const { found, expected } = pairs[at % pairs.length];
    const isHole = at % 2 === 1;
    lines.push(
      `/// Step ${at}.`,
      `fn step_${at}(value: ${found}, names: &[String], limit: u64) -> std::io::Result<()> {`,
    );
    lines.push(
      '    for (index, name) in names.iter().enumerate() {',
      '        println!("{index}: {}", name.trim());',
      '    }',
    );
    if (at < pairs.length) {
      places.push({ kind: 'Nothing to fix', line: lines.length - 2 });
      const message = isHole ? undefined : `expected ${expected}, found ${found}`;
      places.push({ kind: isHole ? 'A hole, with three variables' : 'A mismatch', line: lines.length + 1, message });
    }
    lines.push(`    let result: ${expected} =`, isHole ? 'todo!();' : 'value;', '    Ok(())', '}', '');
  }
  const uri = pathToFileURL(join(folder, 'src', 'long.rs')).href;
  const { connection } = server;
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'rust', version: 0, text: lines.join('\n') },
  });

  await sleep(PAUSE_MILLIS);

  const timings = new Map<string, { times: number[]; answered: number }>();
  for (const [version, { kind, line, message }] of places.entries()) {
    const end = { line: lines.length - 1, character: 0 };
    const contentChanges = [{ range: { start: end, end }, text: ' ' }];
    await connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: version + 1 },
      contentChanges,
    });
    const range = { start: { line, character: 0 }, end: { line, character: 'value'.length } };
    const diagnostics = message ? [{ range, source: 'rust-analyzer', message }] : [];
    const began = performance.now();
    const actions = await connection.sendRequest<CodeAction[]>('textDocument/codeAction', {
      textDocument: { uri },
      range,
      context: { diagnostics },
    });
    const figures = timings.get(kind) ?? { times: [], answered: 0 };
    figures.times.push(performance.now() - began);
    figures.answered += Number(actions.length > 0);
    timings.set(kind, figures);
  }
  await server.stop();
  const rows = [...timings].map(([kind, { times, answered }]) => {
    const p95 = percentile(times, 0.95);
    return [
      kind,
      String(times.length),
      String(answered),
      millis(percentile(times, 0.5)),
      millis(p95),
      millis(Math.max(...times)),
      verdict(p95, TARGET_MILLIS),
    ];
  });
  const headings = ['At', 'Requests', 'With a fix', 'Median', 'p95', 'Slowest', `Within ${TARGET_MILLIS} ms`];
  printTable(`Code actions in a file of ${LINES} lines`, headings, rows);
}
