// The requests that are about the text of an open file: code actions, insertion, and what a name stands for.
import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type Diagnostic,
  ErrorCodes,
  type InitializeParams,
  ResponseError,
} from 'vscode-languageserver/node';
import type { Engine } from '../engine';
import {
  type Configuration,
  type FindNameParams,
  type HoverFacts,
  type HoversParams,
  type InsertAnswer,
  type InsertParams,
  Method,
  type Place,
  type SearchContext,
  type SearchParams,
  type Subject,
  type SubjectParams,
} from '../protocol';
import { readSignatureQuery, typeFromHover } from '../source/analyzer-text';
import { searchFor } from '../source/candidates';
import { findName } from '../source/find-name';
import { holeProblem, holesIn, holeType, type InferredTypes, mayHaveHole, usableVariables } from '../source/holes';
import { inputOfValue, insertResult, NO_SITE } from '../source/insert';
import { findMismatches } from '../source/mismatches';
import { type Problem, queryOf } from '../source/problem';
import { isCurrent, type Report } from '../source/reports';
import { contextAt, factsOfValue, type Site, siteAt } from '../source/site';
import { subjectAt } from '../source/subject';
import { loadParser, MAX_SOURCE_LENGTH } from '../source/syntax';
import { asInput } from '../source/type-query';
import { typeOfVariable } from '../source/written-types';
import { fixesForActions, toActions, toOffsets, toReport } from './code-actions';
import { Documents, type OpenFile, savedText } from './documents';

/** Runs `answer` once the index can be searched, unless the request has been cancelled by then. */
export type WithEngine = <T>(token: CancellationToken, answer: (engine: Engine) => T) => Promise<T>;

/** How long rust-analyzer may take over a hover. While it loads a project, it takes minutes. */
const PATIENCE_MILLIS = { unasked: 300, asked: 3000 };
/** A selection of many lines may hold many errors, and each costs a search. */
const MAX_PROBLEMS = 3;

export class SourceRequests {
  readonly documents: Documents;
  /** The problems that were last offered. The palette's search and insertion for one of them continue from it. */
  private offered: Problem[] = [];
  private readonly hasPalette: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly client: InitializeParams,
    private readonly distFolder: string,
    private readonly withEngine: WithEngine,
  ) {
    this.documents = new Documents(distFolder);
    this.hasPalette = (client.initializationOptions as Configuration | null | undefined)?.palette === true;
  }

  listen(): void {
    const { connection, documents } = this;
    connection.onDidChangeTextDocument((change) => documents.changed(change));
    connection.onDidCloseTextDocument(({ textDocument }) => documents.closed(textDocument.uri));
    connection.onCodeAction((params, token) => this.codeActions(params, token));
    connection.onRequest(Method.insert, (params: InsertParams, token: CancellationToken) => this.insert(params, token));
    connection.onRequest(Method.subject, (params: SubjectParams, token: CancellationToken) =>
      this.subject(params, token),
    );
    connection.onRequest(Method.findName, async (params: FindNameParams | undefined) => {
      if (typeof params?.text !== 'string' || !params.item?.name || !params.indexed)
        throw new ResponseError(ErrorCodes.InvalidParams, '"item", "indexed" and "text" are required.');
      await loadParser(this.distFolder);
      return params.text.length > MAX_SOURCE_LENGTH ? params.indexed : findName(params);
    });
  }

  /** Adds what the file says at `context.place`: its imports, the function's return type, what the value allows. */
  async withSource<Params extends { query: string; context?: SearchContext }>(params: Params): Promise<Params> {
    const place = params.context?.place;
    const open = place && (await this.documents.parsed(place.uri));
    if (!place || !open) return params;
    const site = siteAt(open.file, place);
    const problem = site && this.problemAt(site, params.query);
    if (problem) return { ...params, ...searchFor(problem) };

    // Someone who is only looking around wants to see async functions too.
    const context = { ...params.context, ...contextAt(site?.node ?? open.file.nodeAt(place)), async: undefined };
    if (site?.kind !== 'value') return { ...params, context };
    const before = Array.from({ length: inputOfValue(site, params.query, new Map()) }, () => ({}));
    // The user may be after a method that changes the value, and can make it `mut`.
    const { name, keep } = factsOfValue(site.node);
    const inputs: SearchParams['inputs'] = [
      ...before,
      { name, keep: site.start === place.start && site.end === place.end && keep },
    ];
    return { inputs, ...params, context };
  }

  private async codeActions(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[]> {
    const { textDocument, range, context } = params;
    const live = this.documents.live(textDocument.uri);
    if (!live || context.only?.every((kind) => kind !== 'quickfix' && kind !== '')) return [];
    const lines = { start: { line: range.start.line, character: 0 }, end: { line: range.end.line + 1, character: 0 } };
    // Editors ask at every move of the cursor.
    if (!context.diagnostics.some((each) => toReport(live, each)) && !mayHaveHole(live.getText(lines))) return [];
    const open = await this.documents.parsed(textDocument.uri);
    if (!open) return [];

    const { document, file } = open;
    const saved = context.diagnostics.some(({ source }) => source === 'rustc') ? savedText(file) : undefined;
    const origins = new Map<Report, Diagnostic>();
    for (const diagnostic of context.diagnostics) {
      const report = toReport(document, diagnostic);
      if (report && isCurrent(report, file.text, saved)) origins.set(report, diagnostic);
    }
    const reports = [...origins.keys()];
    const holes = holesIn(file, toOffsets(document, range)).slice(0, MAX_PROBLEMS);
    const hovers = await Promise.all(holes.map((site) => this.variableHovers(open, site, 'unasked')));

    return this.withEngine(token, (engine) => {
      const mismatches = findMismatches(file, reports, toOffsets(document, range));
      const filled = holes.flatMap(
        (site, at) => holeProblem(site, holeType(site, engine, reports), inferredTypes(hovers[at], engine)) ?? [],
      );
      const problems = [...mismatches, ...filled].slice(0, MAX_PROBLEMS);
      if (problems.length > 0) this.offered = problems;
      return problems.flatMap((problem) => {
        const own = mismatches.find((mismatch) => mismatch === problem)?.reports ?? [];
        return toActions(problem, fixesForActions(problem, engine), {
          document,
          diagnostics: own.flatMap((report) => origins.get(report) ?? []),
          hasVersionedEdits: this.client.capabilities.workspace?.workspaceEdit?.documentChanges === true,
          hasPalette: this.hasPalette,
        });
      });
    });
  }

  private async insert(params: InsertParams | undefined, token: CancellationToken): Promise<InsertAnswer> {
    if (
      typeof params?.query !== 'string' ||
      !Array.isArray(params.insertion?.parts) ||
      !Array.isArray(params.insertion.imports)
    )
      throw new ResponseError(ErrorCodes.InvalidParams, '"query" and "insertion" are required.');
    const { place, query, insertion } = params;
    const open = await this.fileAt(place);
    if (!open) return { refusal: 'Nothing was inserted. The file has just changed, or is too long to read.' };
    const site = siteAt(open.file, place);
    if (!site) return { refusal: NO_SITE };
    const problem = this.problemAt(site, query);
    const hovers = problem ? new Map<number, HoverFacts>() : await this.variableHovers(open, site, 'unasked');
    return this.withEngine(token, (engine) =>
      insertResult({ site, query, insertion, problem, inferred: inferredTypes(hovers, engine) }, engine),
    );
  }

  private async subject(params: SubjectParams | undefined, token: CancellationToken): Promise<Subject | null> {
    const open = await this.fileAt(params?.place);
    if (!params || !open) return null;
    const [hole] = params.ask ? holesIn(open.file, params.place) : [];
    if (hole) {
      const hovers = await this.variableHovers(open, hole, 'asked');
      const problem = await this.withEngine(token, (engine) =>
        holeProblem(hole, holeType(hole, engine, []), inferredTypes(hovers, engine)),
      );
      if (problem) this.offered = [problem];
      return { kind: 'hole', start: hole.node.start, end: hole.node.end, query: problem ? queryOf(problem) : null };
    }

    const subject = subjectAt(open.file, params.place);
    if (!subject || subject.query !== null || !params.ask) return subject;
    const hover = (await this.hovers(open, [subject.start], 'asked')).get(subject.start);
    if (!hover) return subject;
    if (subject.kind === 'function')
      return { ...subject, query: hover.markdown.map(readSignatureQuery).find(Boolean) ?? null };
    const type = await this.withEngine(token, (engine) => typeFromHover(hover, engine));
    return type ? { ...subject, query: type, input: asInput(type) } : subject;
  }

  private fileAt(place: Place | undefined): Promise<OpenFile | undefined> {
    if (typeof place?.uri !== 'string' || !Number.isInteger(place.start) || !(place.end >= place.start))
      throw new ResponseError(ErrorCodes.InvalidParams, '"place" must have a "uri", a "start" and an "end".');
    return this.documents.parsed(place.uri, place.version);
  }

  private problemAt({ node }: Site, query: string): Problem | undefined {
    return this.offered.find((problem) => problem.site.node === node && !problem.adapt && queryOf(problem) === query);
  }

  /** rust-analyzer's hovers for the variables in scope whose types are not written. */
  private variableHovers(
    open: OpenFile,
    site: Site,
    patience: keyof typeof PATIENCE_MILLIS,
  ): Promise<Map<number, HoverFacts>> {
    const untyped = usableVariables(site.node, site.start).filter((variable) => !typeOfVariable(variable));
    return this.hovers(
      open,
      untyped.map(({ node }) => node.start),
      patience,
    );
  }

  private async hovers(
    { document }: OpenFile,
    offsets: number[],
    patience: keyof typeof PATIENCE_MILLIS,
  ): Promise<Map<number, HoverFacts>> {
    if (!this.hasPalette || offsets.length === 0) return new Map();
    const params: HoversParams = { uri: document.uri, offsets, patience: PATIENCE_MILLIS[patience] };
    const facts = await this.connection.sendRequest<HoverFacts[]>(Method.hovers, params).catch(() => []);
    return new Map(facts.map((each, at) => [offsets[at], each]));
  }
}

function inferredTypes(hovers: Map<number, HoverFacts>, engine: Engine): InferredTypes {
  const types = new Map<number, string>();
  for (const [offset, hover] of hovers) {
    const type = typeFromHover(hover, engine);
    if (type) types.set(offset, type);
  }
  return types;
}
