// Which nodes are values that other code may wrap or replace, and how tightly the code around them binds.
import { macroName, type SyntaxNode } from './syntax';

/** For each kind of parent, the field in which it holds a value; `true` if all of its expressions are values. */
const VALUE_FIELDS: Record<string, string | true | undefined> = {
  arguments: true,
  array_expression: true,
  assignment_expression: 'right',
  await_expression: true,
  base_field_initializer: true,
  binary_expression: true,
  block: true,
  break_expression: true,
  closure_expression: 'body',
  compound_assignment_expr: 'right',
  const_item: 'value',
  expression_statement: true,
  field_expression: 'value',
  field_initializer: 'value',
  for_expression: 'value',
  if_expression: 'condition',
  index_expression: true,
  let_chain: true,
  let_condition: 'value',
  let_declaration: 'value',
  macro_arguments: true,
  match_arm: 'value',
  match_expression: 'value',
  match_pattern: 'condition',
  parenthesized_expression: true,
  range_expression: true,
  reference_expression: true,
  return_expression: true,
  shorthand_field_initializer: true,
  static_item: 'value',
  try_expression: true,
  tuple_expression: true,
  type_cast_expression: 'value',
  unary_expression: true,
  while_expression: 'condition',
};

const EXPRESSION =
  /_expression$|_literal$|^(\w+_)?block$|^(scoped_)?identifier$|^(self|macro_invocation|generic_function)$/;
/** Expressions that give nothing to convert. */
const VALUELESS = /^(for|while|return|break|continue|assignment)_expression$/;
/** Macros whose string argument is a value. In the others it is a format string, which must stay a literal. */
const TAKES_STRINGS = /^(vec|dbg|(debug_)?assert_(eq|ne))$/;

/** How tightly an expression holds together, loosest first. */
export const enum Binding {
  Loose,
  Cast,
  Prefix,
  Postfix,
}

export function isValue(node: SyntaxNode): boolean {
  const { parent } = node;
  if (!parent || !EXPRESSION.test(node.type) || VALUELESS.test(node.type)) return false;
  const field = VALUE_FIELDS[parent.type];
  if (field !== true && field !== node.field) return false;
  if (parent.is('array_expression') && node.field === 'length') return false;
  if (isFormatString(node) || isAssignedTo(node)) return false;
  return node.closest('function_item', 'const_item', 'static_item') !== undefined && !node.closest('attribute');
}

/** The outermost value that covers exactly what `node` does. */
export function asValue(node: SyntaxNode): SyntaxNode | undefined {
  return node.lineage().find((outer) => outer.start === node.start && outer.end === node.end && isValue(outer));
}

export function isHole(node: SyntaxNode): boolean {
  return (node.text === '_' || /^(todo|unimplemented)$/.test(macroName(node) ?? '')) && isValue(node);
}

/** The expression that a token names or closes: the whole call for `trim` in `s.trim()`, or for its `)`. */
export function valueOfToken(token: SyntaxNode): SyntaxNode | undefined {
  let node = token;
  while (node.parent && isPartOfParent(node, node.parent)) node = node.parent;
  return isValue(node) ? node : undefined;
}

function isPartOfParent(node: SyntaxNode, parent: SyntaxNode): boolean {
  if (!node.isNamed) return !parent.is('block', 'expression_statement') && ![',', ';'].includes(node.type);
  if (node.is('arguments', 'macro_arguments', 'field_initializer_list', 'match_block')) return true;
  if (node.is('type_arguments')) return !parent.is('generic_type') || parent.parent?.is('scoped_identifier') === true;
  if (parent.is('scoped_identifier', 'generic_function', 'macro_invocation', 'struct_expression')) return true;
  if (parent.is('scoped_type_identifier', 'generic_type', 'generic_type_with_turbofish')) return true;
  return node.field === 'function' || (parent.is('field_expression') && node.field === 'field');
}

/** The expression whose value a block gives. */
export function tailOf(block: SyntaxNode): SyntaxNode | undefined {
  const last = block.named.at(-1);
  const tail = last?.is('expression_statement') && !last.has(';') ? last.named[0] : last;
  return tail && EXPRESSION.test(tail.type) ? tail : undefined;
}

export function bindingOf(expression: SyntaxNode): Binding {
  if (expression.is('type_cast_expression')) return Binding.Cast;
  if (expression.is('unary_expression', 'reference_expression')) return Binding.Prefix;
  const isLoose = /^(binary|range|closure|if|match|loop|struct)_expression$|block$/.test(expression.type);
  return isLoose || /^\d[\d_]*\.$/.test(expression.text) ? Binding.Loose : Binding.Postfix;
}

/** How tightly an expression must bind to stand in a node's place without parentheses. */
export function bindingNeededAt(node: SyntaxNode): Binding {
  const { parent } = node;
  if (isReceiver(node)) return Binding.Postfix;
  if (parent?.is('unary_expression', 'reference_expression')) return Binding.Prefix;
  if (parent?.is('binary_expression')) {
    // In `a as usize < b`, the `<` would start type arguments.
    return /^\s*<(?!=)/.test(node.file.text.slice(node.end, node.end + 80)) ? Binding.Prefix : Binding.Cast;
  }
  const isInHead = node.field === 'condition' || (node.field === 'value' && isBeforeBlock(parent));
  return isInHead || parent?.is('type_cast_expression', 'range_expression', 'let_chain') ? Binding.Cast : Binding.Loose;
}

/** Whether a `.`, `?` or `[` follows and applies to it. */
export function isReceiver(node: SyntaxNode): boolean {
  const { parent } = node;
  return (
    !!parent?.is('field_expression', 'try_expression', 'await_expression', 'index_expression') &&
    parent.start === node.start
  );
}

/** Whether the code around a value fixes its type, as `.into()` and `.parse()` need. An operator does not. */
export function hasFixedType(node: SyntaxNode): boolean {
  const { parent } = node;
  if (!parent || isReceiver(node)) return false;
  if (parent.is('parenthesized_expression')) return hasFixedType(parent);
  if (parent.is('macro_arguments')) return macroName(parent.parent) === 'vec';
  return !parent.is('binary_expression', 'compound_assignment_expr', 'index_expression', 'type_cast_expression');
}

/** Whether a block follows the node's value, as in `match value {` and `let pattern = value else {`. */
function isBeforeBlock(node: SyntaxNode | null): boolean {
  return !!node?.is('match_expression', 'for_expression', 'let_condition') || !!node?.has('else');
}

function isFormatString(node: SyntaxNode): boolean {
  const list = node.parent;
  if (!list?.is('macro_arguments') || !node.type.endsWith('string_literal')) return false;
  const name = macroName(list.parent) ?? '';
  if (TAKES_STRINGS.test(name)) return name.includes('assert') && list.named.indexOf(node) === 2;
  return list.named.find(({ type }) => type.endsWith('string_literal')) === node;
}

function isAssignedTo(node: SyntaxNode): boolean {
  let target = node;
  while (target.parent && (isReceiver(target) || /^(tuple|array|parenthesized|unary)_exp/.test(target.parent.type)))
    target = target.parent;
  return target.field === 'left' && !target.parent?.is('binary_expression');
}
