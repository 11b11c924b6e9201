// Chooses the calls worth trying on a node, by keys alone: which function, with which other inputs, and in what order.
import type { ItemId } from '../../../index/linked-crate';
import { WEIGHTS } from '../../../ranking/cost';
import { Head } from '../../../types/heads';
import { innerHead, UNIT } from '../../../types/term';
import type { KeyFilter } from '../../calls/call-keys';
import { type Entry, slotsFor, Standing, takesByKey, type Use } from '../catalog';
import { type Frontier, WORDS_STILL_MISSING } from '../frontier';
import { NEAR, USUAL_STEP } from '../goal';
import { bestOfEach, firstUsed, isVariable, type Node } from '../node';
import { cautionOf } from '../outlook';
import { isFillable } from './arguments';
import { isHalfOpenRange } from './literal';
import { MoveTiming } from './move-timing';
import { wordedConstants } from './worded-constants';

export interface Move {
  entry: Entry;
  /** The other inputs that join the node as arguments. */
  others: readonly Node[];
  /** Where arguments have to be made too, the parameter that the node goes to. */
  slot: number | undefined;
  /** The call is to give the wanted type. */
  isLast: boolean;
  /** Roughly what the call, and all that must follow it, will cost. */
  estimate: number;
  /** How much more it is likely to cost. */
  caution: number;
}

/**
 * The moves kept for one node: those that aim at the goal, and the others by how they take the node. Keys accept many
 * traits that a type turns out not to have, so each kind has a share of its own.
 */
const MOST_MOVES = { aimed: 40, type: 50, trait: 50, anything: 14 };
const MADE_ARGUMENT = 0.4 * USUAL_STEP;
/** For each doubling of a step's count on the way to the wanted type. */
const TRODDEN_HEAD_START = 0.3 * USUAL_STEP;
const WELL_USED = 60;
const MAX_JOINED = 2;
const NONE: readonly Node[] = [];

export function movesFor(node: Node, frontier: Frontier): Move[] {
  return new Planner(node, frontier).plan();
}

class Planner {
  private readonly moves: Record<keyof typeof MOST_MOVES, Move[]> = { aimed: [], type: [], trait: [], anything: [] };
  private readonly filter: KeyFilter;
  private readonly unused: readonly Node[];
  private readonly filters: readonly KeyFilter[];
  private readonly room: number;
  private readonly mayGoOn: boolean;
  private readonly holdsWanted: boolean;
  private readonly yieldsWanted: boolean;
  /** A node that is hurried along to be given to a constructor is not hurried anywhere else. */
  private readonly detour: number;
  private readonly timing: MoveTiming;
  private readonly hasWords: boolean;
  private readonly isAllStd: boolean;
  /** What people apply to the node's type on their way to the wanted one. */
  private readonly trodden: ReadonlyMap<ItemId, number>;
  /** What any other function of std costs for being off that way. */
  private readonly offRoute: number;

  constructor(
    private readonly node: Node,
    private readonly frontier: Frontier,
  ) {
    const { context, task } = frontier;
    const filterOf = (each: Node): KeyFilter => context.memory.keys.ofValue(context.valueOf(each));
    this.filter = filterOf(node);
    // A call of two inputs is planned from the first of them.
    this.unused = frontier.unused(node).filter((other) => !isVariable(node) || firstUsed(other) > firstUsed(node));
    this.unused = [
      ...this.unused,
      ...wordedConstants(context).filter((each) => context.foundWords(each) & ~context.foundWords(node)),
    ];
    this.filters = this.unused.map(filterOf);
    this.room = frontier.room(node);
    this.mayGoOn = node.calls + 1 < task.mostCalls;
    this.detour = node.delay < 0 && frontier.goal.isConstructedFrom(node.type) ? -node.delay : 0;
    const { types } = context.knowledge;
    const item = context.memory.adapters.itemOf(node.type);
    this.yieldsWanted = item !== undefined && frontier.goal.isMetBy(item);
    this.holdsWanted = frontier.goal.isInside(node.type);
    this.timing = new MoveTiming(node, frontier, this.unused);
    this.isAllStd = context.isAllStd && context.knowledge.index.crateOf(innerHead(node.type))?.isStd !== false;
    this.hasWords = context.search.words.list.length > 0;
    const heads = item ? [types.lang.iterator] : (context.valueOf(node).heads ?? []);
    const { habits } = context.memory;
    this.trodden = new Map(heads.flatMap((head) => [...habits.routes(head, node.end).counts]));
    const { obscurity, rarity } = habits.offRoute(heads, node.end);
    this.offRoute = WEIGHTS['seldom leads there'] * obscurity + WEIGHTS['unusual route'] * rarity;
  }

  plan(): Move[] {
    const { context } = this.frontier;
    const { catalog } = context.memory;
    this.scan(catalog.usesOf(context.valueOf(this.node), this.filter), -1);
    this.unused.forEach((other, at) =>
      this.scan(catalog.usesBesideAnything(context.valueOf(other), this.filters[at]), at),
    );
    const byEstimate = (a: Move, b: Move): number => a.estimate + a.caution - b.estimate - b.caution;
    const best = (kind: keyof typeof MOST_MOVES): Move[] =>
      this.moves[kind].sort(byEstimate).slice(0, MOST_MOVES[kind]);
    return [...best('aimed'), ...best('type'), ...best('trait'), ...best('anything')].sort(byEstimate);
  }

  /** `other` is -1 for the node's own uses. Another input's are scanned for those that take the node as a bare `T`. */
  private scan(uses: readonly Use[], other: number): void {
    const { filter, unused } = this;
    const { goal, context } = this.frontier;
    // `a1..` never ends, so nothing may be done with it but to pass it on.
    const allowed = isHalfOpenRange(this.node) ? ~1 : ~0;
    for (let at = 0; at < uses.length && uses[at].cost <= this.room; at++) {
      const use = uses[at];
      const { entry, standing } = use;
      if (this.hasWords) {
        if (standing === Standing.FarFetched && !context.wordsOf(entry).length) continue;
      } else {
        // Far down the list, std's traits and generic functions are too rare to be tried on the way. So is all of a library
        // that nothing points to.
        const isObscure = standing === Standing.Rare || (standing === Standing.Library && this.isAllStd);
        if (standing === Standing.FarFetched || (isObscure && at > WELL_USED && !goal.isNamedByKey(use.lastKey)))
          continue;
      }
      if (entry.crate.isStd && use.cost + this.offRoute > this.room && !this.trodden.has(entry.item)) continue;
      if (entry.takesAnything && !this.isLayerWanted(entry)) continue;
      if (other >= 0 && takesByKey(entry, filter)) continue;
      const slots = (other < 0 ? use.slots : slotsFor(entry, filter)) & allowed;
      if (!slots) continue;
      if (other < 0) this.consider(use, slots, NONE, 0);
      if (entry.arity < 2) continue;
      for (let first = 0; first < unused.length; first++) {
        const firstSlots = slotsFor(entry, this.filters[first]);
        if (!firstSlots) continue;
        if (other < 0 || other === first) this.consider(use, slots, [unused[first]], firstSlots);
        for (let second = first + 1; entry.arity > MAX_JOINED && second < unused.length; second++) {
          const secondSlots = slotsFor(entry, this.filters[second]);
          if (secondSlots && (other < 0 || other === first || other === second))
            this.consider(use, slots, [unused[first], unused[second]], firstSlots | secondSlots);
        }
      }
    }
  }

  /** `slots` and `otherSlots` have a bit for each parameter that may take the node, and that may take one of `others`. */
  private consider({ entry, cost, by }: Use, slots: number, others: readonly Node[], otherSlots: number): void {
    const { frontier, node } = this;
    const { goal, task, context } = frontier;
    const made = entry.arity - 1 - others.length;
    const open = ((1 << entry.arity) - 1) & ~(slots | otherSlots);
    if (made < 0 || (made ? open & entry.unfillable : open)) return;
    const hasWord = this.hasWords && context.wordsOf(entry).length > 0;
    let used = node.used;
    let words = hasWord ? bestOfEach(node.words, context.wordsOf(entry)) : node.words;
    for (let at = 0; at < others.length; at++) {
      used |= others[at].used;
      words = bestOfEach(words, others[at].words);
    }
    const isWorded = words !== node.words;
    const trodden = this.trodden.get(entry.item) ?? 0;
    const step =
      cost +
      (trodden || !entry.crate.isStd ? 0 : this.offRoute) +
      made * MADE_ARGUMENT +
      (node.calls ? WEIGHTS['further call'] : 0);

    // A closure may bring in the inputs that are left.
    const mayEnd = (!(task.required & ~used) || made > 0) && goal.mayBeReturnedBy(entry);
    const ending = mayEnd
      ? step + (this.hasWords && !task.isInClosure ? context.wordsCost(words) * (made ? WORDS_STILL_MISSING : 1) : 0)
      : Infinity;
    // Nothing follows a `()`, so it is no use while an input is left.
    if (entry.resultKeys.at(-1) === innerHead(UNIT) && task.required & ~used && !made) return;
    const goesOn = this.mayGoOn || entry.resultKeys.length > 1 || entry.resultKeys[0] === Head.Opaque;
    // What a container or an iterator gives as an `Option<T>` is likely to be its element.
    const givesElement =
      (this.yieldsWanted || (this.holdsWanted && by === 'type')) &&
      entry.resultKeys.length > 1 &&
      entry.resultKeys.at(-1) === Head.Any;
    const opens = this.timing.opens(entry, by, made, used);
    const meetsConstant = this.unused.some((other) => !other.used && other.type.head === entry.resultKeys[0]);
    // A library function that merely takes a number, and whose receiver is made, is no method of that number.
    const isOwnMethod = by === 'type' && (!made || (slots & 1) !== 0);
    const distance =
      givesElement || opens || meetsConstant
        ? WEIGHTS.unwrap
        : Math.min(goal.distanceAfter(entry, isOwnMethod), trodden ? NEAR : Infinity);
    const lacking = frontier.lacking(used, words);
    const going = goesOn ? step + Math.max(distance, lacking) : Infinity;
    if (Math.min(ending, going) > this.room) return;
    const isAimed = entry.takesAnything || isWorded || trodden > 0 || goal.isNamedBy(entry);
    const moves = this.moves[isAimed ? 'aimed' : by];
    const delay =
      this.timing.delayOf(entry, by, made, opens) -
      TRODDEN_HEAD_START * Math.log2(1 + trodden) +
      (isWorded ? (context.wordsCost(words) - context.wordsCost(node.words)) / 2 : 0);
    // The uses come cheapest first, so one that is far behind many others would not be kept.
    const isLate = moves.length > MOST_MOVES.type && !others.length && distance > USUAL_STEP && !isAimed;
    if (isLate && !mayEnd) return;

    for (let slot = 0; slot < (made ? entry.arity : 1); slot++) {
      if (made && !(slots & (1 << slot) && this.mayFillRest(entry, slot, others.length, otherSlots))) continue;
      const place = made ? slot : undefined;
      // Making the receiver from nothing is a long shot, so it must lead almost straight to the end.
      const mayGoOn = !made || slot === 0 || distance <= 2 * USUAL_STEP;
      if (ending <= this.room)
        moves.push({
          entry,
          others,
          slot: place,
          isLast: true,
          estimate: ending,
          caution: delay + (entry.resultKeys[0] === Head.Any ? USUAL_STEP / 2 : 0),
        });
      if (going <= this.room && mayGoOn && !isLate)
        moves.push({
          entry,
          others,
          slot: place,
          isLast: false,
          estimate: going,
          caution: delay + this.detour + cautionOf(frontier, distance, used, node.calls),
        });
    }
  }

  /** `Some` and `Box::new` fit any value, so they are used only to build a type that the query names or leads to. */
  private isLayerWanted(entry: Entry): boolean {
    const { frontier, node } = this;
    const [head] = entry.resultKeys;
    return (
      frontier.goal.hasPart(head) ||
      frontier.context.hasWord(entry.item) ||
      (isVariable(node) && (frontier.isWrappedInOther(node, head) || frontier.goal.isReachedThrough(entry)))
    );
  }

  private mayFillRest(entry: Entry, slot: number, joined: number, otherSlots: number): boolean {
    for (let at = 0; at < entry.arity; at++) {
      if (at === slot || isFillable(this.frontier.context, entry, at)) continue;
      if (!(otherSlots & (1 << at)) || joined-- === 0) return false;
    }
    return true;
  }
}
