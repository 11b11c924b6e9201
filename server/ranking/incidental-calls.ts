// Calls that fit the query's types only as they would fit many others.
import type { LinkedCrate } from '../index/linked-crate';
import { Flag } from '../model/crate';
import { unseenParams } from '../search/calls/callable';
import { holdsBytes, isScalar } from '../search/expressions/content';
import type { Context } from '../search/expressions/context';
import { Head } from '../types/heads';
import { boundsOfParam } from '../types/records';
import { contains, equal, innerHead, Tag, type Term, UNKNOWN, withoutReferences } from '../types/term';
import { UNFIT } from './priors';
import type { CallStep } from './step-features';

type Call = Omit<CallStep, 'idea'>;

/** The counts know what is done with a type that is handled this often. */
const WELL_KNOWN_TYPE = 20;

export function isIncidental(context: Context, step: Call): boolean {
  const { inputs } = step.call.callable;
  const isOpen = (input: Term): boolean => [Tag.Param, Tag.Projection].includes(withoutReferences(input).tag);
  const isUnfit = (context.memory.priors.flags(step.item) & UNFIT) !== 0;
  const { index } = context.knowledge;
  const isGeneric = inputs.every(isOpen);
  return (
    (context.memory.priors.flags(step.item) & (Flag.Hidden | Flag.Unstable)) !== 0 ||
    isUnheardOf(context, step) ||
    (isGeneric && (isUnfit || index.owner(step.item) === index.lang.fromIterator || isUnrelated(context, step)))
  );
}

/** A path has `min`, since it has an order, but nobody asks for the lesser of two paths. */
export function isUnheardOf(context: Context, { item, call }: Call): boolean {
  const { index, usage } = context.knowledge;
  const { habits, operators } = context.memory;
  const type = call.arguments.at(0)?.adjustment.type;
  const [first, ...rest] = call.callable.inputs;
  const compares =
    rest.length > 0 && withoutReferences(first).tag === Tag.Param && rest.every((each) => equal(each, first));
  // Operators are written for each type, and numbers are all used alike.
  if (!type || !compares || operators.has(item) || isScalar(type)) return false;
  const head = innerHead(type);
  return (
    index.crateOf(item)?.isStd === true &&
    !call.impl?.member(index.name(item)) &&
    !context.hasWord(item) &&
    usage.covers(head) &&
    usage.typeUses(head) >= WELL_KNOWN_TYPE &&
    habits.usesOn(item, head) < 1
  );
}

/** `serde_json::from_slice` gives a `[u8; 32]` as readily as a `Config`. Only for the user's own types is it a good guess. */
export function decodesAnyType(context: Context, { item, call, operands }: CallStep): boolean {
  const { index, types } = context.knowledge;
  const { callable, typeArguments } = call;
  const source = index.crateOf(innerHead(call.arguments.at(0)?.type ?? UNKNOWN));
  const isUsers = ({ tag, head }: Term): boolean =>
    tag === Tag.Rigid || (tag === Tag.Named && index.crateOf(head)?.entry.scope === 'workspace');
  // `Query::<T>::try_from_uri` chooses its type's parameter, which is no guess if the query names that type.
  const owner = index.owner(item);
  const isOwnerWanted = types.isTrait(owner) || contains(context.reading.output, ({ head }) => head === owner);
  return unseenParams(callable).some((param) => {
    const home = index.crateOf(innerHead(typeArguments[param]));
    // A database's row is there to be decoded by that crate's own trait.
    const isForeign = ({ tag, head }: Term): boolean =>
      tag === Tag.Trait && !index.crateOf(head)?.isStd && ![source, home].includes(index.crateOf(head));
    // A map by type, such as a request's extensions, holds only what the program has put there.
    const isDowncast = ({ tag }: Term): boolean => tag === Tag.Static && !!operands[0]?.calls;
    // `a0.json::<Value>()` is the input's own way to give another library's type.
    const isUsual = home?.isStd === false && index.crateOf(item) === source && !operands[0]?.calls;
    return (
      (param >= callable.signature.outer.params.length || !isOwnerWanted) &&
      index.crateOf(item) !== home &&
      !isUsual &&
      boundsOfParam(callable.signature, param).some((bound) => isForeign(bound) || isDowncast(bound)) &&
      !contains(typeArguments[param], isUsers) &&
      !context.hasWord(item)
    );
  });
}

/** `serde_json::to_value` takes text, bytes and paths too, but whoever has one wants it read, and not wrapped as it stands. */
export function encodesText(context: Context, { item, call: { callable, arguments: given } }: Call): boolean {
  const { index } = context.knowledge;
  const param = withoutReferences(callable.inputs.at(-1) ?? UNKNOWN);
  const last = given.at(-1);
  // A builder's step may encode its argument too.
  const isEncoder = given.length === 1 || (given.length === 2 && equal(callable.inputs[0], callable.output));
  if (!isEncoder || param.tag !== Tag.Param || !last || context.hasWord(item)) return false;
  const isForeign = ({ tag, head }: Term): boolean =>
    tag === Tag.Trait && !index.crateOf(head)?.isStd && index.crateOf(head) !== index.crateOf(item);
  const isTextual = (head: number): boolean => head === Head.Str || head === index.lang.path;
  const { heads = [], type } = last.value;
  const isBytes = heads.includes(Head.Slice) && holdsBytes(withoutReferences(type));
  return (isBytes || heads.some(isTextual)) && boundsOfParam(callable.signature, param.head).some(isForeign);
}

/** `hex::encode` takes anything that has bytes, and `ndarray::arr1` any slice. Neither is meant unless it is named. */
export function isUnrelated(context: Context, { item, call, operands }: Call): boolean {
  const { index } = context.knowledge;
  const { inputs, output, goals } = context.reading;
  const home = index.crateOf(item);
  if (home?.entry.scope !== 'dependency' || context.hasWord(item)) return false;
  const given = operands.flatMap((operand) => (operand?.used ? operand.type : []));
  if (!given.length) return false;
  const crateOf = ({ tag, head }: Term): LinkedCrate | undefined =>
    tag === Tag.Named || tag === Tag.Trait ? index.crateOf(head) : undefined;
  const { callable } = call;
  // A generic value, or one of the user's own, is known by little but its traits.
  const isForUsersTypes =
    callable.isWrapping || callable.predicates.some(({ args }) => args[1].head !== index.lang.clone);
  const points = (part: Term): boolean =>
    part.tag === Tag.Rigid ||
    (part.tag === Tag.Opaque && part.head > 0) ||
    crateOf(part) === home ||
    (crateOf(part)?.entry.scope === 'workspace' && isForUsersTypes);
  const asked = [output, ...inputs, ...given, ...goals];
  // A function that names one of the query's library types was written for that type.
  const isAsked = (part: Term): boolean =>
    crateOf(part)?.isStd === false && asked.some((type) => contains(type, ({ head }) => head === part.head));
  return !(
    asked.some((type) => contains(type, points)) ||
    [...callable.inputs, callable.output].some((type) => contains(type, isAsked))
  );
}
