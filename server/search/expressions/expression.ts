// An answer as a tree. `a0.iter().map(String::as_str).collect()` is three calls and a closure over one input.
import type { ItemId } from '../../index/linked-crate';
import type { Term } from '../../types/term';
import type { CallMatch } from '../calls/call-match';
import type { Adjustment } from '../calls/value';

export type Expression =
  | InputExpression
  | VariableExpression
  | CallExpression
  | BorrowExpression
  | CastExpression
  | UnwrapExpression
  | AwaitExpression
  | ElementExpression
  | ClosureExpression
  | FormatExpression
  | LiteralExpression
  | ConstantExpression
  | BlockExpression
  | GapExpression;

/** One of the query's inputs. */
export interface InputExpression {
  kind: 'input';
  index: number;
  type: Term;
}

/** A variable that the enclosing closure binds. */
export interface VariableExpression {
  kind: 'variable';
  index: number;
}

/** Which receiver makes rustc's method lookup reach a method. */
export const enum ReceiverForm {
  /** The value as it is. */
  Plain,
  /** The place that the value borrows: `a0[1].len()` for `(&a0[1]).len()`. */
  Place,
  /** The value borrowed or dereferenced by hand. */
  Adjusted,
  /** None: the method must be called by its path. */
  Path,
}

/** Also a field, a named constant, an operator and indexing, since the index has a signature for each. */
export interface CallExpression {
  kind: 'call';
  item: ItemId;
  call: CallMatch;
  /** By parameter. */
  args: readonly Expression[];
  /** The type alias that the query's words chose as its `Self`, and by which it is written. */
  alias: ItemId | undefined;
  /** Filled in by `chooseSyntax`, for the rows that may be shown. */
  syntax: { receiver: ReceiverForm; hasRivalInPrelude: boolean } | undefined;
}

/** `&a0`, `*a0`, `&**a0`. */
export interface BorrowExpression {
  kind: 'borrow';
  operand: Expression;
  adjustment: Adjustment;
  /** The operand's type. */
  from: Term;
}

export interface CastExpression {
  kind: 'cast';
  operand: Expression;
  type: Term;
}

export interface UnwrapExpression {
  kind: 'unwrap';
  operand: Expression;
  /** `Option::unwrap` or `Result::unwrap`. */
  item: ItemId;
  /** Written as `?`. */
  isTry: boolean;
}

export interface AwaitExpression {
  kind: 'await';
  operand: Expression;
}

/** `a0.1`. */
export interface ElementExpression {
  kind: 'element';
  operand: Expression;
  index: number;
}

export interface ClosureExpression {
  kind: 'closure';
  /** By parameter, its variable, or the variables of its tuple pattern. */
  patterns: readonly (number | readonly number[])[];
  body: Expression;
  /** It must accept references of any lifetime, which a generic function passed by its path would not. */
  isHigherRanked: boolean;
}

export interface FormatExpression {
  kind: 'format';
  /** `spec` is what follows the colon, and `item` the trait that it asks for. */
  parts: readonly { operand: Expression; spec: string; item: ItemId }[];
  /** The number of decimal places of the only part. */
  precision?: Expression;
}

export interface LiteralExpression {
  kind: 'literal';
  form: 'tuple' | 'array' | 'vec' | 'range' | 'range from' | 'range to';
  elements: readonly Expression[];
}

/** A number, a `bool` or `..`, as text. */
export interface ConstantExpression {
  kind: 'constant';
  text: string;
}

/** `{ a0.sort(); a0 }`, or without `givesValue`, `{ a0.pop(); }`. */
export interface BlockExpression {
  kind: 'block';
  statement: Expression;
  /** The statement is a call that changes its first argument, and the block then gives that. */
  givesValue: boolean;
}

/** What only the user can write. */
export interface GapExpression {
  kind: 'gap';
}

export const GAP: GapExpression = { kind: 'gap' };

/** In the order they run. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'call':
      return expression.args;
    case 'borrow':
    case 'cast':
    case 'unwrap':
    case 'await':
    case 'element':
      return [expression.operand];
    case 'closure':
      return [expression.body];
    case 'format':
      return [
        ...expression.parts.map(({ operand }) => operand),
        ...(expression.precision ? [expression.precision] : []),
      ];
    case 'literal':
      return expression.elements;
    case 'block':
      return [expression.statement];
    default:
      return [];
  }
}

/** Visits each part after its operands. */
export function walk(expression: Expression, visit: (part: Expression) => void): void {
  for (const operand of operandsOf(expression)) walk(operand, visit);
  visit(expression);
}

/** The functions, fields, constants and formatting traits that it uses, in the order they run. */
export function itemsOf(expression: Expression): ItemId[] {
  const items: ItemId[] = [];
  walk(expression, (part) => {
    if (part.kind === 'call' || (part.kind === 'unwrap' && !part.isTry)) items.push(part.item);
    else if (part.kind === 'format') items.push(...new Set(part.parts.map(({ item }) => item)));
  });
  return items;
}

export function callsOf(expression: Expression): CallExpression[] {
  const calls: CallExpression[] = [];
  walk(expression, (part) => void (part.kind === 'call' && calls.push(part)));
  return calls;
}

/** The places of the inputs, in the order they are written. */
export function inputsOf(expression: Expression): number[] {
  const inputs: number[] = [];
  walk(expression, (part) => void (part.kind === 'input' && inputs.push(part.index)));
  return inputs;
}
