// Says which item an expression uses, if the crate's author wrote that use and the item is another crate's.
import {
  type Definition,
  definitionIn,
  functionArguments,
  headOf,
  isScalar,
  throughStd,
  typeArguments,
  withoutReferences,
} from './printed-types';
import type { CrateTree, Expression } from './thir';

/**
 * Names an item while one crate is counted. A type is its path, a free item `value path`, and a member
 * `value owner name` or `field owner name`. An inherent member's owner is its impl, like `url[ab12]::{impl#3}`.
 */
export type Key = string;

export interface Step {
  item: Key;
  operands: Expression[];
  /** The types of the first argument (or of Self, if there is none) and of the result. */
  from?: string;
  to?: string;
  /** Whether the types can differ from one use to the next. */
  isGeneric?: boolean;
  /** A guess at the type that an inherent member's impl is for. The compiler does not print it. */
  owner?: { path: string; confidence: number };
}

const OPERATORS: Record<string, [trait: string, symbol: string] | undefined> = {
  add: ['ops::arith::Add', '+'],
  sub: ['ops::arith::Sub', '-'],
  mul: ['ops::arith::Mul', '*'],
  div: ['ops::arith::Div', '/'],
  rem: ['ops::arith::Rem', '%'],
  neg: ['ops::arith::Neg', '-'],
  not: ['ops::bit::Not', '!'],
  bitand: ['ops::bit::BitAnd', '&'],
  bitor: ['ops::bit::BitOr', '|'],
  bitxor: ['ops::bit::BitXor', '^'],
  shl: ['ops::bit::Shl', '<<'],
  shr: ['ops::bit::Shr', '>>'],
  eq: ['cmp::PartialEq', '=='],
  ne: ['cmp::PartialEq', '!='],
  lt: ['cmp::PartialOrd', '<'],
  le: ['cmp::PartialOrd', '<='],
  gt: ['cmp::PartialOrd', '>'],
  ge: ['cmp::PartialOrd', '>='],
  index: ['ops::index::Index', '['],
  index_mut: ['ops::index::IndexMut', '['],
};

const TRANSPARENT = /^(?:Scope|Use|Borrow|Deref|NeverToAny|PointerCoercion|(?:Value|Place)TypeAscription)$/;
const SELF_POINTER = /^std::(?:pin::Pin|boxed::Box|sync::Arc|rc::Rc)$/;

/** The expression behind borrows, dereferences, coercions, `.await` and braces. */
export function peel(expression: Expression): Expression {
  const { kind, body } = expression;
  if (TRANSPARENT.test(kind)) return peel(expression.children[0]);
  if (kind === 'Block') {
    const value = body.blockValues[Number(expression.field('block').slice(1))];
    return value === undefined ? expression : peel(body.expressions[value]);
  }
  if (kind === 'Match' && expression.field('match_source') === 'AwaitDesugar')
    return peel(desugaredOperand(expression));
  const isAutoDeref =
    kind === 'Call' && !isPlainCall(expression) && /::ops::deref::/.test(calleeOf(expression).type.slice(0, 60));
  return isAutoDeref ? peel(expression.children[1]) : expression;
}

/** The `x` of `x?` or `x.await`, which the compiler passes to a function and matches on. */
function desugaredOperand(match: Expression): Expression {
  return peel(match.child('scrutinee')).children[1];
}

const calleeOf = (call: Expression): Expression => peel(call.child('fun'));

/** False for an operator. */
export const isPlainCall = (call: Expression): boolean => call.field('from_hir_call') === 'true';

/** The names in a written path, without type arguments. */
function namesIn(code: string): string[] {
  let path = code;
  for (let shorter; (shorter = path.replace(/(?:::\s*)?<[^<>]*>/, '')) !== path;) path = shorter;
  return path.split('::').map((name) => name.trim().replace(/^r#/, ''));
}

export class StepReader {
  private readonly steps = new Map<Expression, Step | undefined>();

  /** `ownCrate` is the package's library, which its programs use as another crate. */
  constructor(
    private readonly tree: CrateTree,
    private readonly ownCrate: string,
  ) {}

  of(expression: Expression): Step | undefined {
    if (!this.steps.has(expression)) this.steps.set(expression, expression.span && this.read(expression));
    return this.steps.get(expression);
  }

  /** Undefined for the crate's own types, type parameters and closures. */
  head(type: string | undefined): Key | undefined {
    const head = type && headOf(type);
    if (!head) return undefined;
    const [first, second] = head.split('::');
    if (!second) return isScalar(head) || /^(?:unit|tuple|pointer|array|slice)$/.test(head) ? head : undefined;
    // As printed, since a crate can have a module of its own named `core`.
    const root = /^\w+(?=::)/.exec(withoutReferences(type))?.[0] ?? first;
    return root !== 'std' && (root === this.ownCrate || this.tree.rootNames.has(root)) ? undefined : head;
  }

  private read(expression: Expression): Step | undefined {
    switch (expression.kind) {
      case 'Call':
        return this.call(expression);
      case 'ZstLiteral':
        return this.functionByPath(expression);
      case 'NamedConst':
      case 'StaticRef':
        return this.namedItem(expression, definitionIn(expression.fields), [expression.type]);
      case 'Binary':
      case 'Unary':
      case 'AssignOp':
        return operator(expression, expression.field('op').replace('Assign', '_assign').toLowerCase());
      case 'Index':
        return operator(expression, 'index');
      case 'Adt':
        return this.construction(expression);
      case 'Field':
        return this.fieldRead(expression);
      case 'Match':
        return this.questionMark(expression);
      default:
        return undefined;
    }
  }

  private call(call: Expression): Step | undefined {
    const callee = calleeOf(call);
    if (callee.kind !== 'ZstLiteral') return undefined;
    const definition = definitionIn(callee.type);
    if (!isPlainCall(call)) return operator(call, definition?.segments.at(-1) ?? '');
    const operands = call.children.slice(1);
    const isMethodCall =
      operands.length > 0 && (callee.span?.from ?? 0) > (call.span?.from ?? 0) && !call.code.startsWith(callee.code);
    const types = [call.type, ...operands.map(({ type }) => type)];
    const step = this.namedItem(callee, definition, types, isMethodCall ? operands[0].type : undefined);
    if (!step) return undefined;
    const generics = functionArguments(callee.type);
    const from = operands[0]?.type ?? (step.owner ? step.owner.path : step.item.split(' ')[2] && generics[0]);
    return { ...step, operands, from, to: call.type, isGeneric: generics.length > 0 };
  }

  /** A function's type says what Self is, but not what its parameters are. */
  private functionByPath(path: Expression): Step | undefined {
    const step = this.namedItem(path, definitionIn(path.type), []);
    if (!step || step.owner) return step && { ...step, from: step.owner?.path };
    const [self, other] = functionArguments(path.type);
    if (/ std::convert::(?:Try)?From /.test(step.item)) return { ...step, from: other, to: self, isGeneric: true };
    if (/ std::convert::[A-Z]/.test(step.item)) return { ...step, from: self, to: other, isGeneric: true };
    return { ...step, from: step.item.split(' ')[2] && self };
  }

  private namedItem(
    path: Expression,
    definition: Definition | undefined,
    types: string[],
    receiver?: string,
  ): Step | undefined {
    if (!definition || definition.isLocal || definition.crate === this.ownCrate) return undefined;
    const { crate, crateHash, segments } = definition;
    const [name, parent] = [segments.at(-1), segments.at(-2) ?? ''];
    const written = namesIn(path.code);
    // A macro can give its own code any span of the user's.
    if (written.at(-1) !== name) return undefined;
    const container = throughStd([crate, ...segments.slice(0, -1)].join('::'));
    if (parent.startsWith('{impl')) {
      const item = `value ${crate}[${crateHash}]::${segments.slice(0, -1).join('::')} ${name}`;
      const module = container.replace(/::\{impl.*/, '');
      return { item, operands: [], owner: guessOwner(path, module, written.at(-2), types, receiver) };
    }
    if (/^[A-Z]/.test(parent)) return { item: `value ${container} ${name}`, operands: [] };
    const isTupleStruct =
      path.type.includes('{constructor#') && path.kind === 'ZstLiteral' && /^[A-Z]/.test(name ?? '');
    return { item: `${isTupleStruct ? '' : 'value '}${container}::${name}`, operands: [] };
  }

  private construction(expression: Expression): Step | undefined {
    const type = this.head(expression.type);
    const operands = expression.children;
    const path = (operands.length ? /^([^({]+)[({][^]*[)}]$/ : /^([^({]+)$/).exec(expression.code)?.[1];
    const name = path && namesIn(path).at(-1);
    if (!type || !name || !/^[A-Z]\w*$/.test(name)) return undefined;
    const item = name === 'Self' || type.endsWith(`::${name}`) ? type : `value ${type} ${name}`;
    return { item, operands, from: operands[0]?.type ?? expression.type, to: expression.type };
  }

  private fieldRead(expression: Expression): Step | undefined {
    const [owner] = expression.children;
    const type = this.head(owner.type);
    const name = /\.\s*(?:r#)?(\w+)$/.exec(expression.code)?.[1];
    if (!type || type === 'tuple' || !name) return undefined;
    return { item: `field ${type} ${name}`, operands: [owner], from: owner.type };
  }

  /** `?` takes the value out as `unwrap` does, and the search writes one for the other. */
  private questionMark(match: Expression): Step | undefined {
    if (!match.field('match_source').startsWith('TryDesugar') || !match.code.endsWith('?')) return undefined;
    const operand = desugaredOperand(match);
    const type = this.head(operand.type);
    if (type !== 'std::option::Option' && type !== 'std::result::Result') return undefined;
    return { item: `value ${type} unwrap`, operands: [operand], from: operand.type, to: match.type, isGeneric: true };
  }
}

function operator(expression: Expression, method: string): Step | undefined {
  const plain = method.replace(/_assign$/, '');
  const [trait, symbol] = OPERATORS[plain] ?? [];
  if (!symbol || !expression.code.includes(symbol)) return undefined;
  const operands = expression.children.slice(expression.kind === 'Call' ? 1 : 0);
  const item = `value std::${trait}${plain === method ? '' : 'Assign'} ${method}`;
  return { item, operands, from: operands[0].type, to: expression.type, isGeneric: true };
}

const isInStd = (path: string): boolean => throughStd(path).startsWith('std::');

function guessOwner(
  path: Expression,
  module: string,
  writtenName = '',
  types: string[],
  receiver?: string,
): Step['owner'] {
  const annotated = /\n self_ty: (.*),\n/.exec(path.fields)?.[1];
  const certain = annotated && headOf(annotated);
  if (certain) return { path: certain, confidence: 3 };
  if (receiver) {
    // `self: Arc<Self>` and the like.
    const isWrapped = SELF_POINTER.test(headOf(receiver) ?? '') && !/^std::(?:pin|boxed|sync|rc)$/.test(module);
    const head = headOf(isWrapped ? typeArguments(receiver)[0] : receiver);
    return head ? { path: head, confidence: 2 } : undefined;
  }
  if (isScalar(writtenName)) return { path: writtenName, confidence: 2 };
  const paths = types.flatMap((type) => type.match(/\w+(?:::\w+)+/g) ?? []);
  const mentioned = paths.find((each) => each.endsWith(`::${writtenName}`) && isInStd(each) === isInStd(module));
  if (mentioned) return { path: throughStd(mentioned), confidence: 1 };
  return /^[A-Z]/.test(writtenName) ? { path: `${module}::${writtenName}`, confidence: 0 } : undefined;
}
