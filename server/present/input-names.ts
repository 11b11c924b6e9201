// What to call a query's inputs in code to insert. Named after their types, they read the same in every row.
import type { LinkedIndex } from '../index/linked-index';
import { Head, isNumeric } from '../types/heads';
import { Tag, type Term, withoutReferences } from '../types/term';
import { identifier } from './code-names';
import { holeName } from './expression-writer';

/** A primitive's own name would read as the type: `str.len()`, `u8 as f64`. */
const PRIMITIVE_NAMES: Record<number, string | undefined> = {
  [Head.Str]: 'text',
  [Head.Char]: 'ch',
  [Head.Bool]: 'flag',
};

/** Undefined where the parameter's name says more: for a generic or a closure, and for a second input of one type. */
export function namesFromTypes(index: LinkedIndex, inputs: readonly Term[]): (string | undefined)[] {
  const names = inputs.map((input) => nameOf(index, withoutReferences(input)));
  return names.map((name, at) => (name && names.indexOf(name) === at && identifier(name) === name ? name : undefined));
}

function nameOf(index: LinkedIndex, type: Term): string | undefined {
  const isList =
    type.tag === Tag.Slice || type.tag === Tag.Array || (type.tag === Tag.Named && index.name(type.head) === 'Vec');
  if (isList) return pluralOf(index, withoutReferences(type.args[0]));
  const head = type.tag === Tag.Opaque ? type.args[0]?.head : type.tag === Tag.Named ? type.head : undefined;
  if (head === undefined) return undefined;
  return PRIMITIVE_NAMES[head] ?? (isNumeric(head) ? 'number' : holeName('self', index.name(head)));
}

function pluralOf(index: LinkedIndex, element: Term): string {
  if (element.tag !== Tag.Named) return 'items';
  if (index.name(element.head) === 'u8') return 'bytes';
  if (element.head === Head.Char) return 'chars';
  const name = nameOf(index, element) ?? 'item';
  return /(s|x|ch|sh)$/.test(name) ? 'items' : `${name.replace(/(?<=[^aeiou])y$/, 'ie')}s`;
}
