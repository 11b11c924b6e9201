// "Convert a byte slice to a string" as the signature `&[u8] -> String`, with the remaining words after `//`.
import { isFiller, stemOf } from '../../index/stems';
import { isEverydayType } from '../../query/likelihood';
import { pathOf } from '../../query/parse-name';
import { Head } from '../../types/heads';
import type { Search } from '../search';
import { typeWord } from './vocabulary';

interface Side {
  type: string;
  otherWords: string[];
}

const FORWARD = ['to', 'into', 'as'];
const BACKWARD = ['from'];
/** The arrow says as much. */
const CONVERTING = new Set(
  ['convert', 'turn', 'change', 'transform', 'cast', 'get', 'make', 'create', 'owned'].map(stemOf),
);
const ELEMENT = /\bT\b/;

/** Each way to part the words into what is given and what is wanted. */
export function sidesOf(words: readonly string[]): [given: string[], wanted: string[]][] {
  return words.flatMap((word, at): [string[], string[]][] => {
    const [before, after] = [words.slice(0, at), words.slice(at + 1)];
    if (FORWARD.includes(word.toLowerCase())) return [[before, after]];
    return BACKWARD.includes(word.toLowerCase()) ? [[after, before]] : [];
  });
}

/** Undefined unless a type is named on each side of a word such as "to". */
export function asSignature(search: Search, words: readonly string[]): string | undefined {
  for (const [given, wanted] of sidesOf(words)) {
    const [input, output] = [readSide(search, given, false), readSide(search, wanted, true)];
    if (!input || !output || input.type === output.type) continue;
    const others = [...input.otherWords, ...output.otherWords].filter(
      (each) => !isFiller(each.toLowerCase()) && !CONVERTING.has(stemOf(each.toLowerCase())),
    );
    // An element type that only one side has is whatever fits.
    const result = ELEMENT.test(input.type) ? output.type : output.type.replace(ELEMENT, '_');
    return `${input.type} -> ${result.replace('; N]', '; _]')}${others.length ? ` // ${others.join(' ')}` : ''}`;
  }
  return undefined;
}

/** The side's type is the last that it names, as in "hex string", or the one before "of", as in "vector of bytes". */
function readSide(search: Search, all: string[], isOutput: boolean): Side | undefined {
  const words = all.filter((word) => word === 'of' || !isFiller(word.toLowerCase()));
  // Words after the type, as in "string lossy", are kept for the comment.
  const end = words.findLastIndex((_, at) => lastType(search, words.slice(0, at + 1)) !== undefined) + 1;
  const side = readType(search, words.slice(0, end), isOutput);
  return side && { ...side, otherWords: [...side.otherWords, ...words.slice(end)] };
}

function readType(search: Search, words: string[], isOutput: boolean): Side | undefined {
  const of = words.lastIndexOf('of');
  const container = of > 0 ? lastType(search, words.slice(0, of)) : undefined;
  const last = lastType(search, words.slice(of + 1));
  if (!last) return undefined;
  if (container && ELEMENT.test(container.type))
    return {
      type: container.type.replace(ELEMENT, last.type),
      otherWords: [...container.otherWords, ...last.otherWords],
    };

  const before = words.slice(0, of + 1);
  const element = ELEMENT.test(last.type) ? lastType(search, last.otherWords) : undefined;
  if (element)
    return { type: last.type.replace(ELEMENT, element.type), otherWords: [...before, ...element.otherWords] };
  const otherWords = [...before, ...last.otherWords];
  if (last.type === '&str' && otherWords.at(-1) === 'static')
    return { type: "&'static str", otherWords: otherWords.slice(0, -1) };
  const noun = words[words.length - 1];
  const isPlural = /s$/.test(noun) && typeWord(noun) !== undefined && stemOf(noun) === stemOf(noun.slice(0, -1));
  return { type: isPlural ? (isOutput ? `Vec<${last.type}>` : `&[${last.type}]`) : last.type, otherWords };
}

/** The type that the last word names, or the last two together, as in "hash map". */
function lastType(search: Search, words: string[]): Side | undefined {
  const last = words.at(-1);
  if (last === undefined) return undefined;
  const joined = words.length > 1 ? namedType(search, words.slice(-2).join('')) : undefined;
  if (joined) return { type: joined, otherWords: words.slice(0, -2) };
  const asSpelt = /^\p{Lu}/u.test(last) && !typeWord(last.toLowerCase()) ? namedType(search, last) : undefined;
  const type = asSpelt ?? typeWord(last.toLowerCase())?.written ?? namedType(search, last);
  return type === undefined ? undefined : { type, otherWords: words.slice(0, -1) };
}

/** The name as it is spelt, if a type has it in this letter case, or an everyday type has it in another. */
function namedType({ knowledge, names }: Search, word: string): string | undefined {
  const { index, types } = knowledge;
  const [meaning] = word.length > 1 ? names.meanings(pathOf([word], { start: 0, end: 0 })) : [];
  if (!meaning || types.isTrait(meaning.head)) return undefined;
  if (meaning.head < Head.FirstDefinition) return meaning.head >= Head.Bool ? index.name(meaning.head) : undefined;
  const name = index.name(meaning.head);
  return name === word || isEverydayType(knowledge, meaning.head) ? name : undefined;
}
