import type { KindFilter } from './syntax';

export const KIND_FILTERS: readonly KindFilter[] = [
  'mod',
  'externcrate',
  'import',
  'struct',
  'enum',
  'union',
  'trait',
  'traitalias',
  'type',
  'foreigntype',
  'primitive',
  'fn',
  'method',
  'tymethod',
  'structfield',
  'variant',
  'constant',
  'static',
  'associatedconstant',
  'associatedtype',
  'macro',
  'attr',
  'derive',
  'keyword',
  'attribute',
  'impl',
  'existential',
  'generic',
];

const FILTERS_BY_SPELLING = new Map<string, KindFilter>([
  ...KIND_FILTERS.map((filter) => [filter, filter] as const),
  ['const', 'constant'],
  ['field', 'structfield'],
  ['function', 'fn'],
  ['module', 'mod'],
]);

/** The filter that a word before a colon stands for, in any letter case. */
export function kindFilterNamed(word: string): KindFilter | undefined {
  return FILTERS_BY_SPELLING.get(word.toLowerCase());
}
