// Breaks published crates, takes each tool's first edit, and counts how many compile and how many restore the original.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { CodeAction, Diagnostic, TextDocumentEdit, TextEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type HoversParams, Method, type OffsetEdit, type SuggestedPlace, type TextRange } from '../../server/protocol';
import { useLines } from '../../server/source/add-imports';
import { isMismatch } from '../../server/source/reports';
import { type FileReport, type RawMessage, readErrors } from '../../server/source/rustc-errors';
import { loadParser, SourceFile } from '../../server/source/syntax';
import { AnalyzerSession } from './analyzer-session';
import { corpusFolder, emptied, filesIn, packageOf } from './corpus';
import { isSameCode, type MutationKind, mutationsOf } from './mutations';
import { percent, printTable, progress } from './report';
import { cacheOf, DIST_FOLDER } from './searcher';
import { ServerSession } from './server-session';

/** One broken place. The range is in the broken text. */
interface Case extends TextRange {
  file: string;
  original: string;
}

/** A tool's first edit for a case. */
interface Answer {
  edits: OffsetEdit[];
  isConfident?: boolean;
}

type Answers = Map<Case, Answer>;
type Outcome = { compiles: boolean; restores: boolean; isConfident: boolean } | undefined;

export interface FixOptions {
  seed: number;
  misses?: boolean;
}

export async function measureFixes(corpora: string[], options: FixOptions): Promise<void> {
  await loadParser(DIST_FOLDER);
  for (const kind of ['mismatch', 'hole'] as const) {
    const outcomes = new Map<string, Outcome[]>();
    for (const corpus of corpora) {
      progress(`Breaking ${corpus}: ${kind}`);
      const crate = new BrokenCrate(corpus, kind, options.seed);
      for (const [tool, answers] of await askTools(crate, kind)) {
        const judged = crate.judge(answers, options.misses ? tool : undefined);
        outcomes.set(tool, [...(outcomes.get(tool) ?? []), ...judged]);
      }
    }
    const rows = [...outcomes].flatMap(([tool, all]) => {
      const row = (name: string, offered: Outcome[]): string[] => {
        const count = (key: 'compiles' | 'restores'): number => offered.filter((outcome) => outcome?.[key]).length;
        const shown = (part: number): string => `${part} (${percent(part / offered.length)})`;
        return [name, String(all.length), String(offered.length), shown(count('compiles')), shown(count('restores'))];
      };
      const confident = all.filter((outcome) => outcome?.isConfident);
      return [
        row(tool, all.filter(Boolean)),
        ...(confident.length > 0 ? [row(`${tool}, preferred only`, confident)] : []),
      ];
    });
    const title = kind === 'hole' ? 'An expression replaced with `todo!()`' : 'A conversion removed';
    printTable(
      `${title}, in ${corpora.join(', ')}`,
      ['First edit of', 'Places', 'Offered', 'Compile', 'Restore'],
      rows,
    );
  }
}

class BrokenCrate {
  readonly folder: string;
  texts = new Map<string, string>();
  cases: Case[] = [];
  errors: FileReport[] = [];
  private messages: RawMessage[] = [];

  constructor(corpus: string, kind: MutationKind, seed: number) {
    this.folder = emptied(join(corpusFolder(corpus), 'broken'));
    cpSync(packageOf(corpus), this.folder, { recursive: true });
    const paths = filesIn(join(this.folder, 'src')).filter((path) => path.endsWith('.rs'));
    const files = paths.map((path) => new SourceFile(readFileSync(path, 'utf8'), path));
    let draws = seed;
    let mutations = files.flatMap((file) =>
      mutationsOf(file, kind, (count) => (draws = (draws * 48271) % 2147483647) % count),
    );
    const breakWith = (text?: string): void => {
      this.cases = [];
      for (const { path, text: source } of files) {
        const edits = mutations
          .filter(({ node }) => node.file.path === path)
          .map(({ node, replacement }) => ({
            start: node.start,
            end: node.end,
            text: text ?? replacement,
            original: node.text,
          }));
        this.texts.set(path!, applyEdits(source, edits));
        this.cases.push(...edits.map((edit) => ({ ...movedBy(edits, edit), file: path!, original: edit.original })));
      }
      ({ errors: this.errors, messages: this.messages } = this.check(this.texts));
    };
    // Kept are the places where the type is fixed and another one is an error: not those under a false `cfg`, nor generic ones.
    breakWith(kind === 'hole' ? '[(); 0]' : undefined);
    const isKept = this.cases.map((each) => this.errorsAt(each).some(isMismatch));
    mutations = mutations.filter((_, at) => isKept[at]);
    breakWith();
  }

  errorsAt({ file, start, end }: Case): FileReport[] {
    return this.errors.filter((error) => error.file === file && error.start === start && error.end === end);
  }

  /** rustc's first suggestion that edits only this place. */
  helpAt(each: Case): OffsetEdit[] | undefined {
    const [error] = this.errorsAt(each);
    const bytes = Buffer.from(this.texts.get(each.file)!);
    const offset = (byte: number): number => bytes.toString('utf8', 0, byte).length;
    const helps = this.messages.find(({ rendered }) => rendered === error?.rendered)?.children ?? [];
    return helps
      .map(({ spans }) =>
        spans.flatMap(({ byte_start, byte_end, suggested_replacement: text }) =>
          text === null ? [] : { start: offset(byte_start), end: offset(byte_end), text },
        ),
      )
      .find((edits) => edits.length > 0 && edits.every(({ start, end }) => each.start <= start && end <= each.end));
  }

  document(file: string): TextDocument {
    return TextDocument.create(pathToFileURL(file).href, 'rust', 1, this.texts.get(file)!);
  }

  /** Applies all the answers, with the original code where there is none, and blames each error on its function. */
  judge(answers: Answers, toolToList: string | undefined): Outcome[] {
    const editsOf = (each: Case): OffsetEdit[] => answers.get(each)?.edits ?? [{ ...each, text: each.original }];
    const editsIn = (file: string): OffsetEdit[] => {
      const all = this.cases.filter((each) => each.file === file).flatMap(editsOf);
      return [...new Map(all.map((edit) => [`${edit.start} ${edit.text}`, edit])).values()];
    };
    const mended = new Map([...this.texts].map(([file, text]) => [file, applyEdits(text, editsIn(file))]));
    const { errors } = this.check(mended);
    const trees = new Map([...this.texts].map(([file, text]) => [file, new SourceFile(text)]));
    const outcomes = this.cases.map((each): Outcome => {
      const answer = answers.get(each);
      if (!answer) return undefined;
      const item = movedBy(editsIn(each.file), trees.get(each.file)!.nodeAt(each).closest('function_item')!);
      const compiles = !errors.some(({ file, start }) => file === each.file && item.start <= start && start < item.end);
      const within = answer.edits.filter(({ start, end }) => each.start <= start && end <= each.end);
      const relative = within.map((edit) => ({ ...edit, start: edit.start - each.start, end: edit.end - each.start }));
      const code = applyEdits(this.texts.get(each.file)!.slice(each.start, each.end), relative);
      const restores = compiles && isSameCode(code, each.original);
      if (toolToList && !restores)
        console.error(
          `${toolToList}\t${compiles ? 'differs' : 'FAILS'}${answer.isConfident ? ', preferred' : ''}\t${each.original}\t${code}`.replace(
            /\s*\n\s*/g,
            '',
          ),
        );
      return { compiles, restores, isConfident: answer.isConfident ?? false };
    });
    for (const [file, text] of this.texts) writeFileSync(file, text);
    return outcomes;
  }

  private check(texts: Map<string, string>): { errors: FileReport[]; messages: RawMessage[] } {
    for (const [file, text] of texts) writeFileSync(file, text);
    const args = ['check', '--lib', '--message-format=json', '--target-dir', join(this.folder, '..', 'check')];
    const env = { ...process.env, RUSTFLAGS: '--cap-lints=allow' };
    const { stdout, stderr, status } = spawnSync('cargo', args, {
      cwd: this.folder,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const messages = stdout
      .split('\n')
      .flatMap((line) => (line.startsWith('{') ? (JSON.parse(line).message ?? []) : []));
    const errors = readErrors(messages, texts, (name) => resolve(this.folder, name));
    if (status !== 0 && errors.length === 0) throw new Error(stderr);
    return { errors, messages };
  }
}

async function askTools(crate: BrokenCrate, kind: MutationKind): Promise<Map<string, Answers>> {
  const cache = cacheOf('fixes');
  const tools = new Map<string, Answers>([['`suggest`', askSuggest(crate, cache)]]);
  const analyzer = await AnalyzerSession.start(crate.folder);
  const server = new ServerSession(cache);
  server.connection.onRequest(Method.hovers, ({ uri, offsets }: HoversParams) => {
    const document = [...crate.texts.keys()].map((file) => crate.document(file)).find((each) => each.uri === uri)!;
    return Promise.all(offsets.map((offset) => analyzer.hover(uri, document.positionAt(offset))));
  });
  await server.initialize(crate.folder, { palette: true });
  await server.until(({ busy, crates }) => !busy && crates.some(({ scope }) => scope === 'workspace'));

  const [ours, theirs, rustc] = [new Map(), new Map(), new Map()] as Answers[];
  for (const file of new Set(crate.cases.map((each) => each.file))) {
    const document = crate.document(file);
    for (const { connection } of [server, analyzer]) {
      const textDocument = { uri: document.uri, languageId: 'rust', version: 1, text: document.getText() };
      await connection.sendNotification('textDocument/didOpen', { textDocument });
    }
  }
  for (const each of crate.cases) {
    const document = crate.document(each.file);
    const range = { start: document.positionAt(each.start), end: document.positionAt(each.end) };
    const errors = crate.errorsAt(each);
    // Without rustc's suggestions, which would hide the same fixes of ours.
    const diagnostics = errors.map(({ message, rendered }): Diagnostic => ({
      range,
      source: 'rustc',
      message,
      data: { rendered },
    }));
    const params = { textDocument: { uri: document.uri }, range, context: { diagnostics } };
    const record = (answers: Answers, actions: CodeAction[] | null): void => {
      const action = actions?.find(({ edit }) => edit);
      const changes =
        (action?.edit?.documentChanges as TextDocumentEdit[] | undefined)?.[0].edits ??
        action?.edit?.changes?.[document.uri];
      const edits = (changes as TextEdit[] | undefined)?.map(({ range, newText }) => ({
        start: document.offsetAt(range.start),
        end: document.offsetAt(range.end),
        text: newText,
      }));
      if (edits) answers.set(each, { edits, isConfident: answers === ours && action?.isPreferred });
    };
    record(ours, await server.connection.sendRequest('textDocument/codeAction', params));
    record(theirs, await analyzer.fixes(document.uri, range, kind));
    const help = crate.helpAt(each);
    if (help) rustc.set(each, { edits: help });
  }
  await Promise.all([server.stop(), analyzer.stop()]);
  tools.set('Our quick fix', ours);
  if (kind === 'mismatch') tools.set("rustc's help", rustc);
  return tools.set(kind === 'hole' ? "rust-analyzer's term search" : "rust-analyzer's quick fix", theirs);
}

function askSuggest(crate: BrokenCrate, cache: string): Answers {
  const args = [join(DIST_FOLDER, 'cli.js'), 'suggest', '--json', '--project', crate.folder];
  const env = { ...process.env, RUST_TYPE_SEARCH_CACHE: cache };
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0 && status !== 1) throw new Error(stderr);
  const answers: Answers = new Map();
  for (const line of stdout.split('\n').filter(Boolean)) {
    const { location, replaces, suggestions } = JSON.parse(line) as SuggestedPlace;
    const start = crate.document(location.file).offsetAt({ line: location.line - 1, character: location.column - 1 });
    const each = crate.cases.find((one) => one.file === location.file && one.start === start);
    if (!each || suggestions.length === 0) continue;
    const [{ code, imports, confident }] = suggestions;
    const place = new SourceFile(crate.texts.get(each.file)!).nodeAt(each);
    answers.set(each, {
      edits: [...useLines(imports, place), { start, end: start + replaces.length, text: code }],
      isConfident: confident,
    });
  }
  return answers;
}

function applyEdits(text: string, edits: OffsetEdit[]): string {
  return edits
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((whole, edit) => whole.slice(0, edit.start) + edit.text + whole.slice(edit.end), text);
}

function movedBy(edits: OffsetEdit[], { start, end }: TextRange): TextRange {
  const growth = (some: OffsetEdit[]): number =>
    some.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return {
    start: start + growth(edits.filter((edit) => edit.end <= start)),
    end: end + growth(edits.filter((edit) => edit.start < end)),
  };
}
