// Names, docs and queries as word stems, so that "removes", "removing" and `remove_dir` have a word in common.
import { stem } from 'porter2';

/** A word keeps the digits after it: `utf8`, "UTF-8" and `Sha256` are one word each. */
const WORD = /(?:\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?:s(?!\p{Ll})|(?!\p{Ll})))(?:-?\d+)?|\d+/gu;
const TOKEN = /[\p{L}\d]+(?:-\d+)?/gu;

const FILLERS = new Set(
  `a an the of to in on by for from with and or is it its as at that into this these those be are was were been which
   will would can could may should has have had do does how i my me you your we our if then than so such also there their
   they them what when where s t`.split(/\s+/),
);

/** Whether a word in lower case says nothing about a subject. */
export const isFiller = (word: string): boolean => FILLERS.has(word);

/** The words of a name or a text, in lower case. */
export function splitWords(text: string): string[] {
  return text.match(WORD)?.map((word) => word.toLowerCase().replace('-', '')) ?? [];
}

/** The runs of letters and digits, as written. `HashMap` is one token, of two words. */
export function splitTokens(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

export function stemOf(word: string): string {
  return stem(word);
}
