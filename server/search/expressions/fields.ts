// The fields of a library's or the user's struct. A value of a field's type is likely to be what elements are told apart by.
import type { ItemId } from '../../index/linked-crate';
import { Flag, Kind } from '../../model/crate';
import { equal, Tag, type Term, withoutReferences } from '../../types/term';
import { isText } from './content';
import type { Context } from './context';

/** A struct with more fields than this is no record to be looked up by one of them. */
const MOST_FIELDS = 40;

export function fieldsOf({ knowledge: { index }, search }: Context, type: Term): ItemId[] {
  const { tag, head } = withoutReferences(type);
  if (tag !== Tag.Named || index.crateOf(head)?.isStd !== false || index.kind(head) !== Kind.Struct) return [];
  const isField = (item: ItemId): boolean =>
    index.kind(item) === Kind.Field && !(index.flags(item) & Flag.Hidden) && search.ranker.isReachable(item);
  return index.children(head).filter(isField).slice(0, MOST_FIELDS);
}

/** Whether `==` could be written between them: they are of one type, or both text. */
export function areAlike({ knowledge: { types } }: Context, a: Term, b: Term): boolean {
  return equal(withoutReferences(a), withoutReferences(b)) || (isText(types, a) && isText(types, b));
}

/** Whether the elements of a list, such as a `&[User]`, have a field of this type. A map is looked up by its own keys. */
function isKeyOf(context: Context, list: Term, type: Term): boolean {
  const { index, types } = context.knowledge;
  const { args, head } = withoutReferences(list);
  if (head === types.lang.option || head === types.lang.result) return false;
  return args.some(
    (element) =>
      !args.some((other) => areAlike(context, other, type)) &&
      fieldsOf(context, element).some((field) => {
        const output = index.signature(field)?.output;
        return !!output && areAlike(context, types.expander.expand(output), type);
      }),
  );
}

/** Whether an input's elements have a field of this type. A `usize` may be a position all the same. */
export function isKey(context: Context, type: Term): boolean {
  return (
    !context.isAllStd && !equal(type, context.usize) && context.inputs.some((list) => isKeyOf(context, list.type, type))
  );
}
