// Breaks real code in two ways: takes a conversion out, or puts `todo!()` in place of an expression.
import { isValue } from '../../server/source/expressions';
import { canFix } from '../../server/source/problem';
import { variableNamed } from '../../server/source/scope';
import type { SourceFile, SyntaxNode } from '../../server/source/syntax';
import { outermost } from '../../server/source/written-types';

export type MutationKind = 'mismatch' | 'hole';

export interface Mutation {
  /** What the author wrote. */
  node: SyntaxNode;
  replacement: string;
}

const CONVERSION =
  /^(to_|into|as_|from|try_|clone|copied|iter$|chars$|bytes$|collect$|map$|parse$|unwrap$|ok$|display$|Some$|Ok$)/;
const SLOTS = ['arguments', 'field_initializer', 'return_expression', 'function_item'];
const MAX_HOLE_LENGTH = 60;

/** At most one for each function, so that an error in a function belongs to one mutation. `pick` chooses among them. */
export function mutationsOf(file: SourceFile, kind: MutationKind, pick: (count: number) => number): Mutation[] {
  const functions = file.root
    .descendants()
    .filter((node) => node.is('function_item') && !node.parent?.closest('function_item'));
  return functions.flatMap((item) => {
    const found = item.descendants().flatMap((node) => {
      const replacement = isCandidate(node) && (kind === 'hole' ? holeFor(node) : unconverted(node));
      return replacement ? { node, replacement } : [];
    });
    return found.length > 0 ? found[pick(found.length)] : [];
  });
}

/** A call, a borrow or a cast, in a place that fixes its type. */
function isCandidate(node: SyntaxNode): boolean {
  if (!node.is('call_expression', 'reference_expression', 'type_cast_expression', 'try_expression')) return false;
  const { parent } = outermost(node);
  return (
    isValue(node) &&
    canFix(node) &&
    (!!parent?.is(...SLOTS) || !!(parent?.is('let_declaration') && parent.child('type')))
  );
}

function variablesIn(node: SyntaxNode): SyntaxNode[] {
  return node.descendants().filter((name) => {
    const variable = isValue(name) ? variableNamed(name) : undefined;
    return variable && !node.covers(variable.node);
  });
}

/** The variable or field that the expression does nothing but convert. */
function unconverted(node: SyntaxNode): string | undefined {
  const [variable, ...others] = variablesIn(node);
  const callees = node
    .descendants()
    .flatMap((part) => (part.field === 'function' ? (/(\w+)(::<.*>)?$/s.exec(part.text)?.[1] ?? '') : []));
  if (!variable || others.length > 0 || !callees.every((name) => CONVERSION.test(name)) || hasLiteral(node))
    return undefined;
  let place = variable;
  while (place.parent?.is('field_expression') && place.parent.field !== 'function') place = place.parent;
  return place.text;
}

function holeFor(node: SyntaxNode): string | undefined {
  const count = variablesIn(node).length;
  return count >= 1 && count <= 3 && node.text.length <= MAX_HOLE_LENGTH && !hasLiteral(node) ? 'todo!()' : undefined;
}

/** No type says which literal an author meant. */
function hasLiteral(node: SyntaxNode): boolean {
  return node.descendants().some(({ type, field }) => type.endsWith('_literal') && field !== 'field');
}

/** Whether two expressions differ only in layout, paths, type arguments, or how they spell a plain copy or borrow. */
export function isSameCode(a: string, b: string): boolean {
  const plain = (code: string): string =>
    code
      .replace(/\s+|::<[^()]*>|\b[a-z_]+::(?!<)/g, '')
      .replace(/^[\w:]+::from\((.*)\)$/, '$1.into()')
      .replace(/\.(to_string|to_owned|to_vec|to_path_buf|to_os_string|clone|into)\(\)/g, '.own()')
      .replace(/^(.*)\.(as_str|as_ref|as_slice|as_path)\(\)$/, '&$1');
  return plain(a) === plain(b);
}
