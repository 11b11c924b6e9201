// Reads types out of the errors that rustc and rust-analyzer report.
import type { TextRange } from '../protocol';
import { hasBlank } from './type-query';

/** A diagnostic, in the form that rust-analyzer gives both its own and rustc's. */
export interface Report extends TextRange {
  source: 'rustc' | 'rust-analyzer';
  /** The heading, then the notes that point nowhere, then the label. */
  message: string;
  /** The labels and notes that point into the same file. A suggestion ends with the code to insert, in backticks. */
  related: (TextRange & { message: string })[];
  /** rustc's whole text, with the lines of code that it saw. */
  rendered?: string;
}

export interface Mismatch {
  found: string;
  expected: string;
}

export const INTEGER = '{integer}';
export const FLOAT = '{float}';

const UNNAMED_TYPES: Record<string, string | undefined> = {
  integer: INTEGER,
  'floating-point number': FLOAT,
  future: 'impl Future',
};

/** Editors often replace an error's code with a link, so the wording is all there is to go by. */
export function isMismatch({ source, message }: Report): boolean {
  return source === 'rustc' ? /(mismatched|incompatible) types$/m.test(message) : /^expected .+, found /.test(message);
}

/** The two types that a message names; null if it names no two different ones. */
export function readMismatch(message: string): Mismatch | null {
  // rustc may give both a label, ``expected `A`, found `B` ``, and a note on two lines that has fuller paths.
  const note = sidesOf(/^(?: *= note:)? *expected ([^`\n]*`.+`)\n *found ([^`\n]*`.+`)$/m.exec(message));
  const label = sidesOf(/(?:^|[-^] )expected (.+), found (.+)$/m.exec(message));
  // The note writes `_` for what both sides share.
  const prefersLabel = label && note?.every(hasBlank) && !label.some(hasBlank);
  const [expected, found] = (prefersLabel ? label : (note ?? label)) ?? ['_', '_'];
  return expected === found || expected === '_' || found === '_' ? null : { found, expected };
}

function sidesOf(match: RegExpExecArray | null): string[] | undefined {
  return match?.slice(1).map((side) => {
    const type = /`(.+)`/.exec(side)?.[1] ?? UNNAMED_TYPES[side] ?? side;
    // What is left of rustc's prose (`closure`, `a different ...`, `one with 3 elements`) is no type.
    const isProse = type === side && /^(?!dyn |impl |unsafe |extern )[a-z]+ |^(closure|array|tuple)$/.test(side);
    return isProse ? '_' : type === INTEGER || type === FLOAT ? type : cleanType(type);
  });
}

/** Without lifetimes, default arguments and what has no name. */
export function cleanType(type: string): string {
  return type
    .replaceAll(INTEGER, 'i32')
    .replaceAll(FLOAT, 'f64')
    .replace(/\{[^{}]*\}|…|\.\.\./g, '_')
    .replace(/(?:, (?:\w+::)*(?:Global|RandomState))+>/g, '>')
    .replace(/ \+ '\w+|<'\w+(?:, '\w+)*>|'\w+,? /g, '')
    .replace(/<\((dyn [^()]*)\)>/g, '<$1>')
    .trim();
}

/** All of a report's text, for a fact that may stand in any part of it. */
export function wholeText({ message, related, rendered = '' }: Report): string {
  return [message, ...related.map((note) => note.message), rendered].join('\n');
}

/** What a value would become under each of rustc's suggestions that only add code around it. */
export function suggestedCode({ related }: Report, value: TextRange & { text: string }): string[] {
  return related.flatMap(({ start, end, message }) => {
    const list = start === end && (start === value.start || start === value.end) ? /: (`.*`)$/.exec(message) : null;
    const pieces = (list?.[1].slice(1, -1).split('`, `') ?? []).map((piece) => piece.replace(`${value.text}: `, ''));
    if (pieces.length === 0 || /\/\*/.test(message)) return [];
    return start === value.start ? pieces[0] + value.text + pieces.slice(1).join('') : value.text + pieces.join('');
  });
}

/**
 * Whether rustc saw the line as it is now. Its errors stay until the next check ends, whatever has been typed since.
 * `saved` is the file as last saved, which is the next best evidence.
 */
export function isCurrent(report: Report, text: string, saved: string | undefined): boolean {
  if (report.source !== 'rustc') return true;
  const number = text.slice(0, report.start).split('\n').length;
  const lineOf = (source: string): string => (source.split('\n', number)[number - 1] ?? '').replace(/\s/g, '');
  const shown = new RegExp(`^ *${number} \\|[ |/]*(.*)`, 'm').exec(report.rendered ?? '')?.[1].replace(/\s/g, '');
  if (shown === undefined) return saved === undefined || lineOf(saved) === lineOf(text);
  const line = lineOf(text).replace(/^[|/]*/, '');
  // rustc cuts a long line short.
  return line === shown || (/\.\.\.|…/.test(shown) && shown.split(/\.\.\.|…/).every((piece) => line.includes(piece)));
}
