// Converts diagnostics to reports, and fixes to code actions.
import { stripVTControlCharacters } from 'node:util';
import { type CodeAction, CodeActionKind, type Diagnostic, type Range } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Engine } from '../engine';
import { CONVERT_COMMAND, type ConvertArguments, type TextRange } from '../protocol';
import { joined } from '../source/edit';
import { findFixes, type Fix } from '../source/fixes';
import { type Problem, queryOf } from '../source/problem';
import type { Report } from '../source/reports';

const MAX_ACTIONS = 3;
/** A fix that is less likely than this, or than this share of the best one, is left to the palette. */
const LEAST_CHANCE = 0.02;
const LEAST_SHARE_OF_BEST = 0.1;
/** What the source says can make a fix several times likelier than the search thought. */
const LEAST_CONFIDENCE = LEAST_CHANCE / 8;
/** A longer value is shown as `…` in a title, which is about what is added to it. */
const MAX_VALUE_LENGTH = 32;
const ERROR = 1;

export function toOffsets(document: TextDocument, { start, end }: Range): TextRange {
  return { start: document.offsetAt(start), end: document.offsetAt(end) };
}

/** Undefined unless it is an error from rustc or rust-analyzer. */
export function toReport(document: TextDocument, diagnostic: Diagnostic): Report | undefined {
  const { range, severity = ERROR, source, message, relatedInformation = [] } = diagnostic;
  if (severity !== ERROR || typeof message !== 'string') return undefined;
  if (source !== 'rustc' && source !== 'rust-analyzer') return undefined;
  const { rendered } = (diagnostic.data ?? {}) as { rendered?: unknown };
  // Editors spell a file's address differently, so a note in another file is known by its name alone.
  const fileName = (uri: string): string => uri.slice(uri.lastIndexOf('/'));
  return {
    ...toOffsets(document, range),
    source,
    message,
    related: relatedInformation
      .filter(({ location }) => fileName(location.uri) === fileName(document.uri))
      .map((note) => ({ ...toOffsets(document, note.location.range), message: note.message })),
    rendered: typeof rendered === 'string' ? stripVTControlCharacters(rendered) : undefined,
  };
}

/** More than are shown, since some may be offered by other tools already. */
export function fixesForActions(problem: Problem, engine: Engine): Fix[] {
  return findFixes({ ...problem, leastConfidence: LEAST_CONFIDENCE }, engine, 2 * MAX_ACTIONS, leastChanceBeside);
}

function leastChanceBeside(fixes: Fix[]): number {
  return Math.max(LEAST_CHANCE, LEAST_SHARE_OF_BEST * (fixes.at(0)?.chance ?? 0));
}

export interface ActionOptions {
  document: TextDocument;
  diagnostics: Diagnostic[];
  /** The editor can refuse an edit that was made for an older text. */
  hasVersionedEdits: boolean;
  hasPalette: boolean;
}

export function toActions(problem: Problem, fixes: Fix[], options: ActionOptions): CodeAction[] {
  const { document, diagnostics, hasVersionedEdits, hasPalette } = options;
  const { uri, version } = document;
  const shown = fixes.filter(({ isOffered, returnsBorrow }) => !isOffered && !returnsBorrow).slice(0, MAX_ACTIONS);
  const actions = shown.map((fix): CodeAction => {
    const edits = [...fix.useLines, { start: fix.start, end: fix.end, text: joined(fix.parts) }].map((edit) => ({
      range: { start: document.positionAt(edit.start), end: document.positionAt(edit.end) },
      newText: edit.text,
    }));
    return {
      title: `Replace with \`${titleOf(problem, fix)}\``,
      kind: CodeActionKind.QuickFix,
      diagnostics,
      isPreferred: fix.isConfident,
      edit: hasVersionedEdits
        ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
        : { changes: { [uri]: edits } },
    };
  });
  // The palette would insert the answer itself, where an adapted problem needs only a part of it.
  if (!hasPalette || problem.adapt) return actions;
  const { start, end } = problem.site.node;
  const noun = problem.kind === 'hole' ? 'expressions' : 'conversions';
  const title = `More ${noun}…`;
  const args: ConvertArguments = [queryOf(problem), { uri, version, start, end }];
  const command = { title, command: CONVERT_COMMAND, arguments: args };
  return [...actions, { title, kind: CodeActionKind.QuickFix, diagnostics, command }];
}

function titleOf({ site }: Problem, { code }: Fix): string {
  const value = site.kind === 'value' ? site.node.text : '';
  const isLong = value.length > MAX_VALUE_LENGTH || value.includes('\n');
  return (isLong ? code.replace(value, '…') : code).replace(/\s+/g, ' ');
}
