import type { IndexProblem } from '../protocol';

/** A failure that was foreseen, with a message fit to show as it is. */
export class ProblemError extends Error {
  constructor(readonly problem: IndexProblem) {
    super(problem.message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The problem that an error carries, or else one made of its message. */
export function problemOf(error: unknown, code: string, lead: string): IndexProblem {
  return error instanceof ProblemError ? error.problem : { code, message: `${lead}: ${messageOf(error)}` };
}

export function describeProblem({ message, remedy }: IndexProblem): string {
  return remedy ? `${message.replace(/\.?$/, '.')} Run: ${remedy}` : message;
}

const LONGEST_SUMMARY = 500;

/** The first error in what cargo, rustc or rustdoc printed, on one line, with its place or its causes. */
export function summarizeErrors(output: string): string {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== '');
  const start = lines.findIndex((line) => /^error\b/.test(line));
  if (start < 0) return lines.slice(-3).join(' ').trim().slice(0, LONGEST_SUMMARY);

  const parts = [lines[start].replace(/^error(\[\w+\])?: /, '')];
  for (let at = start + 1; at < lines.length && !/^(error|warning|Stack backtrace)\b/.test(lines[at]); at++) {
    const place = /^\s*--> (.*)/.exec(lines[at]);
    if (place) parts.push(`${parts.pop()} (${place[1]})`);
    else if (lines[at - 1] === 'Caused by:') parts.push(lines[at].trim());
  }
  return parts.join(': ').slice(0, LONGEST_SUMMARY);
}
