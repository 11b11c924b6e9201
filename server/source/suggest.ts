// What to write at each type error and hole of a workspace, found with rustc alone and checked by it.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Engine } from '../engine';
import { toolEnvironment } from '../project/programs';
import { type MemberCall, ScratchCompiler } from '../project/scratch-compiler';
import type { SuggestedPlace } from '../protocol';
import { type Edit, joined, planEdit } from './edit';
import { findFixes, type Fix } from './fixes';
import { holeProblem, holesIn, holeType, mayHaveHole } from './holes';
import { findMismatches } from './mismatches';
import { type Problem, queryOf } from './problem';
import { type FileReport, placelessErrors, readErrors } from './rustc-errors';
import { loadParser, MAX_SOURCE_LENGTH, SourceFile } from './syntax';
import { Trial, type Verdict } from './trial';

export interface SuggestRequest {
  engine: Engine;
  members: MemberCall[];
  distFolder: string;
  /** Leaves out the places in other files. */
  onlyFile?: string;
  log: (message: string) => void;
}

export interface Suggestions {
  places: SuggestedPlace[];
  /** The errors that no place is about, each as `file:line:column: message`. */
  otherErrors: string[];
}

const MAX_SUGGESTIONS = 5;
/** Each costs a run of rustc. */
const MAX_CANDIDATES = 7;
/** Has any type, and unlike `todo!()` leaves the code after it reachable, where borrows are still checked. */
const ANY_VALUE = 'None.unwrap()';

/** In the order of the files and their text. Throws if there is nothing to check, or rustc cannot run. */
export async function suggest(request: SuggestRequest): Promise<Suggestions> {
  const { members, log } = request;
  if (members.length === 0) throw new Error('There is no Cargo project here that cargo can start to check.');
  await loadParser(request.distFolder);
  const env = toolEnvironment({ cargoPath: '', cargoEnv: {} });
  const supervision = { env, log, background: false, signal: new AbortController().signal };
  // A file that is in several targets is reported once.
  const places = new Map<string, SuggestedPlace>();
  const otherErrors = new Set<string>();
  for (const member of members) {
    const folder = await mkdtemp(join(tmpdir(), 'rust-type-search-'));
    try {
      const compiler = new ScratchCompiler(member, folder, supervision);
      log(`Checking ${compiler.rootFile}`);
      const found = await suggestFor(compiler, request);
      for (const place of found.places) places.set(JSON.stringify(place.location), place);
      for (const error of found.otherErrors) otherErrors.add(error);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
  const inOrder = ({ location: a }: SuggestedPlace, { location: b }: SuggestedPlace): number =>
    Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;
  return { places: [...places.values()].sort(inOrder), otherErrors: [...otherErrors] };
}

async function suggestFor(compiler: ScratchCompiler, { engine, onlyFile }: SuggestRequest): Promise<Suggestions> {
  const { files: paths, messages } = await compiler.checkOriginal();
  const texts = new Map<string, string>();
  for (const path of paths) texts.set(path, await readFile(path, 'utf8'));
  const errors = readErrors(messages, texts, (name) => compiler.realFile(name));
  const errorsIn = (path: string): FileReport[] => errors.filter(({ file }) => file === path);
  const files = [...texts]
    .filter(([path, text]) => (onlyFile ?? path) === path && (errorsIn(path).length > 0 || mayHaveHole(text)))
    .filter(([, text]) => text.length <= MAX_SOURCE_LENGTH)
    .map(([path, text]) => new SourceFile(text, path));

  const trial = new Trial(compiler, texts);
  const mismatches = files.flatMap((file) => findMismatches(file, errorsIn(file.path!)));
  const holes = withoutNested(
    files.flatMap((file) => holesIn(file, { start: 0, end: file.text.length })).map((site) => ({ site })),
  );
  const probed = holes.length > 0 ? await trial.probe(holes.map(({ site }) => site)) : [];
  const holeProblems = holes.flatMap(({ site }, at) => {
    const types = probed[at];
    return (types && holeProblem(site, holeType(site, engine, []) ?? types.expected, types.variables)) ?? [];
  });
  const problems = withoutNested([...mismatches, ...holeProblems]);

  const candidates = problems.map((problem) => findFixes(problem, engine, MAX_CANDIDATES));
  const verdicts = await judgeAll(trial, problems, candidates, errors);
  const places = problems.map((problem, at): SuggestedPlace => {
    const { start, end, node } = problem.site;
    const { file } = node;
    const passed = surviving(candidates[at], verdicts);
    return {
      kind: problem.kind,
      location: { file: file.path!, ...file.lineAndColumn(start) },
      replaces: file.text.slice(start, end),
      query: queryOf(problem),
      suggestions: passed.map((fix) => ({
        code: joined(fix.parts),
        imports: fix.imports,
        confident: fix.isConfident && verdicts.get(fix) === 'compiles',
        compiles: verdicts.get(fix) === 'compiles',
        error: errorOf(verdicts.get(fix)),
      })),
    };
  });

  const isCovered = (error: FileReport): boolean =>
    mismatches.some(({ reports }) => reports.includes(error)) ||
    problems.some(({ site }) => site.node.file.path === error.file && site.start === error.start);
  const otherErrors = errors
    .filter((error) => (onlyFile ?? error.file) === error.file && !isCovered(error))
    .map(({ file, start, message }) => {
      const lines = texts.get(file)!.slice(0, start).split('\n');
      return `${file}:${lines.length}:${lines[lines.length - 1].length + 1}: ${message.split('\n')[0]}`;
    });
  for (const file of files) file.release();
  return { places, otherErrors: [...placelessErrors(messages), ...otherErrors] };
}

/** Each run of rustc tries one candidate at every place. */
async function judgeAll(
  trial: Trial,
  problems: Problem[],
  candidates: Fix[][],
  errors: FileReport[],
): Promise<Map<Edit, Verdict>> {
  const verdicts = new Map<Edit, Verdict>();
  const run = async (chosen: (Fix | undefined)[]): Promise<void> => {
    const attempts = problems.flatMap(({ site }, at) => {
      const edit =
        chosen[at] ??
        surviving(candidates[at], verdicts).find((fix) => !errorOf(verdicts.get(fix))) ??
        planEdit(site, { parts: [ANY_VALUE], imports: [] }, () => undefined);
      return edit ? { site, edit } : [];
    });
    (await trial.judge(attempts, errors)).forEach((verdict, at) => {
      const { edit } = attempts[at];
      if (chosen.includes(edit as Fix)) verdicts.set(edit, verdict);
    });
  };

  for (;;) {
    const untried = candidates.map((fixes) => surviving(fixes, verdicts).find((fix) => !verdicts.has(fix)));
    if (!untried.some(Boolean)) break;
    await run(untried);
  }
  // A best candidate may have been tried beside one that failed in the same function.
  const undecided = candidates.map((fixes) =>
    surviving(fixes, verdicts)
      .slice(0, 1)
      .find((fix) => verdicts.get(fix) === 'unknown'),
  );
  if (undecided.some(Boolean) && [...verdicts.values()].some(errorOf)) await run(undecided);
  return verdicts;
}

/**
 * The fixes that rustc has not rejected. One that it rejects only for returning a borrow stays, with that error:
 * it is what the user is after, and no other expression would do without a change to the signature.
 */
function surviving(fixes: Fix[], verdicts: Map<Edit, Verdict>): Fix[] {
  return fixes
    .filter((fix) => {
      const error = errorOf(verdicts.get(fix));
      return error === undefined || /^cannot return .* (function parameter|local variable)/.test(error);
    })
    .slice(0, MAX_SUGGESTIONS);
}

function errorOf(verdict: Verdict | undefined): string | undefined {
  return typeof verdict === 'object' ? verdict.error : undefined;
}

/** Of two places of which one holds the other, the inner one: mending it often mends both. */
function withoutNested<Place extends Pick<Problem, 'site'>>(places: Place[]): Place[] {
  const holds = ({ site: outer }: Place, { site: inner }: Place): boolean =>
    outer !== inner && outer.node.file === inner.node.file && outer.node.covers(inner.node);
  return places.filter((outer) => !places.some((inner) => holds(outer, inner)));
}
