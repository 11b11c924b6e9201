// Works out the snippet and the `use` lines for a call, as plain text.
import type { Insertion, Placeholder } from '../../server/protocol';
import { isCompound } from '../rust/expression';
import { moduleAt, useStatementsAt, type UseStatement } from '../rust/imports';
import { lex } from '../../common/lexer';
import type { RustSource } from '../rust/source';

export interface InsertionSite {
  source: RustSource;
  offset: number;
  /** The expression to wrap; empty if there is none. */
  selected: string;
  /** What the file's module is called: `crate` for a crate's root. */
  moduleName: string;
}

export interface InsertionPlan {
  snippet: string;
  /** In the order of the text. */
  useLines: { offset: number; text: string }[];
}

/** The prelude's names that other items share: importing one of those would change what the file means. */
const PRELUDE = ['Result', 'Option', 'Box', 'Vec', 'String', 'Iterator', 'From', 'Into', 'Default', 'Clone', 'drop'];
const DEFINING = ['fn', 'struct', 'enum', 'union', 'trait', 'type', 'const', 'static', 'mod'];

export function planInsertion(insertion: Insertion, site: InsertionSite): InsertionPlan {
  const { source } = site;
  const place = source.tokenFrom(site.offset);
  const block = moduleAt(source, place);
  const statements = useStatementsAt(source, place);
  const present = statements.flatMap(({ imports }) => imports);
  const defined = source.tokens
    .filter((_, index) => source.parent(index) === block && DEFINING.includes(source.at(index - 1)))
    .map(({ text }) => text);
  const taken = new Set([...PRELUDE, ...defined, ...present.map(({ name }) => name)]);
  const moduleName = block < 0 ? site.moduleName : source.at(block - 1);

  let { parts } = insertion;
  const missing: string[] = [];
  for (const path of new Set(insertion.imports)) {
    const segments = path.split('::');
    const name = segments[segments.length - 1];
    const qualified = parts.map((part) => (typeof part === 'string' ? qualify(part, name, path) : part));
    const isNamed = qualified.some((part, index) => part !== parts[index]);
    const isImported = present.some((had) => had.path === path && (had.name === name || !isNamed));
    const isLocal = defined.includes(name) && segments[0] === 'crate' && segments.at(-2) === moduleName;
    const isInGlob = !taken.has(name) && present.some((had) => had.path === [...segments.slice(0, -1), '*'].join('::'));
    if (isImported || isLocal || isInGlob) continue;

    if (!taken.has(name)) missing.push(path);
    else if (isNamed) parts = qualified;
    else missing.push(`${path} as _`);
    taken.add(name);
  }
  const own = statements.filter((statement) => statement.block === block);
  return { snippet: toSnippet(parts, site.selected), useLines: placeUseLines(source, block, own, missing.sort()) };
}

/** Writes `path` for each `name` that starts a path. */
function qualify(code: string, name: string, path: string): string {
  return lex(code).reduceRight(
    (text, token, index, tokens) =>
      token.text === name && !['::', '.'].includes(tokens[index - 1]?.text)
        ? text.slice(0, token.start) + path + text.slice(token.end)
        : text,
    code,
  );
}

function toSnippet(parts: Insertion['parts'], selected: string): string {
  const gaps = parts.filter((part) => typeof part !== 'string');
  const wrapped = selected ? (gaps.find((gap) => gap.input === 0) ?? gaps[0]) : undefined;
  const escape = (text: string): string => text.replace(/[$}\\]/g, '\\$&');
  let stop = 0;
  const fill = (gap: Placeholder): string => {
    if (gap !== wrapped) return `\${${++stop}:${escape(gap.name)}}`;
    return escape(gap.tight && isCompound(selected) ? `(${selected})` : selected);
  };
  const code = parts.map((part) => (typeof part === 'string' ? escape(part) : fill(part))).join('');
  // With no gap to take it, the selection stays in front of the code.
  return `${selected && !wrapped ? `${escape(selected)} ` : ''}${code}$0`;
}

function placeUseLines(
  source: RustSource,
  block: number,
  statements: UseStatement[],
  paths: string[],
): InsertionPlan['useLines'] {
  if (paths.length === 0) return [];
  const { text, tokens } = source;
  if (statements.length === 0) return [startUseLines(source, block, paths)];

  return paths
    .map((path) => {
      const pathOf = (statement: UseStatement): string => statement.imports[0]?.path ?? '';
      const related = statements.filter((statement) => pathOf(statement).split('::')[0] === path.split('::')[0]);
      const group = related.length > 0 ? related : statements;
      const previous = group.findLast((statement) => pathOf(statement) < path);
      const { start } = tokens[(previous ?? group[0]).from];
      const indent = indentAt(text, start);
      // An attribute or `pub` belongs to the statement after it, so no line may come between them.
      if (!previous && source.statementStart(group[0].from) === group[0].from) {
        return { offset: start, text: `use ${path};\n${indent}` };
      }
      return { offset: endOfLine(text, tokens[(previous ?? group[0]).to - 1].end), text: `\n${indent}use ${path};` };
    })
    .sort((a, b) => a.offset - b.offset);
}

/** A module's first `use` lines follow its inner attributes and docs, and its file's opening comment. */
function startUseLines(source: RustSource, block: number, paths: string[]): InsertionPlan['useLines'][number] {
  const { text, tokens } = source;
  let first = block + 1;
  while (source.at(first) === '#' && source.at(first + 1) === '!') first = source.skip(first + 2);
  const gapStart = tokens[first - 1]?.end ?? 0;
  const gap = text.slice(gapStart, tokens[first]?.start);
  const lastOfHeader = lex(gap).findLast(
    (comment) =>
      /^\/[/*]!/.test(comment.text) ||
      (!/^\/(\/\/|\*\*)/.test(comment.text) && /^\s*\n\s*\n/.test(gap.slice(comment.end))),
  );
  const offset = lastOfHeader ? gapStart + lastOfHeader.end : gapStart;
  const indent = block < 0 ? '' : indentAt(text, tokens[first]?.start ?? offset);
  const lines = paths.map((path) => `${indent}use ${path};`).join('\n');
  if (offset === 0) return { offset, text: `${lines}\n\n` };
  const isSetOff = /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(offset));
  return { offset, text: `${offset === tokens[block]?.end ? '\n' : '\n\n'}${lines}${isSetOff ? '' : '\n'}` };
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset))?.[0] ?? '';
}

/** Past a trailing line comment, but never past code. */
function endOfLine(text: string, offset: number): number {
  return offset + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(offset))?.[0].length ?? 0);
}
