// The methods of std's operator traits, which people write as operators.
import type { ItemId } from '../index/linked-crate';
import type { LinkedIndex } from '../index/linked-index';
import { code, type Code } from './code';

const ARITHMETIC = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  rem: '%',
  bitand: '&',
  bitor: '|',
  bitxor: '^',
  shl: '<<',
  shr: '>>',
};
const COMPARISONS = { eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' };

/** An argument as the value to pass, and as the place that the value is a borrow of. */
export interface Operand {
  value: Code;
  place: Code;
  /** It is a `&` already, as the user has it. */
  isShared: boolean;
}

type Writer = (first: Operand, second: Operand) => Code;

const indexed =
  (borrow: string): Writer =>
  (first, second) =>
    code(false, borrow, first.place.isTight ? first.place : code(true, '(', first.place, ')'), '[', second.value, ']');

const WRITERS = new Map<string, Writer>([
  ...Object.entries(ARITHMETIC).flatMap(([name, sign]): [string, Writer][] => [
    [`ops ${name}`, (first, second) => code(false, first.value, ` ${sign} `, second.value)],
    [`ops ${name}_assign`, (first, second) => code(false, first.place, ` ${sign}= `, second.value)],
  ]),
  ...Object.entries(COMPARISONS).map(([name, sign]): [string, Writer] => [
    `cmp ${name}`,
    (first, second) => {
      const side = first.isShared && second.isShared ? 'value' : 'place';
      return code(false, first[side], ` ${sign} `, second[side]);
    },
  ]),
  ['ops neg', (first) => code(false, '-', first.value)],
  ['ops not', (first) => code(false, '!', first.value)],
  ['ops deref', (first) => code(false, '&*', first.place)],
  ['ops deref_mut', (first) => code(false, '&mut *', first.place)],
  ['ops index', indexed('&')],
  ['ops index_mut', indexed('&mut ')],
]);

/** `method` is a trait's own declaration. */
export function operatorFor(index: LinkedIndex, method: ItemId, module: string | undefined): Writer | undefined {
  return index.crateOf(method)?.segment.crateName === 'core'
    ? WRITERS.get(`${module} ${index.name(method)}`)
    : undefined;
}
