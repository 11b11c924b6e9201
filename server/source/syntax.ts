// Rust text as a syntax tree. No other module knows that tree-sitter makes it, but all use its grammar's node names.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Edit, Node, Parser, Point, Tree } from 'web-tree-sitter';
import type { TextRange } from '../protocol';

/** A longer file was written by a generator, and parsing it would hold up searches. */
export const MAX_SOURCE_LENGTH = 1_000_000;
/** Text up to this length is copied out of the parser's memory at once. Longer text is copied as it is visited. */
const EAGER_LENGTH = 10_000;

/** Macros whose arguments are all expressions. In any other macro, a name may be a pattern, a type or plain text. */
const EXPRESSION_MACROS =
  /^((debug_)?assert(_eq|_ne)?|e?print(ln)?|write(ln)?|format(_args)?|panic|unreachable|todo|unimplemented|dbg|vec|anyhow|bail|ensure|trace|debug|info|warn|error)$/;

let parser: Parser | undefined;
let loading: Promise<void> | undefined;

/** Must finish before any `SourceFile` is made. */
export function loadParser(distFolder: string): Promise<void> {
  return (loading ??= (async () => {
    const { Language, Parser } = await import('web-tree-sitter');
    await Parser.init({ wasmBinary: await readFile(join(distFolder, 'tree-sitter.wasm')) });
    const rust = await Language.load(await readFile(join(distFolder, 'tree-sitter-rust.wasm')));
    parser = new Parser().setLanguage(rust);
  })());
}

export class SourceFile {
  readonly root: SyntaxNode;
  private tree: Tree | undefined;

  constructor(
    readonly text: string,
    /** Absent for text that is not on disk. */
    readonly path?: string,
    /** An earlier version of the file, whose unchanged parts need not be parsed again. */
    earlier?: SourceFile,
  ) {
    const reusable = earlier?.tree && editedCopy(earlier.tree, accepted(earlier.text), accepted(text));
    this.tree = parse(text, reusable);
    reusable?.delete();
    this.root = new SyntaxNode(this, this.tree.rootNode, null, null, 0);
    if (text.length > EAGER_LENGTH) return;
    this.root.descendants();
    this.release();
  }

  /** Frees the parser's memory without waiting for the garbage collector. The file must not be used afterwards. */
  release(): void {
    this.tree?.delete();
    this.tree = undefined;
  }

  /** The smallest node that covers the range. An empty range must lie strictly inside it. */
  nodeAt({ start, end }: TextRange): SyntaxNode {
    const covers = (node: SyntaxNode): boolean =>
      start === end ? node.start < start && end < node.end : node.start <= start && end <= node.end;
    let node = this.root;
    for (let child = node.children.find(covers); child; child = node.children.find(covers)) node = child;
    return node;
  }

  /** The token that holds the character at `offset`. A literal is one token, and a comment is none. */
  tokenAt(offset: number): SyntaxNode | undefined {
    if (offset < 0) return undefined;
    const node = this.nodeAt({ start: offset, end: offset + 1 });
    return node.children.length === 0 && node.parent ? node : undefined;
  }

  /** Both count from 1, the column in UTF-16 units. */
  lineAndColumn(offset: number): { line: number; column: number } {
    const lines = this.text.slice(0, offset).split('\n');
    return { line: lines.length, column: lines[lines.length - 1].replace(/^\uFEFF/, '').length + 1 };
  }
}

export class SyntaxNode implements TextRange {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  /** False for punctuation and keywords. */
  readonly isNamed: boolean;
  /** Whether it, or anything in it, does not parse. */
  readonly hasError: boolean;
  private content: SyntaxNode[] | Node;

  constructor(
    readonly file: SourceFile,
    node: Node,
    readonly parent: SyntaxNode | null,
    /** Its role in its parent, such as `left` or `body`. */
    readonly field: string | null,
    private readonly shift: number,
  ) {
    this.type = parent?.type === 'macro_invocation' && node.type === 'array_expression' ? 'macro_arguments' : node.type;
    this.start = node.startIndex + shift;
    this.end = node.endIndex + shift;
    this.isNamed = node.isNamed;
    this.hasError = node.hasError;
    this.content = /^(raw_)?string_literal$|^lifetime$|^boolean_literal$/.test(this.type) ? [] : node;
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  /** Without comments. */
  get children(): SyntaxNode[] {
    if (!Array.isArray(this.content)) this.content = this.readChildren(this.content);
    return this.content;
  }

  /** The children other than punctuation, keywords and attributes. */
  get named(): SyntaxNode[] {
    return this.children.filter(({ isNamed, type }) => isNamed && type !== 'attribute_item');
  }

  child(field: string): SyntaxNode | undefined {
    return this.children.find((child) => child.field === field);
  }

  has(type: string): boolean {
    return this.children.some((child) => child.type === type);
  }

  is(...types: string[]): boolean {
    return types.includes(this.type);
  }

  covers({ start, end }: TextRange): boolean {
    return this.start <= start && end <= this.end;
  }

  /** This node and its ancestors, innermost first. */
  lineage(): SyntaxNode[] {
    const nodes: SyntaxNode[] = [this];
    for (let { parent } = this as SyntaxNode; parent; { parent } = parent) nodes.push(parent);
    return nodes;
  }

  closest(...types: string[]): SyntaxNode | undefined {
    return this.lineage().find((node) => node.is(...types));
  }

  /** This node and all within it, in the order of the text. */
  descendants(): SyntaxNode[] {
    const nodes: SyntaxNode[] = [];
    const stack: SyntaxNode[] = [this];
    for (let node = stack.pop(); node; node = stack.pop()) {
      nodes.push(node);
      for (const child of node.children.toReversed()) stack.push(child);
    }
    return nodes;
  }

  private readChildren(node: Node): SyntaxNode[] {
    const children: SyntaxNode[] = [];
    if (node.childCount === 0) return children;
    const cursor = node.walk();
    for (let more = cursor.gotoFirstChild(); more; more = cursor.gotoNextSibling()) {
      if (cursor.nodeType.endsWith('_comment')) continue;
      children.push(new SyntaxNode(this.file, cursor.currentNode, this, cursor.currentFieldName, this.shift));
    }
    cursor.delete();
    const last = children[children.length - 1];
    if (this.type === 'macro_invocation' && last.type === 'token_tree' && EXPRESSION_MACROS.test(lastName(children[0])))
      children[children.length - 1] = this.readMacroArguments(last);
    return children;
  }

  /** The grammar leaves a macro's arguments as tokens. They are parsed here as if they were an array's elements. */
  private readMacroArguments(tokens: SyntaxNode): SyntaxNode {
    const opening = 'let _=';
    const tree = parse(`${opening}[${tokens.text.slice(1, -1)}];`);
    const array = tree.rootNode.hasError ? undefined : tree.rootNode.firstChild?.childForFieldName('value');
    const list = array ? new SyntaxNode(this.file, array, this, null, tokens.start - opening.length) : tokens;
    list.descendants();
    tree.delete();
    return list;
  }
}

/** A path's last segment. */
export function lastName(path: SyntaxNode): string {
  return (path.child('name') ?? path).text;
}

/** The name of the macro that a node calls, if it is a macro call. */
export function macroName(node: SyntaxNode | null): string | undefined {
  return node?.type === 'macro_invocation' ? lastName(node.children[0]) : undefined;
}

/** Parses one expression on its own. */
export function parseExpression(code: string): SyntaxNode | undefined {
  const { root } = new SourceFile(`let _ = ${code};`);
  return root.hasError || root.named.length !== 1 ? undefined : root.named[0].child('value');
}

function parse(text: string, reusable?: Tree): Tree {
  const tree = parser?.parse(accepted(text), reusable);
  if (!tree) throw new Error('The Rust parser has not been loaded.');
  return tree;
}

/** Valid Rust that the grammar rejects is swapped for text of the same length and shape. */
function accepted(text: string): string {
  return text
    .replace(/&raw\b(?!\s+(const|mut)\b)/g, '&raW')
    .replace(/\bunsafe(?=\s+extern\s*("[\w-]+"\s*)?\{)/g, '      ');
}

/** A tree that knows which stretch of its text has changed. */
function editedCopy(tree: Tree, before: string, after: string): Tree {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before[before.length - tail - 1] === after[after.length - tail - 1]) tail++;
  const point = (text: string, offset: number): Point => {
    let [row, lineStart] = [0, 0];
    for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', lineStart))
      [row, lineStart] = [row + 1, at + 1];
    return { row, column: offset - lineStart };
  };
  const [oldEndIndex, newEndIndex] = [before.length - tail, after.length - tail];
  const copy = tree.copy();
  copy.edit({
    startIndex: head,
    oldEndIndex,
    newEndIndex,
    startPosition: point(before, head),
    oldEndPosition: point(before, oldEndIndex),
    newEndPosition: point(after, newEndIndex),
  } as Edit);
  return copy;
}
