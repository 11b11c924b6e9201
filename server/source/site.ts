// Where code goes in: around a value, in place of a hole, or at an empty place.
import type { InputFacts, SearchContext, TextRange } from '../protocol';
import { asValue, isHole, isReceiver, isValue, tailOf, valueOfToken } from './expressions';
import { importsAt } from './imports';
import { bodyAround, hasModifier, isUsedAfter, type Variable, variableNamed } from './scope';
import { SourceFile, type SyntaxNode } from './syntax';
import { typeQuery } from './type-query';
import { typeOfVariable } from './written-types';

export interface Site extends TextRange {
  kind: 'value' | 'hole' | 'empty';
  /** The value or the hole. For an empty place, the node around it. */
  node: SyntaxNode;
}

const WORD = /[\p{XID_Continue}"']/u;

export function siteOf(node: SyntaxNode): Site {
  const { start, end, parent } = node;
  if (!isHole(node)) return { kind: 'value', node, start, end };
  // `todo!();` may end a function that returns a value, but the code that replaces it cannot keep the semicolon.
  const endsBlock = parent?.is('expression_statement') && parent.parent?.named.at(-1) === parent;
  const endsFunction = endsBlock && parent?.parent?.parent?.child('return_type');
  return { kind: 'hole', node, start, end: endsFunction ? parent.end : end };
}

/** The site that a selection or a caret means. Undefined in a declaration, a type, a pattern or part of a value. */
export function siteAt(file: SourceFile, selection: TextRange): Site | undefined {
  const text = file.text.slice(selection.start, selection.end);
  // A selection made by lines holds more than the expression.
  const selected = text.trim().replace(/\s*;$/, '');
  if (!selected) return siteAtCaret(file, selection.end);
  const start = selection.start + text.indexOf(selected);
  const node = file.nodeAt({ start, end: start + selected.length });
  if (node.text !== selected) return undefined;
  const value = asValue(node) ?? (node.children.length === 0 ? valueOfToken(node) : undefined);
  return value && siteOf(value);
}

function siteAtCaret(file: SourceFile, caret: number): Site | undefined {
  const { text, path } = file;
  const [before = '', after = ''] = [text[caret - 1], text[caret]];
  if (before === '\r' && after === '\n') return siteAtCaret(file, caret - 1);
  if (before === '.' && text[caret - 2] !== '.' && after !== '.' && !WORD.test(after)) {
    // A half-typed `value.` is read without its dot, which the edit then replaces.
    const withoutDot = new SourceFile(`${text.slice(0, caret - 1)} ${text.slice(caret)}`, path);
    const site = siteAtCaret(withoutDot, text.slice(0, caret - 1).trimEnd().length);
    return site?.kind === 'value' ? { ...site, end: caret } : undefined;
  }

  const [left, right] = [file.tokenAt(caret - 1), file.tokenAt(caret)];
  const closesValue = /[)\]?]/.test(before) || (before === '}' && left?.parent?.is('field_initializer_list'));
  let token: SyntaxNode | undefined;
  if (right && (right === left || WORD.test(after))) token = right;
  else if (left && (WORD.test(before) || closesValue)) token = left;
  else if (right && /[([&*!|-]/.test(after) && !right.parent?.is('binary_expression')) token = right;
  if (!token) return { kind: 'empty', node: file.nodeAt({ start: caret, end: caret }), start: caret, end: caret };

  let value = valueOfToken(token);
  while (value?.parent?.is('await_expression', 'try_expression') && isValue(value.parent)) value = value.parent;
  return value && siteOf(value);
}

/** The node whose expected type is the site's: the block itself where a hole and its semicolon end it. */
export function valueNodeOf({ node, end }: Site): SyntaxNode {
  const block = node.parent?.parent;
  return end > node.end && block?.is('block') && !tailOf(block) ? block : node;
}

/** What a search for code at this place needs to know. */
export function contextAt(node: SyntaxNode): SearchContext {
  const { file } = node;
  const imports = importsAt(node).flatMap(({ path, isConditional }) => (isConditional ? [] : path));
  const body = bodyAround(node);
  if (!body) return { file: file.path, imports };
  const returned = body.child('return_type');
  const name = body.closest('function_item')?.child('name');
  return {
    file: file.path,
    imports,
    returns: returned && typeQuery(returned),
    enclosing: name && file.path ? { file: file.path, ...file.lineAndColumn(name.start) } : undefined,
    async: hasModifier(body, 'async'),
  };
}

/** Whether a value may be moved or changed where it stands. */
export function factsOfValue(value: SyntaxNode): InputFacts {
  const variable = variableNamed(value);
  if (variable) return factsOfVariable(variable, value);
  let root = value;
  while (isPlaceWithin(root)) root = root.named[0];
  const owner = variableNamed(root);
  // A temporary or a constant is there to be used up.
  if (root === value) return {};
  if (!owner) return { keep: true, immutable: true };
  const { keep, immutable } = factsOfVariable(owner, value);
  const isOwned = /^[^&]/.test(typeOfVariable(owner) ?? '&') && value.is('field_expression') && value.named[0] === root;
  return { keep: keep || !isOwned, immutable };
}

export function factsOfVariable(variable: Variable, place: SyntaxNode): InputFacts {
  const keep = isUsedAfter(variable, place) || isReceiver(place);
  const canChange = variable.isMutable || /^&('\w+ )?mut /.test(typeOfVariable(variable) ?? '');
  // A change would be seen by the later use.
  return { name: variable.name, keep, immutable: keep || !canChange };
}

/** Whether an expression names memory that something else holds: `a.b`, `a[0]` or `*a`. */
export function isPlaceWithin(node: SyntaxNode): boolean {
  if (node.is('parenthesized_expression')) return isPlaceWithin(node.named[0]) || node.named[0].is('identifier');
  return node.is('field_expression', 'index_expression') || (node.is('unary_expression') && node.has('*'));
}
