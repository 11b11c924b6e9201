// What the code at a place can see: its variables, and the function around it.
import { isReceiver } from './expressions';
import type { SyntaxNode } from './syntax';

export interface Variable {
  name: string;
  /** The name where it is declared. */
  node: SyntaxNode;
  /** The `let` or the parameter, if this variable is its whole pattern. */
  declaration?: SyntaxNode;
  isMutable: boolean;
}

const LOOPS = ['for_expression', 'while_expression', 'loop_expression'];
/** Each has its own `return`, `?` and `.await`. */
const BODIES = ['function_item', 'closure_expression', 'async_block'];

/** The function, closure or async block that a `return` or a `?` at this place would leave. */
export function bodyAround(node: SyntaxNode): SyntaxNode | undefined {
  return node.parent?.closest(...BODIES);
}

export function hasModifier(body: SyntaxNode, keyword: 'async' | 'const'): boolean {
  return body.has(keyword) || body.children.some((child) => child.is('function_modifiers') && child.has(keyword));
}

/** The variables in scope, the latest first, without those that are shadowed. */
export function variablesAt(place: SyntaxNode, offset = place.start): Variable[] {
  const visible = new Map<string, Variable>();
  for (const node of place.lineage()) {
    for (const variable of declaredBy(node, offset).reverse()) {
      if (!visible.has(variable.name)) visible.set(variable.name, variable);
    }
    if (node.is('function_item')) break;
  }
  return [...visible.values()];
}

/** The variable that an expression is, if it is just a name. */
export function variableNamed(node: SyntaxNode): Variable | undefined {
  if (!node.is('identifier', 'self')) return undefined;
  return variablesAt(node).find(({ name }) => name === node.text);
}

/** The variable that a name declares, if it is in a pattern or a parameter list. */
export function variableDeclared(name: SyntaxNode): Variable | undefined {
  const owner = name.lineage().find((node) => node.field === 'pattern' || node.parent?.is('closure_parameters'));
  const declaration = name.closest('self_parameter') ?? (owner?.field === 'pattern' ? owner.parent : owner);
  return declaration ? variablesOf(declaration).find(({ node }) => node === name) : undefined;
}

function declaredBy(node: SyntaxNode, offset: number): Variable[] {
  const isIn = (field: string): boolean => {
    const child = node.child(field);
    return child !== undefined && child.start <= offset && offset <= child.end;
  };
  const earlier = (nodes: SyntaxNode[], type: string): Variable[] =>
    nodes.filter((child) => child.is(type) && child.end <= offset).flatMap(variablesOf);
  switch (node.type) {
    case 'block':
      return earlier(node.children, 'let_declaration');
    case 'function_item':
    case 'closure_expression':
      return isIn('body') ? (node.child('parameters')?.named.flatMap(variablesOf) ?? []) : [];
    case 'for_expression':
      return isIn('body') ? variablesOf(node) : [];
    case 'match_arm':
      return variablesOf(node);
    case 'if_expression':
    case 'while_expression': {
      const condition = node.child('condition');
      if (!condition || isIn('alternative')) return [];
      return earlier(condition.is('let_chain') ? condition.children : [condition], 'let_condition');
    }
    default:
      return [];
  }
}

function variablesOf(declaration: SyntaxNode): Variable[] {
  const isMutable = declaration.has('mutable_specifier');
  if (declaration.is('self_parameter')) {
    return [{ name: 'self', node: declaration.children[declaration.children.length - 1], declaration, isMutable }];
  }
  const pattern = declaration.child('pattern') ?? declaration;
  if (pattern.is('identifier', 'self')) return [{ name: pattern.text, node: pattern, declaration, isMutable }];
  return namesIn(pattern).map((node) => ({
    name: node.text,
    node,
    isMutable: !!node.parent?.has('mutable_specifier'),
  }));
}

function namesIn(pattern: SyntaxNode): SyntaxNode[] {
  // A capital letter marks a constant or a variant.
  if (pattern.is('identifier', 'shorthand_field_identifier')) return /^\p{Lu}/u.test(pattern.text) ? [] : [pattern];
  if (!pattern.type.endsWith('_pattern') || pattern.is('range_pattern')) return [];
  return pattern.named.filter(({ field }) => field !== 'type' && field !== 'condition').flatMap(namesIn);
}

/** Every mention of a variable after its declaration, those in macros and format strings included. */
export function usesOf(variable: Variable): SyntaxNode[] {
  const { name, node: declared } = variable;
  const scope = declared.closest('block', 'function_item') ?? declared;
  const inFormatString = new RegExp(`\\{${name}[}:]|\\b${name}\\$`);
  return scope.descendants().filter((node) => {
    if (node.start <= declared.start) return false;
    if (node.type.endsWith('string_literal'))
      return inFormatString.test(node.text) && !!node.closest('macro_invocation');
    if (!node.is('identifier', 'self') || node.text !== name || node.parent?.is('scoped_identifier')) return false;
    return variableNamed(node)?.node === declared && !variableDeclared(node);
  });
}

/** Whether the variable may be needed again once the code at `node` has run. */
export function isUsedAfter(variable: Variable, node: SyntaxNode): boolean {
  const around = node.lineage().filter((outer) => !outer.covers(variable.node));
  if (around.some((outer) => outer.is('closure_expression'))) return true;
  // Nothing after a `return` runs.
  const exit = around.find((outer) => outer.is('return_expression'));
  if (!exit && around.some((outer) => outer.is(...LOOPS) && outer.child('body')?.covers(node))) return true;
  // An earlier argument of the same call may still be borrowing it.
  const from = node.closest('arguments', 'macro_arguments', 'field_initializer_list')?.parent?.start ?? node.end;
  return usesOf(variable).some(
    (use) => use.start >= from && !node.covers(use) && (exit?.covers(use) ?? true) && !areInOtherBranches(use, node),
  );
}

/** Whether earlier code passes the variable by value, which moves it unless its type is `Copy`. */
export function isPassedBefore(variable: Variable, node: SyntaxNode): boolean {
  return usesOf(variable).some((use) => {
    if (use.start >= node.start || areInOtherBranches(use, node) || use.closest('return_expression')) return false;
    if (isReceiver(use)) return /^(into|unwrap|expect|await|$)/.test(use.parent?.child('field')?.text ?? '');
    return /^(arguments|let_declaration|for_expression|\w*field_initializer|tuple_expression)$/.test(use.parent!.type);
  });
}

function areInOtherBranches(a: SyntaxNode, b: SyntaxNode): boolean {
  const common = a.lineage().find((outer) => outer.covers(b));
  const condition = common?.child('condition');
  if (common?.is('if_expression')) return !condition?.covers(a) && !condition?.covers(b);
  return !!common?.is('match_block') && !a.closest('match_pattern') && !b.closest('match_pattern');
}
