// The items that intra-doc links point to.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { foldName } from '../../index/name-table';
import { isTypeOrTrait, Kind, type LinkTarget } from '../../model/crate';
import { Head } from '../../types/heads';

/** `from` is the item whose docs have the link. */
export function resolveLink(knowledge: Knowledge, from: ItemId, target: LinkTarget): ItemId | undefined {
  const { index } = knowledge;
  const crate = index.crateOf(from);
  if (!crate) return undefined;
  if (typeof target === 'number') {
    const head = crate.link(target);
    return head < Head.FirstDefinition ? primitivePage(knowledge, head) : index.crateOf(head) && head;
  }
  const [name, ownerName = 'Self'] = target.split('::').reverse();
  const self = isTypeOrTrait(index.kind(from)) ? from : index.owner(from);
  const isNear = (head: number): number => Number(index.crateOf(head) === crate);
  const named = index.typesNamed(ownerName).map(({ head }) => head);
  const owners =
    ownerName === 'Self' || ownerName === index.name(self) ? [self] : named.sort((a, b) => isNear(b) - isNear(a));
  return owners.map((owner) => memberNamed(knowledge, owner, name)).find((member) => member !== undefined);
}

function memberNamed({ index, types }: Knowledge, owner: number, name: string): ItemId | undefined {
  const own = index.members(owner).get(name) ?? types.inherentMembers(owner).get(name)?.[0];
  if (own !== undefined) return own;
  for (const [trait, [impl]] of types.implsOn(owner)) {
    const member = impl.member(name) ?? index.members(trait).get(name);
    if (member !== undefined) return member;
  }
  return undefined;
}

function primitivePage({ index }: Knowledge, head: number): ItemId | undefined {
  const name = index.name(head);
  return index.crates.flatMap((crate) =>
    crate.findByName(foldName(name), name, Kind.Primitive).map((row) => crate.base + row),
  )[0];
}
