// The types of one query tend to belong together: beside `WalkDir`, `DirEntry` is walkdir's and not std's.
import type { Knowledge } from '../index/knowledge';
import { includes } from '../index/postings';
import { WEIGHTS } from '../ranking/cost';
import { isUnsized } from '../types/builtin-impls';
import { Head } from '../types/heads';
import { named } from '../types/term';
import { signaturesNaming, targetOf } from './likelihood';
import type { Meaning } from './resolve-names';

/** Two types that no signature has together are still related in part if they share a crate, or a module. */
const SHARES_OF_UNRELATED = { crate: 0.6, module: 0.3 };
/** Only each name's likeliest meanings are compared. */
const COMPARED = 5;

/** One name's meanings, each with the cost of its best pairing with every other name added. */
export function withAgreement(knowledge: Knowledge, meanings: Meaning[], otherNames: Meaning[][]): Meaning[] {
  const { paths, types } = knowledge;
  // `String` and `Option` go with everything.
  const telling = otherNames.filter(([first]) => first.head >= Head.FirstDefinition && !paths.isInPrelude(first.head));
  const [{ head: likeliest }] = meanings;
  // So do views such as `Path`, which are to other data what `str` is to text.
  if (!telling.length || paths.isInPrelude(likeliest) || isUnsized(types, named(likeliest))) return meanings;
  const pairing = (head: number, others: Meaning[]): number =>
    Math.min(
      ...others
        .slice(0, COMPARED)
        .map((other) => other.cost + WEIGHTS['unrelated types'] * distance(knowledge, head, other.head)),
    );
  return meanings.map(({ head, cost }, at) => ({
    head,
    cost: telling.reduce(
      (sum, others) => sum + (at < COMPARED ? pairing(head, others) : WEIGHTS['unrelated types']),
      cost,
    ),
  }));
}

/** The meanings, with a cost on each that has no member with the query's function name in its own. */
export function withMemberNamed(knowledge: Knowledge, meanings: Meaning[], functionName: string): Meaning[] {
  const { index, types } = knowledge;
  const hasMember = (head: number): boolean =>
    [...types.inherentMembers(head).keys(), ...index.members(head).keys()].some((name) => name.includes(functionName));
  return meanings.map(({ head, cost }, at) => {
    const agrees = at < COMPARED && hasMember(targetOf(knowledge, head));
    return { head, cost: agrees ? cost : cost + WEIGHTS['unrelated types'] };
  });
}

/** From 0, if some signature has both, to 1. */
function distance(knowledge: Knowledge, a: number, b: number): number {
  const { index, paths } = knowledge;
  // An alias of an array or a number is not related to all that arrays and numbers are.
  const [ones, others] = [a, b].map((head) =>
    [...new Set([head, targetOf(knowledge, head)])].filter((each) => each === head || each >= Head.FirstDefinition),
  );
  if (ones.some((one) => others.some((other) => shareASignature(knowledge, one, other)))) return 0;
  if (paths.of(a).module === paths.of(b).module) return SHARES_OF_UNRELATED.module;
  const crate = index.crateOf(a);
  // std is too large for that to say anything.
  return crate === index.crateOf(b) && !crate?.isStd ? SHARES_OF_UNRELATED.crate : 1;
}

function shareASignature({ index }: Knowledge, a: number, b: number): boolean {
  return index.cratesNaming(a).some((crate) => {
    if (crate.unlink(b) < 0) return false;
    const withB = signaturesNaming(crate, b);
    return signaturesNaming(crate, a).some((withA) => withA.some((id) => withB.some((list) => includes(list, id))));
  });
}
