// Turns a search result into an edit at a site, and refuses any edit after which the code would not parse.
import type { CodeEdit, Insertion, Placeholder } from '../protocol';
import { resolveImports, useLines } from './add-imports';
import { asValue, Binding, bindingNeededAt, bindingOf } from './expressions';
import type { Site } from './site';
import { parseExpression, SourceFile, type SyntaxNode } from './syntax';

/** The user's code for a placeholder. */
export interface Filling {
  code: string;
  /** It is only a guess, so the editor stops there. */
  isStop?: boolean;
}

export interface Edit extends CodeEdit {
  /** The expression, with each stop's text in its place. */
  code: string;
  /** The paths that `useLines` import. */
  imports: string[];
}

/** Stands for a placeholder while code is parsed. */
const STAND_IN = 'x';
/** Complete code that can take one more value. */
const OPEN_ENDED = ['arguments', 'macro_arguments', 'array_expression', 'tuple_expression', 'return_expression'];

/** A placeholder that `fill` has nothing for becomes a tab stop. */
export function planEdit(
  site: Site,
  insertion: Insertion,
  fill: (placeholder: Placeholder) => Filling | undefined,
): Edit | undefined {
  const { node, start, end } = site;
  const { parts: template, imports } = resolveImports(insertion, node);
  let parts = template.map((part, at) =>
    typeof part === 'string' ? part : fillIn(part, fill(part), template[at + 1]),
  );
  const expression = parseExpression(joined(parts, STAND_IN));
  if (
    expression &&
    site.kind !== 'empty' &&
    bindingOf(expression) < bindingNeededAt(node) &&
    !fitsHead(site, expression)
  )
    parts = ['(', ...parts, ')'];

  const shorthand = site.kind === 'value' && node.parent?.is('shorthand_field_initializer') ? `${node.text}: ` : '';
  // An empty place has no node to say what it needs: the parser is asked.
  const surroundings = site.kind === 'empty' ? ['', ';', '()', '();'] : ['', '()'];
  for (const surrounding of surroundings) {
    const inner = surrounding.startsWith('(') ? ['(', ...parts, ')'] : parts;
    const semicolon = surrounding.endsWith(';') ? ';' : '';
    if (!parsesAt(site, shorthand, joined(inner, STAND_IN), semicolon)) continue;
    const whole = [shorthand, ...inner, semicolon].filter((part) => part !== '');
    return { start, end, parts: whole, useLines: useLines(imports, node), code: joined(inner), imports };
  }
  return undefined;
}

/** An edit's text, with each stop as its own text unless a stand-in is given. */
export function joined(parts: CodeEdit['parts'], standIn?: string): string {
  return parts.map((part) => (typeof part === 'string' ? part : (standIn ?? part.stop))).join('');
}

function fillIn(
  placeholder: Placeholder,
  filling: Filling | undefined,
  next: string | Placeholder | undefined,
): CodeEdit['parts'][number] {
  if (!filling) return { stop: placeholder.name };
  const value = placeholder.tight ? parseExpression(filling.code) : undefined;
  const needed = typeof next === 'string' && /^[.?[(]/.test(next) ? Binding.Postfix : Binding.Prefix;
  const code = value && bindingOf(value) < needed ? `(${filling.code})` : filling.code;
  return filling.isStop ? { stop: code } : code;
}

/** `if a == b {` needs no parentheses, though a struct literal or a block there would. */
function fitsHead({ node }: Site, expression: SyntaxNode): boolean {
  const isHead = /^(if|while|for|match)_expression$/.test(node.parent?.type ?? '');
  return isHead && expression.is('binary_expression', 'range_expression');
}

/** Whether the code would be read as one whole at the site, with no new syntax error around it. */
function parsesAt(site: Site, prefix: string, code: string, suffix: string): boolean {
  const { file } = site.node;
  const item = site.node.lineage().find((node) => node.is('function_item') && node.start < site.start);
  const [from, to] = item ? [item.start, Math.max(item.end, site.end)] : [0, file.text.length];
  const head = file.text.slice(from, site.start) + prefix;
  const edited = new SourceFile(head + code + suffix + file.text.slice(site.end, to));
  try {
    const node = edited.nodeAt({ start: head.length, end: head.length + code.length });
    if (node.text !== code || node.hasError || node.closest('ERROR')) return false;
    // Code that is being typed may have errors elsewhere.
    if (errorCount(edited.root) > errorCount(item ?? file.root)) return false;
    return site.kind === 'empty' ? fillsEmptyPlace(site, node, suffix) : asValue(node) !== undefined;
  } finally {
    edited.release();
  }
}

/** `node` is the new code, in the edited text. */
function fillsEmptyPlace(site: Site, node: SyntaxNode, suffix: string): boolean {
  if (statementAround(node).hasError) return false;
  const value = asValue(node);
  if (!value) return !suffix && /^(scoped_)?type_identifier$|^attribute_item$/.test(node.type);
  if (site.node.hasError) return true;
  // The code around it was complete, so the new code must not join an expression there, nor cut one in two.
  const statement = value.parent?.is('expression_statement') ? value.parent : value;
  if (!statement.parent?.is('block')) return !suffix && !!value.parent?.is(...OPEN_ENDED);
  const previous = statement.parent.children[statement.parent.children.indexOf(statement) - 1];
  return site.node.is('block') && /[;{}]$/.test(previous.text);
}

function statementAround(node: SyntaxNode): SyntaxNode {
  return node.lineage().find(({ parent }) => parent?.is('block', 'source_file', 'declaration_list')) ?? node;
}

function errorCount(node: SyntaxNode): number {
  if (!node.hasError) return 0;
  return node.is('ERROR')
    ? 1
    : Math.max(
        1,
        node.children.reduce((count, child) => count + errorCount(child), 0),
      );
}
