// The rows that are never held back as doubtful, since the search adds little of its own to them.
import type { Reading } from '../query/resolve-reading';
import { picksOneOfMany, payloadOf } from '../search/expressions/content';
import { Idea, isConversion } from '../search/expressions/ideas';
import { Content, isVariable, type Node } from '../search/expressions/node';
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { equal } from '../types/term';
import type { TypeWorld } from '../types/world';

const PLAIN_STEPS: readonly number[] = [Idea.Iterate, Idea.Collect, Idea.Borrow, Idea.Unwrap];

export function isAlwaysListed(hit: Hit, best: Hit, reading: Reading, types: TypeWorld): boolean {
  const { node, words } = hit;
  // rustdoc's rules know nothing of words, nor which meaning of a name was taken.
  const isMatch = ({ written, isOfOtherMeaning }: Hit): boolean => !!written && !isOfOtherMeaning;
  if (!words.length && [hit, ...(hit.spellings ?? [])].some(isMatch)) return true;
  if (!node || !hit.isWhole || hit.reading !== reading || node.isVague) return false;
  // Any single call that fits may be meant, unless a plain conversion answers the query.
  if (!words.length && !hit.isCompound) return hit === best || !isPlainConversion(best.node);
  if (hit !== best) return false;
  if (!words.length) return onlyOpens(types, node);
  // A search of the type's own docs would give this method.
  const isInDocsOnly = words.some(Boolean) && words.every((match) => match < WORD_IN_PATH);
  return !hit.isCompound && node.ownMethodInputs > 0 && isInDocsOnly;
}

export function isPlainConversion(node: Node | undefined): boolean {
  return !!node?.idea.every((idea) => isConversion(idea) || PLAIN_STEPS.includes(idea));
}

/** Each step takes out all that a holder has: `Arc::into_inner(a0).unwrap().into_inner().unwrap()`. */
function onlyOpens(types: TypeWorld, node: Node): boolean {
  const { parent, type, used } = node;
  if (!parent || isVariable(node)) return true;
  const [held] = parent.type.args;
  const opens = !!held && [type, payloadOf(types, type)].some((each) => equal(each, held));
  const isCollection = picksOneOfMany(types, node) || node.content !== Content.Whole;
  return opens && !isCollection && used === parent.used && onlyOpens(types, parent);
}
