import assert from 'node:assert/strict';
import type { Knowledge } from '../../server/index/knowledge';

/** `Type`, `Type::member` or `Trait::method`. Modules before the type choose between types of one name. */
export function itemNamed({ index, types, paths }: Knowledge, path: string) {
  const names = path.split('::');
  const typeAt = (end: number) =>
    index
      .typesNamed(names[end - 1])
      .find(
        ({ head, spelling }) =>
          spelling === names[end - 1] && `::${paths.of(head).text}`.endsWith(`::${names.slice(0, end).join('::')}`),
      )?.head;
  const name = names.at(-1)!;
  const owner = names.length > 1 ? typeAt(names.length - 1) : undefined;
  const member = owner && (types.inherentMembers(owner).get(name)?.[0] ?? index.members(owner).get(name));
  const free = () =>
    index.crates
      .flatMap(({ base, end }) => Array.from({ length: end - base }, (_, row) => base + row))
      .find((item) => index.name(item) === name && paths.of(item).text === path);
  const item = member || typeAt(names.length) || free();
  assert.ok(item, `${path} is not indexed`);
  return item;
}
