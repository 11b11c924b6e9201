// A library converts the user's own types through a wrapper, as `Json(user).into_response()` does. Of several wrappers,
// only the one that code uses most is tried.
import type { Knowledge } from '../../index/knowledge';
import type { Entry } from './catalog';

/** `producers` give the type whose head is `wanted`. */
export function usualWrapper(
  { index, types, usage }: Knowledge,
  wanted: number,
  producers: readonly Entry[],
): number | undefined {
  const wrapsAnyType = (head: number): boolean =>
    index.crateOf(head)?.isStd === false &&
    index.constructorOf(head) !== undefined &&
    types.writtenDefinition(head).generics.params.length === 1;
  const converts = ({ arity, crate, parameterKeys, resultKeys }: Entry): boolean =>
    arity === 1 && !crate.isStd && types.isTrait(parameterKeys[0]) && resultKeys[0] === wanted;
  const wrappers = producers
    .filter(converts)
    .flatMap(({ parameterKeys }) => [...types.implementors(parameterKeys[0])])
    .filter(wrapsAnyType)
    .sort((a, b) => usage.typeUses(b) - usage.typeUses(a));
  return wrappers.length === 1 || wrappers.some((head) => usage.typeUses(head) > 0) ? wrappers[0] : undefined;
}
