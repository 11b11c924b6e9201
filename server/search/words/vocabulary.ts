// Everyday English for what Rust's names and docs say in other words. These are facts about the language: no entry
// names a function, or says what answers a question.
import { stemOf } from '../../index/stems';

/** Each line's words can stand for each other. */
const SYNONYMS = `
  remove delete erase discard drop strip
  create make build construct new generate
  get fetch retrieve obtain read
  find search locate lookup
  index position offset
  directory folder
  url uri
  append push extend add
  concatenate join combine merge
  separator delimiter
  duplicate repeated
  start beginning front first initial prefix
  end back last suffix
  length size count
  largest biggest greatest highest maximum
  smallest lowest least minimum
  element item entry
  check test whether
  run execute spawn launch
  wait await block
  current now
  pick choose select
  sum total
  average mean
  multiply product
  reverse backwards flip invert
  increment increase add
  decrement decrease subtract
  truncate shorten
  empty blank
  unique distinct
  common intersection
  divide ratio quotient
  latest newest last
  earliest oldest first
  symlink link
  stop cancel abort
  keep retain preserve
  leading start
  trailing end
  overflow underflow
  print display format
  parse deserialize decode
  write serialize encode
  copy clone
  underlying inner
  error failure
  success succeed ok
  asynchronous asynchronously async`
  .trim()
  .split('\n')
  .map((line) => line.trim().split(' '));

/** Words of a question that are seldom about its subject, though docs and names use them in earnest. */
const PADDING = new Set(
  'one two another between still some given certain specific whole entire use using way rust out up struct structs'.split(
    ' ',
  ),
);

export const isPadding = (word: string): boolean => PADDING.has(word);

export interface TypeWord {
  /** How a query writes the type, with `T` for its elements. */
  written: string;
  /** The names of all the types that the word may mean. */
  names: string[];
}

const INTEGERS = 'i32 u32 i64 u64 usize isize u8 i8 u16 i16'.split(' ');
const FLOATS = ['f64', 'f32'];

const TYPE_WORDS: [words: string, written: string, names: string[]][] = [
  ['string text', 'String', ['String', 'str']],
  ['str', '&str', ['str']],
  ['character char letter', 'char', ['char']],
  ['byte', 'u8', ['u8']],
  ['integer int', 'i32', INTEGERS],
  ['number', 'i32', [...INTEGERS, ...FLOATS]],
  ['float double', 'f64', FLOATS],
  ['boolean bool', 'bool', ['bool']],
  ['vector vec list', 'Vec<T>', ['Vec', 'slice']],
  ['slice', '&[T]', ['slice']],
  ['array', '[T; N]', ['array', 'slice']],
  ['iterator', 'impl Iterator<Item = T>', ['Iterator']],
  ['map dictionary', 'HashMap', ['HashMap', 'BTreeMap']],
  ['set', 'HashSet<T>', ['HashSet', 'BTreeSet']],
  ['pointer', '*const T', ['pointer']],
];

const typeWords = new Map(
  TYPE_WORDS.flatMap(([words, written, names]) =>
    words.split(' ').map((word) => [stemOf(word), { written, names }] as const),
  ),
);

export const typeWord = (word: string): TypeWord | undefined => typeWords.get(stemOf(word));

/** In lower case, like `word`. */
export function synonymsOf(word: string): string[] {
  const stem = stemOf(word);
  const lines = SYNONYMS.filter((line) => line.some((each) => stemOf(each) === stem));
  return lines.flat().filter((each) => stemOf(each) !== stem);
}
