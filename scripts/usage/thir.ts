// Reads what `rustc -Zunpretty=thir-flat` prints: for each function, a numbered list of typed expressions.
// The wrapper has squeezed the indentation to one space.
import { readFileSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';

/** A stretch of a file that the crate's author wrote. */
export interface Span {
  source: string;
  from: number;
  to: number;
}

export class Expression {
  constructor(
    readonly body: Body,
    /** `Call`, `Borrow`, `VarRef` and so on. */
    readonly kind: string,
    /** The kind's fields, as printed. */
    readonly fields: string,
    private readonly printedType: string,
    private readonly printedSpan: string,
  ) {}

  get type(): string {
    return oneLine(this.printedType);
  }

  /** Undefined for code from a macro or from desugaring. */
  get span(): Span | undefined {
    return this.body.files.span(this.printedSpan);
  }

  /** The code as written, without parentheses around it; empty if nobody wrote it. */
  get code(): string {
    const { span } = this;
    return span ? withoutParentheses(span.source.slice(span.from, span.to)) : '';
  }

  /** The first line of a field's value. */
  field(name: string): string {
    const at = this.fields.indexOf(`\n ${name}: `);
    if (at < 0) return '';
    return this.fields.slice(at + name.length + 4, this.fields.indexOf('\n', at + 1)).replace(/,$/, '');
  }

  child(name: string): Expression {
    return this.body.expressions[Number(this.field(name).slice(1))];
  }

  /** Its operands, in order. A call's first is the function. */
  get children(): Expression[] {
    const found = this.fields.matchAll(/^ (?:\w+: )?e(\d+),$/gm);
    return Array.from(found, ([, at]) => this.body.expressions[Number(at)]);
  }

  /** For a `VarRef` or an `UpvarRef`, what tells its variable from the function's others. */
  get variable(): string | undefined {
    return VARIABLE.exec(this.fields)?.[1];
  }
}

export interface Body {
  /** The printed `DefId`. */
  id: string;
  files: SourceFiles;
  /** The last is the whole body. */
  expressions: Expression[];
  /** By block, the expression that it consists of, if it has no statements. */
  blockValues: (number | undefined)[];
  /** By variable, the expression that a plain `let` gives it. */
  initializers: Map<string, number>;
}

export interface CrateTree {
  /** By `DefId`. Those that a derive or a macro made are left out. */
  bodies: Map<string, Body>;
  /** The names at the crate's root. Its own types' paths start with one of these, and not with the crate's name. */
  rootNames: Set<string>;
}

const VARIABLE = /LocalVarId\(\n HirId\(.*\.(\d+)\),/;

export function readTree(output: Buffer): CrateTree {
  const firstLineEnd = output.indexOf('\n');
  const files = new SourceFiles(output.toString('utf8', 0, firstLineEnd));
  const tree: CrateTree = { bodies: new Map(), rootNames: new Set() };
  const written = new Set<string>();
  for (let start = firstLineEnd, end; start >= 0; start = end) {
    end = output.indexOf('\nDefId(', start + 1);
    const text = output.toString('latin1', start + 1, end < 0 ? output.length : end);
    const id = text.slice(0, text.indexOf(':\n'));
    tree.rootNames.add(/\]::(\w+)/.exec(id)?.[1] ?? '');
    const path = id.slice(id.indexOf('~'), -1);
    const outer = /^(.*)::\{closure#\d+\}$/.exec(path)?.[1];
    const body = readBody(id, text, files, outer !== undefined && !written.has(outer));
    if (!body) continue;
    tree.bodies.set(id, body);
    written.add(path);
  }
  return tree;
}

function readBody(id: string, text: string, files: SourceFiles, isInGeneratedCode: boolean): Body | undefined {
  const blocksAt = text.indexOf('\n blocks: [');
  const expressionsAt = text.indexOf('\n exprs: [\n', blocksAt);
  if (expressionsAt < 0) return undefined;
  const statementsAt = text.indexOf('\n stmts: [', expressionsAt);
  const blocks = text.slice(blocksAt, expressionsAt).split('\n Block {').slice(1);

  // Derives give parts of their code the spans of the user's fields, but never a whole function or a block.
  const wholeSpan = spanAfter(text, text.lastIndexOf('\n temp_scope_id: ', statementsAt));
  const isWrittenBlock = (block: string): boolean => {
    const span = files.span(spanAfter(block, 0));
    return span?.source[span.from] === '{';
  };
  if ((isInGeneratedCode || !files.span(wholeSpan)) && !blocks.some(isWrittenBlock)) return undefined;

  const body: Body = { id, files, expressions: [], blockValues: blocks.map(blockValue), initializers: new Map() };
  for (const printed of text.slice(expressionsAt, statementsAt).split('\n Expr {\n kind: ').slice(1)) {
    const typeEnd = printed.lastIndexOf('\n temp_scope_id: ');
    const typeAt = printed.lastIndexOf('\n ty: ', typeEnd);
    const kind = /^\w*/.exec(printed)?.[0] ?? '';
    const type = printed.slice(typeAt + '\n ty: '.length, typeEnd - 1);
    body.expressions.push(new Expression(body, kind, printed.slice(0, typeAt + 1), type, spanAfter(printed, typeEnd)));
  }
  for (const statement of text.slice(statementsAt).split('\n Stmt {')) {
    const initializer = /\n initializer: Some\(\n e(\d+)/.exec(statement)?.[1];
    const pattern = /\n kind: (?!Let)(\w+)/.exec(statement.replace(/\n extra: Some[^]*?(?=\n kind: Binding)/, ''))?.[1];
    const variable = VARIABLE.exec(statement)?.[1];
    if (initializer && variable && pattern === 'Binding') body.initializers.set(variable, Number(initializer));
  }
  return body;
}

function spanAfter(text: string, from: number): string {
  const at = text.indexOf('\n span: ', from) + '\n span: '.length;
  return text.slice(at, text.indexOf(',\n', at));
}

function blockValue(block: string): number | undefined {
  const value = /\n stmts: \[\],\n expr: Some\(\n e(\d+)/.exec(block)?.[1];
  return value === undefined ? undefined : Number(value);
}

function oneLine(printed: string): string {
  if (!printed.includes('\n')) return printed;
  return printed.replace(/,\n (?=[)\]])|(?<=[([])\n /g, '').replaceAll('\n', '');
}

export function withoutParentheses(code: string): string {
  if (!code.startsWith('(') || !code.endsWith(')')) return code;
  let depth = 0;
  for (let at = 0; at < code.length - 1; at++) {
    if (code[at] === '(') depth++;
    else if (code[at] === ')' && --depth === 0) return code;
  }
  return withoutParentheses(code.slice(1, -1).trim());
}

class SourceFiles {
  private readonly files = new Map<string, { source: string; lineStarts: number[] } | undefined>();

  constructor(private readonly folder: string) {}

  span(printed: string): Span | undefined {
    const match = printed.endsWith('(#0)') && /^(.*):(\d+):(\d+): (\d+):(\d+) /.exec(printed);
    if (!match) return undefined;
    if (!this.files.has(match[1])) this.files.set(match[1], this.read(match[1]));
    const file = this.files.get(match[1]);
    if (!file) return undefined;
    const offset = (line: string, column: string): number => file.lineStarts[Number(line) - 1] + Number(column) - 1;
    return { source: file.source, from: offset(match[2], match[3]), to: offset(match[4], match[5]) };
  }

  /** Undefined for another crate's file, and for one that a build script wrote. */
  private read(name: string): { source: string; lineStarts: number[] } | undefined {
    const path = resolve(this.folder, name);
    const inside = relative(this.folder, path);
    if (name.startsWith('<') || isAbsolute(inside) || /^(\.\.|target)[\\/]/.test(inside)) return undefined;
    // rustc's columns count characters, where JavaScript's offsets count UTF-16 units.
    const source = readFileSync(path, 'utf8').replace(/[\u{10000}-\u{10ffff}]/gu, '_');
    return { source, lineStarts: [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)] };
  }
}
