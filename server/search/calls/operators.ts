// The methods of std's operator traits, which people write as operators.
import type { ItemId } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import { Kind } from '../../model/crate';

export interface Operator {
  form: 'binary' | 'assign' | 'compare' | 'prefix' | 'index' | 'deref';
  /** For indexing and dereferencing, the borrow that the method's result amounts to. */
  sign: string;
}

const BINARY = {
  'arith::Add': '+',
  'arith::Sub': '-',
  'arith::Mul': '*',
  'arith::Div': '/',
  'arith::Rem': '%',
  'bit::BitAnd': '&',
  'bit::BitOr': '|',
  'bit::BitXor': '^',
  'bit::Shl': '<<',
  'bit::Shr': '>>',
};

/** A trait's path in `core`, its method, and how that is written. */
const OPERATORS: [string, string, Operator['form'], string][] = [
  ...Object.entries(BINARY).flatMap(([path, sign]): typeof OPERATORS => {
    const method = path.split('::')[1].toLowerCase();
    return [
      [`ops::${path}`, method, 'binary', sign],
      [`ops::${path}Assign`, `${method}_assign`, 'assign', `${sign}=`],
    ];
  }),
  ['cmp::PartialEq', 'eq', 'compare', '=='],
  ['cmp::PartialEq', 'ne', 'compare', '!='],
  ['cmp::PartialOrd', 'lt', 'compare', '<'],
  ['cmp::PartialOrd', 'le', 'compare', '<='],
  ['cmp::PartialOrd', 'gt', 'compare', '>'],
  ['cmp::PartialOrd', 'ge', 'compare', '>='],
  ['ops::arith::Neg', 'neg', 'prefix', '-'],
  ['ops::bit::Not', 'not', 'prefix', '!'],
  ['ops::deref::Deref', 'deref', 'deref', '&'],
  ['ops::deref::DerefMut', 'deref_mut', 'deref', '&mut '],
  ['ops::index::Index', 'index', 'index', '&'],
  ['ops::index::IndexMut', 'index_mut', 'index', '&mut '],
];

/** By the trait's declaration of each method. */
export function findOperators(index: LinkedIndex): ReadonlyMap<ItemId, Operator> {
  const operators = new Map<ItemId, Operator>();
  for (const [path, name, form, sign] of OPERATORS) {
    const trait =
      index.crates.find(({ segment }) => segment.crateName === 'core') && index.findInStd(`core::${path}`, Kind.Trait);
    const method = trait && index.members(trait).get(name);
    if (method) operators.set(method, { form, sign });
  }
  return operators;
}
