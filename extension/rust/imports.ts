import type { RustSource, TokenSpan } from './source';

export interface Import {
  /** `std::io::Result`, or `std::fmt::*`. */
  path: string;
  /** What it is called in the file: its last segment, its alias, `_` or `*`. */
  name: string;
}

export interface UseStatement extends TokenSpan {
  /** The brace of the module or block that it is in; -1 at the top level. */
  block: number;
  imports: Import[];
}

/** Deeper than any `use` that a person writes. */
const MAX_GROUP_DEPTH = 16;

/** The `use` statements that apply at a token, those of the innermost block first. */
export function useStatementsAt(source: RustSource, index: number): UseStatement[] {
  const statements = allUseStatements(source);
  const visible: UseStatement[] = [];
  for (const block of [...source.ancestors(index), -1]) {
    const own = statements.filter((statement) => statement.block === block);
    visible.push(...own);
    const inherits = own.some(({ imports }) => imports.some(({ path }) => path === 'super::*'));
    if (isModule(source, block) && !inherits) break;
  }
  return visible;
}

export function importsAt(source: RustSource, index: number): Import[] {
  return useStatementsAt(source, index).flatMap((statement) => statement.imports);
}

/** The brace of the inline module around a token; -1 for the file's own module. */
export function moduleAt(source: RustSource, index: number): number {
  return source.ancestors(index).find((block) => isModule(source, block)) ?? -1;
}

function isModule(source: RustSource, block: number): boolean {
  return source.at(block - 2) === 'mod';
}

function allUseStatements(source: RustSource): UseStatement[] {
  const statements: UseStatement[] = [];
  for (let from = 0; from < source.tokens.length; from++) {
    if (source.at(from) !== 'use') continue;
    const imports: Import[] = [];
    const end = readTree(source, from + 1, [], imports, 0);
    if (source.at(end) === ';') statements.push({ from, to: end + 1, block: source.parent(from), imports });
  }
  return statements;
}

/** Reads `a::b::{c, d as e}` into `imports`, and returns the token after it. */
function readTree(source: RustSource, start: number, prefix: string[], imports: Import[], depth: number): number {
  const segments = [...prefix];
  let at = source.at(start) === '::' ? start + 1 : start;
  for (; source.at(at + 1) === '::'; at += 2) segments.push(source.at(at));

  if (source.at(at) === '{') {
    const end = source.skip(at);
    const members = depth < MAX_GROUP_DEPTH ? source.split({ from: at + 1, to: end - 1 }) : [];
    for (const { from } of members) readTree(source, from, segments, imports, depth + 1);
    return end;
  }
  if (source.at(at) !== 'self' || segments.length === 0) segments.push(source.at(at));
  const isRenamed = source.at(at + 1) === 'as';
  imports.push({ path: segments.join('::'), name: isRenamed ? source.at(at + 2) : segments[segments.length - 1] });
  return at + (isRenamed ? 3 : 1);
}
