// Which steps are spellings of one idea. `to_string`, `to_owned` and `String::from` all make an owned copy, so rows that
// differ only in those are one row. So are std's functions of one name, such as `a0.min(a1)` and `cmp::min(a0, a1)`, and
// any traits' methods of one name. Any other function is an idea of its own, and goes by its item's number.
import { hashText } from '../../index/hash';
import type { ItemId } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import { foldName } from '../../index/name-table';
import { Kind } from '../../model/crate';
import { Head } from '../../types/heads';
import { innerHead, Tag, withoutReferences } from '../../types/term';
import { type CallMatch, isWrapper } from '../calls/call-match';
import type { TypeWorld } from '../../types/world';

/** The steps that are no item, and the ideas that several items share. Items have positive numbers. */
export const enum Idea {
  Own = -1,
  View = -2,
  TryConvert = -3,
  Parse = -4,
  Iterate = -5,
  Unwrap = -6,
  Await = -7,
  Cast = -8,
  Borrow = -9,
  Block = -10,
  Gap = -11,
  Collect = -12,
  /** Each form of literal, each part of a tuple and each constant has a number of its own, from these down. */
  Literal = -20,
  Element = -40,
  Constant = -100,
}

export const isConversion = (idea: number): boolean => idea <= Idea.Own && idea >= Idea.Parse;

/** Above every item's number. */
const FIRST_BY_NAME = 2 ** 29;

/** `item` is a declaration. */
export function ideaOf(index: LinkedIndex, world: TypeWorld, item: ItemId, call: CallMatch): number {
  const idea = conversionOf(index, world, item, call);
  if (idea < 0 || !call.arguments.length) return idea;
  if (!index.crateOf(item)?.isStd && !(index.kind(index.owner(item)) === Kind.Trait && index.takesSelf(item)))
    return idea;
  const name = index.name(item);
  const usual = name === 'copied' ? 'cloned' : name === 'index_mut' ? 'index' : name;
  return FIRST_BY_NAME + (hashText(usual) >>> 4);
}

/** Gives the item itself if it does more than convert. */
function conversionOf(index: LinkedIndex, world: TypeWorld, item: ItemId, call: CallMatch): number {
  const argument = call.arguments.length === 1 ? call.arguments[0] : undefined;
  if (!argument) return item;
  const { lang } = index;
  const { output } = call;
  switch (index.owner(item)) {
    case lang.from:
    case lang.into:
    case lang.toOwned:
    case lang.toStringTrait:
      return Idea.Own;
    case lang.asRef:
    case lang.borrow:
    case lang.deref:
      return Idea.View;
    case lang.tryFrom:
    case lang.tryInto:
      return Idea.TryConvert;
    case lang.fromStr:
      return Idea.Parse;
    case lang.intoIterator:
      return Idea.Iterate;
    case lang.fromIterator:
      return Idea.Collect;
  }
  const name = index.name(item);
  if (name === 'clone' || name === 'into_owned') return Idea.Own;
  if (name === 'unwrap' && isWrapper(world, argument.adjustment.type)) return Idea.Unwrap;
  if (name === 'collect' && index.owner(item) === lang.iterator) return Idea.Collect;
  if (name === 'iter') return Idea.Iterate;
  if (
    call.callable.predicates.some(({ args }) => args[1].head === lang.fromStr) &&
    isWrapper(world, output) &&
    index.owner(item) === Head.Str
  )
    return Idea.Parse;
  // By convention `as_path` and `to_path_buf` are named after their result, and do nothing but convert. Nor does `Path::new`.
  const isView = output.tag === Tag.Reference;
  if (isView && name === 'new') return Idea.View;
  const prefix = isView ? 'as_' : 'to_';
  if (!name.startsWith(prefix) || withoutReferences(output).tag === Tag.Tuple) return item;
  if (foldName(name.slice(prefix.length)) !== foldName(index.name(innerHead(output)))) return item;
  return isView ? Idea.View : Idea.Own;
}

/** Whether `part` is what is left of `whole` when some of its steps are taken out. */
export function isShortcutOf(part: readonly number[], whole: readonly number[]): boolean {
  if (part.length >= whole.length) return false;
  let found = 0;
  for (let at = 0; at < whole.length && found < part.length; at++) if (whole[at] === part[found]) found++;
  return found === part.length;
}
