// A place that needs an expression, as a question for the search.
import type { InputFacts, Insertion } from '../protocol';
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
  /** An input's type is assumed, not reported. */
  isGuess?: boolean;
  /** Where the site needs only part of an answer, or an answer within other code: makes it so, or rejects it. */
  adapt?: (insertion: Insertion) => Insertion | undefined;
}

export function queryOf({ site, inputs, expected }: Problem): string {
  const types = inputs.map(({ type }) => type.replace('{integer}', 'i32').replace('{float}', 'f64'));
  return queryAt(site.node, types, expected);
}

/** Fixes are for the bodies of ordinary functions that parse. A constant can call next to nothing. */
export function canFix(node: SyntaxNode): boolean {
  const item = node.closest('function_item', 'const_item', 'static_item', 'const_block');
  return !!item?.is('function_item') && !hasModifier(item, 'const') && !item.hasError && !node.closest('ERROR');
}
