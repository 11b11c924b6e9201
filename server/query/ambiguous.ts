// Says which meaning of each ambiguous name was taken, and gives a query for each of the others.
import type { Knowledge } from '../index/knowledge';
import { Flag } from '../model/crate';
import type { AmbiguousName } from '../protocol';
import { Head } from '../types/heads';
import { targetOf } from './likelihood';
import type { NameResolver } from './resolve-names';
import type { PathSyntax, QuerySyntax } from './syntax';
import { pathsIn } from './walk';

const MAX_OTHERS = 5;
const NOT_OFFERED = Flag.Private | Flag.Hidden | Flag.Unstable | Flag.OtherPlatform;

export function ambiguousNames(query: QuerySyntax, names: NameResolver, knowledge: Knowledge): AmbiguousName[] {
  const { index, paths } = knowledge;
  const isOffered = (head: number): boolean => {
    const { root, flags } = paths.of(head);
    return (
      index.crateOf(head)?.entry.scope === 'workspace' ||
      (!(flags & NOT_OFFERED) && !!root && root.entry.scope !== 'transitive')
    );
  };
  const byName = new Map<string, PathSyntax[]>();
  for (const { path } of pathsIn(query)) {
    const typed = path.segments.join('::');
    byName.set(typed, [...(byName.get(typed) ?? []), path]);
  }

  const found: AmbiguousName[] = [];
  for (const [typed, [first, ...repeats]] of byName) {
    const [used, ...rest] = names.possibleHeads(first);
    if (!rest.length || used < Head.FirstDefinition || paths.isInPrelude(used) || paths.of(used).text === typed)
      continue;
    const isRival = (head: number): boolean =>
      index.name(head) === index.name(used) &&
      targetOf(knowledge, head) !== targetOf(knowledge, used) &&
      isOffered(head);
    const rivals = new Set(
      rest
        .slice(0, 4 * MAX_OTHERS)
        .filter(isRival)
        .map((head) => paths.of(head).text),
    );
    rivals.delete(paths.of(used).text);
    const others = [...rivals].slice(0, MAX_OTHERS).map((path) => ({
      query: withPath(query.text, [first, ...repeats], path),
      reason: path,
    }));
    if (others.length)
      found.push({ typed, used: paths.of(used).text, others, start: first.start, end: first.nameRange.end });
  }
  return found;
}

function withPath(text: string, places: PathSyntax[], path: string): string {
  return places
    .toSorted((a, b) => b.start - a.start)
    .reduce((edited, { start, nameRange }) => edited.slice(0, start) + path + edited.slice(nameRange.end), text);
}
