// Makes the node for a call that the types allow: checks that it is valid Rust and not senseless, and counts its features.
import type { ItemId } from '../../index/linked-crate';
import { Flag, Kind } from '../../model/crate';
import { addGenerality } from '../../ranking/generality';
import { addCallFeatures } from '../../ranking/match-features';
import { UNFIT } from '../../ranking/priors';
import { addStepFeatures } from '../../ranking/step-features';
import { Form } from '../../types/records';
import { bound, contains, reference, Tag, type Term } from '../../types/term';
import { type CallMatch, Delivery } from '../calls/call-match';
import { contentAfter } from './content';
import type { Context } from './context';
import { type Expression, GAP } from './expression';
import { Idea, ideaOf } from './ideas';
import { loansOfCall } from './loans';
import { bestOfEach, combine, firstUsed, type Node, withStep } from './node';

export interface CheckedCall {
  node: Node;
  /** The borrow checker would take it. */
  isValid: boolean;
  /** The content of its operands arrives in its result. */
  makesSense: boolean;
}

/** `values` are in the order that they were offered to the matcher. `declaration` is the trait's, for a trait's method. */
export function callNode(context: Context, declaration: ItemId, call: CallMatch, values: readonly Node[]): CheckedCall {
  const { knowledge, search, reading } = context;
  const { index, types } = knowledge;
  const name = index.name(declaration);
  const item = call.impl?.member(name) ?? declaration;
  const operands = call.arguments.map((argument) => argument && values[argument.input]);
  const given = operands.filter((operand) => operand !== undefined);
  const args = operands.map((operand) => operand?.expression ?? GAP);
  const self = call.impl && context.wordedType(call.typeArguments[0]);
  const alias = self && index.kind(self.item) === Kind.TypeAlias ? self.item : undefined;
  const expression: Expression = { kind: 'call', item, call, args, alias, syntax: undefined };
  const type = call.delivery & Delivery.Reborrowed ? reference(call.output.args[0], false) : call.output;

  // The operand that the chain runs through comes first: the longest that is made from an input.
  const main = given.reduce<Node | undefined>(
    (best, each) => (!best || weight(each) > weight(best) ? each : best),
    undefined,
  );
  const node = main
    ? combine(expression, type, [main, ...given.filter((each) => each !== main)])
    : context.leaf(expression, type);
  // An unstable or deprecated function is no mere spelling of a stable one.
  const idea = context.memory.priors.flags(item) & UNFIT ? declaration : ideaOf(index, types, declaration, call);
  withStep(node, declaration, idea);
  node.item = index.declaration(declaration);
  node.calls += idea === Idea.Unwrap ? 0 : 1;
  node.words = bestOfEach(node.words, search.words.matches(node.item));
  if (self) node.words = bestOfEach(node.words, self.words);
  // A bound `'static` on a known type is met if nothing is borrowed, and else cannot be. Any other is the user's to add.
  const { needs } = call.progress;
  if (needs.length) node.needs = node.needs.concat(needs.filter((need) => !isAboutLifetime(need)));
  const livesLongEnough =
    !needs.some(isAboutLifetime) || given.every((operand) => !operand.loans && operand.type.tag === Tag.Reference);

  search.ranker.addItemCosts(node.cost, item, operands.at(0) !== undefined);
  addCallFeatures(node.cost, call, name, knowledge, reading.variableCount > 0);
  if (addGenerality(node.cost, call, types, reading.variableCount > 0)) node.isVague = true;
  node.cost.add('reordered', isReordered(given));
  addStepFeatures(context, node, { item: node.item, idea, call, operands });
  const makesSense = contentAfter(context, node, { item: node.item, idea, call, operands });

  const loans = loansOfCall(types, call, operands);
  node.loans = loans ?? 0;
  const isVisible = search.viewpoint.canSee(item, index.flags(item)) && item !== index.lang.transmute;
  return {
    node,
    isValid: loans !== undefined && livesLongEnough && isVisible && mayRead(context, item, call),
    makesSense,
  };
}

const weight = ({ used, trail, expression }: Node): number =>
  used === 0 || expression.kind === 'closure' ? -1 : trail.length;

function isAboutLifetime({ args: [subject, required] }: Term): boolean {
  const isUnknown = ({ tag }: Term): boolean => tag === Tag.Rigid || tag === Tag.Opaque || tag === Tag.Closure;
  return required.tag === Tag.Static && !contains(subject, isUnknown);
}

function isReordered(operands: readonly Node[]): boolean {
  const order = operands.filter(({ used }) => used).map(firstUsed);
  return order.some((each, at) => at > 0 && each < order[at - 1]);
}

/** A field or a static can be copied out of anything, but moved only out of an owned value that has no destructor. */
function mayRead({ knowledge: { index, types, solver } }: Context, item: ItemId, call: CallMatch): boolean {
  const isPlace = call.callable.signature.form === Form.Field || index.kind(item) === Kind.Static;
  if (!isPlace || call.delivery & Delivery.Borrowed) return true;
  if (index.flags(item) & Flag.Unsafe && index.kind(item) === Kind.Static) return false;
  const owner = call.arguments[0];
  const isMovable =
    owner?.adjustment.place.derefs === 0 &&
    owner.type.tag === Tag.Named &&
    owner.value.adjustments.some(({ type }) => type === owner.value.type) &&
    !types.impls(index.lang.drop, owner.type.head).length;
  return isMovable || solver.scoped(() => solver.holds(solver.inference.freshen(call.output), bound(index.lang.copy)));
}
