// A place that needs an expression, as a question for the search.
import type { InputFacts, Insertion } from '../protocol';
import { FLOAT, INTEGER } from './reports';
import { hasModifier } from './scope';
import type { Site } from './site';
import type { SyntaxNode } from './syntax';
import { queryAt } from './type-query';

/** A value of the user's that an expression can be made from. */
export interface Input extends InputFacts {
  type: string;
  code: string;
  /** How much likelier an expression is for using it. 1 if absent. */
  weight?: number;
  /** No other code uses it. */
  isUnused?: boolean;
  /** It has the name of the field or parameter that is being filled. */
  isNamesake?: boolean;
}

export interface Problem {
  kind: 'mismatch' | 'hole';
  site: Site;
  inputs: Input[];
  expected: string;
  /** The code that rustc and rust-analyzer offer for this site. */
  offered: string[];
  /** The part of it that the editor's menu has at the cursor. Absent if all of it is within reach. */
  inMenu?: string[];
  /** An input's type is assumed, not reported. */
  isGuess?: boolean;
  /** The search need not look for answers that are less likely. */
  leastConfidence?: number;
  /** Where the site needs only part of an answer, or an answer within other code: makes it so, or rejects it. */
  adapt?: (insertion: Insertion) => Insertion | undefined;
}

export function queryOf({ site, inputs, expected }: Problem): string {
  const types = inputs.map((input) => literalTypes(input, expected)?.[0] ?? input.type);
  return queryAt(site.node, types, expected);
}

/** The types that a number without a suffix could be passed as, the likeliest first. Undefined for any other input. */
export function literalTypes({ type, code }: Input, expected: string): string[] | undefined {
  if (type === FLOAT) return /\bf(32|64)\b/.exec(expected)?.slice(0, 1) ?? ['f64', 'f32'];
  if (type !== INTEGER) return undefined;
  const usual = code.startsWith('-') ? ['i32', 'i64'] : ['u64', 'usize', 'u32', 'i32', 'u8'];
  return /\b[iu](8|16|32|64|128|size)\b/.exec(expected)?.slice(0, 1) ?? usual;
}

/** Fixes are for the bodies of ordinary functions that parse. A constant can call next to nothing. */
export function canFix(node: SyntaxNode): boolean {
  const item = node.closest('function_item', 'const_item', 'static_item', 'const_block');
  return !!item?.is('function_item') && !hasModifier(item, 'const') && !item.hasError && !node.closest('ERROR');
}
