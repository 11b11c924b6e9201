// A crate's distinct signatures, and the two sets of postings that lead to them.
//
// For matching as written, a signature is posted under every head that it mentions. For calls it is
// posted under one key for each parameter and a few for its result. A key is the type's head, or for a
// generic type one of its bounds, so `fs::read<P: AsRef<Path>>(P) -> io::Result<Vec<u8>>` takes `AsRef`
// and returns `Result` or, unwrapped, `Vec`.
import { Flag, type Item, Kind } from '../model/crate';
import { Head } from '../types/heads';
import { boundsOfParam, type Signature, SignatureFlag, toSignature } from '../types/records';
import { headOf, Tag, type Term } from '../types/term';
import { type Written, WrittenSignature } from '../types/written';
import type { ColumnData, ColumnName } from './layout';
import type { LinkedCrate } from './linked-crate';
import type { LocalCrate } from './local-crate';
import { findKey, PostingsBuilder } from './postings';

export const enum Role {
  Taken,
  Returned,
}

export const postingKey = (head: number, role: Role): number => 2 * head + role;
/** Calls are also posted by their number of parameters. */
export const arityKey = (arity: number): number => -1 - arity;

/** A signature's call keys are [parameter count] [result key count] [parameter key]... [result key]... */
export const enum CallKey {
  Arity,
  ResultCount,
  First,
}

export function mentionsAsWritten(crate: LinkedCrate, head: number): boolean {
  const { writtenPostings } = crate.columns;
  const local = crate.unlink(head);
  return (
    findKey(writtenPostings, postingKey(local, Role.Taken)) +
      findKey(writtenPostings, postingKey(local, Role.Returned)) >
    0
  );
}

/** Bounds that nearly every type meets, and so make poor keys. */
const WEAK_BOUNDS = new Set(['Sized', 'MetaSized', 'PointeeSized', 'Destruct', 'Send', 'Sync', 'Unpin', 'Freeze']);
const SINKING = [Flag.Unstable, Flag.Deprecated, Flag.Hidden, Flag.Private, Flag.Unsafe, Flag.InTraitImpl];

const hasSignature = (kind: Kind): boolean => kind >= Kind.Function && kind <= Kind.AssociatedConstant;

type SignatureColumn = ColumnName & (`signature${string}` | `call${string}` | 'writtenPostings' | 'indirectKeys');

export function buildSignatureTable(crate: LocalCrate): ColumnData<SignatureColumn> {
  const [written, calls] = [new PostingsBuilder(), new PostingsBuilder()];
  const indirectKeys = new Set<number>();
  const signatureItemStarts = [0];
  const signatureItems: number[] = [];
  const callKeyStarts: number[] = [];
  // Place 0 is unused, so that 0 can mean "not called through this signature".
  const callKeys = [0];

  const groups = groupBySignature(crate);
  groups.forEach(({ term, rows }, id) => {
    for (const row of rows) signatureItems.push(row);
    signatureItemStarts.push(signatureItems.length);
    const signature = toSignature(crate.term(term));
    if (!(signature.flags & SignatureFlag.Unlisted)) {
      const form = new WrittenSignature(signature, crate);
      eachHead(form, form.inputs, (head) => written.add(postingKey(head, Role.Taken), id));
      eachHead(form, form.outputs, (head) => written.add(postingKey(head, Role.Returned), id));
    }

    const isCalled = !(signature.flags & (SignatureFlag.InTraitImpl | SignatureFlag.Copy));
    callKeyStarts.push(isCalled ? callKeys.length : 0);
    if (!isCalled) return;
    const taken = signature.inputs.map((input) => keyOf(crate, signature, input));
    const returned = [...new Set(resultTypes(crate, signature.output).map((type) => keyOf(crate, signature, type)))];
    callKeys.push(taken.length, returned.length, ...taken, ...returned);
    calls.add(arityKey(taken.length), id);
    [taken, returned].forEach((keys, role: Role) => {
      for (const key of keys) {
        calls.add(postingKey(key, role), id);
        if (isIndirectKey(key, crate.kind(key))) indirectKeys.add(postingKey(key, role));
      }
    });
  });

  return {
    signatureTerms: groups.map(({ term }) => term),
    signatureItemStarts,
    signatureItems,
    callKeyStarts,
    callKeys,
    writtenPostings: written.finish(),
    callPostings: calls.finish(),
    indirectKeys: [...indirectKeys],
  };
}

/** Whether types with other heads than the key itself may fit it. */
function isIndirectKey(key: number, kind: Kind): boolean {
  return key === Head.Any || kind === Kind.Trait || kind === Kind.TraitAlias || kind === Kind.TypeAlias;
}

/** The plainest and most usable first, so that a search that stops early has seen the likeliest. */
function groupBySignature(crate: LocalCrate): { term: number; rows: number[] }[] {
  const { items, terms, mentions, strings } = crate.model;
  const words = terms.data;
  const burden = ({ flags }: Item): number => SINKING.reduce((sum, flag) => sum + (flags & flag ? 2 : 0), 0);
  const fame = ({ name, flags }: Item): number =>
    flags & Flag.InTraitImpl ? 0 : Math.log2(1 + (mentions.get(`.${strings.strings[name]}`) ?? 0)) / 2;
  const groups = new Map<number, { term: number; rows: number[]; cost: number }>();
  items.forEach((item, row) => {
    if (!item.term || !hasSignature(item.kind)) return;
    const arity = words[words[item.term + 2]] >> 8;
    const cost = burden(item) + arity + (item.summary ? 0 : 1) - fame(item);
    const group = groups.get(item.term);
    if (!group) return void groups.set(item.term, { term: item.term, rows: [row], cost });
    group.rows.push(row);
    if (cost >= group.cost) return;
    group.cost = cost;
    [group.rows[0], group.rows[group.rows.length - 1]] = [row, group.rows[0]];
  });
  return [...groups.values()].sort((a, b) => a.cost - b.cost);
}

function eachHead(form: WrittenSignature, roots: readonly Written[], visit: (head: number) => void): void {
  const variables: number[] = [];
  const walk = (node: Written): void => {
    visit(node.head);
    if (node.variable >= 0 && !variables.includes(node.variable)) {
      variables.push(node.variable);
      form.boundsOf(node.variable).forEach(walk);
    }
    node.contents.forEach(walk);
  };
  roots.forEach(walk);
}

function keyOf(crate: LocalCrate, signature: Signature, type: Term): number {
  for (let depth = 0; (type = crate.unalias(type)).tag === Tag.Reference && depth < 8; depth++) type = type.args[0];
  if (type.tag !== Tag.Param) return headOf(type);
  const telling = boundsOfParam(signature, type.head).find(
    ({ tag, head }) => tag === Tag.Trait && !WEAK_BOUNDS.has(crate.name(head)),
  );
  return telling?.head ?? Head.Any;
}

/** The result, then what awaiting it gives, then what is inside its `Option` or `Result`. */
function resultTypes(crate: LocalCrate, output: Term): Term[] {
  const types = [crate.unalias(output)];
  const awaited = crate.awaited(types[0]);
  if (awaited) types.push(crate.unalias(awaited));
  const last = types[types.length - 1];
  if (last.tag === Tag.Named && last.args.length && /^Option$|Result$/.test(crate.name(last.head)))
    types.push(last.args[0]);
  return types;
}
