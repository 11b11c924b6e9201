// What all the expressions for one reading of a query share, the searches for closures' bodies included.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { isFiller, splitWords } from '../../index/stems';
import { Kind } from '../../model/crate';
import { parseQuery } from '../../query/parse';
import { NameResolver } from '../../query/resolve-names';
import { type Reading, toReadings } from '../../query/resolve-reading';
import { WEIGHTS } from '../../ranking/cost';
import { hasLifetime } from '../../types/builtin-impls';
import { builtinHead, Head } from '../../types/heads';
import { bound, contains, equal, Holds, innerHead, named, NO_TERMS, Tag, Term, TermMap } from '../../types/term';
import type { Budget } from '../budget';
import type { Candidate } from '../calls/call-candidates';
import { ANY_RESULT, type CallMatch, type CallRequest, type Wanted } from '../calls/call-match';
import { toCallable } from '../calls/callable';
import { makeValue, Restriction, type Value } from '../calls/value';
import type { SearchCache, Search } from '../search';
import { WORD_IN_PATH } from '../words/words';
import type { Entry } from './catalog';
import { payloadOf } from './content';
import type { Expression } from './expression';
import { Goal } from './goal';
import { bestOfEach, countBits, leaf, Loan, type Node } from './node';

/** A word counts as found in an item that matches it this well. */
const WORD_FOUND = 0.4;
/** A match that fails mostly does so at once, and makes no node. */
const FAILED_MATCH_STEPS = 0.25;

interface NamedType {
  /** The struct or alias whose name has the words. */
  item: ItemId;
  type: Term;
  words: readonly number[];
}

export class Context {
  readonly knowledge: Knowledge;
  readonly memory: SearchCache;
  readonly usize = named(builtinHead('usize') ?? Head.Any);
  readonly inputs: readonly Node[];
  /** The query names no result, or no inputs. */
  readonly isOpen: boolean;
  /** The query has no type of a library or of the user's, and no generic one. */
  readonly isAllStd: boolean;
  /** The bodies found for closures, by their variables and result. */
  readonly closureBodies = new Map<string, readonly Node[]>();
  /** Kept here by `wordedConstants`. */
  constants: readonly Node[] | undefined;
  /** What depends on the query's own variables or bounds is kept for this query alone. */
  private readonly values = new TermMap<Value>();
  private readonly goals = new TermMap<Goal>();
  private readonly matches = new Map<string, CallMatch | null>();
  private readonly entryWords = new Map<ItemId, readonly number[]>();
  private readonly isShared: boolean;

  /** What the enclosing function returns, if the request says. */
  private returned: Term | undefined;
  private namedTypes: NamedType[] | undefined;

  /** Runs `work` in a solver session for the reading. */
  static run<Result>(search: Search, reading: Reading, budget: Budget, work: (context: Context) => Result): Result {
    const context = new Context(search, reading, budget);
    context.returned = returnedType(search);
    return search.knowledge.solver.session(reading, () => work(context));
  }

  private constructor(
    readonly search: Search,
    readonly reading: Reading,
    readonly budget: Budget,
  ) {
    this.knowledge = search.knowledge;
    this.memory = search.memory;
    this.isOpen = !search.query.outputs?.length || !reading.inputs.length;
    const isForeign = ({ tag, head }: Term): boolean =>
      tag === Tag.Rigid ||
      ((tag === Tag.Named || tag === Tag.Trait) && this.knowledge.index.crateOf(head)?.isStd === false);
    this.isAllStd = ![...reading.inputs, reading.output, ...reading.goals].some((type) => contains(type, isForeign));
    this.isShared = !reading.variableCount && !reading.assumptions.length;
    this.inputs = reading.inputs.map((type, index) => {
      const facts = search.params.inputs?.[index];
      const node = this.leaf({ kind: 'input', index, type }, type);
      node.used = 1 << index;
      node.ownLoan = Loan.Input;
      node.end = this.endOf(reading.output);
      node.loans = hasLifetime(this.knowledge.types, type) && !reading.staticInputs[index] ? Loan.Outside : 0;
      node.restrictions = (facts?.keep ? Restriction.NoMove : 0) | (facts?.immutable ? Restriction.NoMutation : 0);
      return node;
    });
  }

  leaf(expression: Expression, type: Term): Node {
    return leaf(expression, type, this.search.ranker.newCost());
  }

  /** The head by which the usage counts know a chain that ends in this type. */
  endOf(type: Term): number {
    return innerHead(payloadOf(this.knowledge.types, type));
  }

  valueOf({ type, restrictions }: Pick<Node, 'type' | 'restrictions'>): Value {
    const key = restrictions ? new Term(Tag.List, restrictions, '', [type]) : type;
    const values = this.dependsOnQuery(type) ? this.values : this.memory.values;
    return values.get(key) ?? values.add(key, makeValue(this.knowledge.solver, type, restrictions));
  }

  goal(type: Term, goals = NO_TERMS): Goal {
    const key = goals.length ? new Term(Tag.List, 0, '', [type, ...goals]) : type;
    const kept = this.dependsOnQuery(key) ? this.goals : this.memory.goals;
    return kept.get(key) ?? kept.add(key, new Goal(this.memory, { type, goals, isLenient: false }));
  }

  /** Without a goal, any result will do. It costs the same steps whether or not its answer was kept. */
  match(
    candidate: Candidate,
    operands: readonly Node[],
    goal: Goal | undefined,
    more: Pick<CallRequest, 'slots' | 'preset'> = {},
  ): CallMatch | undefined {
    const { slots, preset } = more;
    const values = operands.map((operand) => this.valueOf(operand));
    let key = `${candidate.crate.base + candidate.signature} ${goal?.id ?? 0}`;
    for (let at = 0; at < values.length; at++) key += ` ${values[at].id}:${slots?.[at] ?? ''}`;
    if (preset) key += ` ${preset.param}=${this.memory.idOf(preset.type)}`;
    const matches = this.isShared ? this.memory.matches : this.matches;
    let call = matches.get(key);
    if (call === undefined) {
      const wanted: Wanted = goal?.wanted ?? ANY_RESULT;
      const callable = this.memory.signatures.callable(candidate.crate, candidate.signature);
      matches.set(key, (call = this.memory.matcher.match(callable, { values, wanted, slots, preset }) ?? null));
    }
    this.budget.spend(call ? 1 : FAILED_MATCH_STEPS);
    return call ?? undefined;
  }

  /** Matches a function that is known by its item, and not from the catalog. */
  matchItem(item: ItemId, operands: readonly Node[]): CallMatch | undefined {
    const values = operands.map((operand) => this.valueOf(operand));
    const key = `item ${item} ${values.map(({ id }) => id).join()}`;
    const matches = this.isShared ? this.memory.matches : this.matches;
    let call = matches.get(key);
    if (call === undefined) {
      const signature = this.knowledge.index.signature(item);
      const callable = signature && toCallable(signature, this.knowledge.types);
      matches.set(
        key,
        (call = (callable && this.memory.matcher.match(callable, { values, wanted: ANY_RESULT })) ?? null),
      );
    }
    return call ?? undefined;
  }

  isMovable(node: Node): boolean {
    const value = this.valueOf(node);
    return !node.restrictions || value.adjustments.some(({ type }) => type === value.type);
  }

  hasLifetime(type: Term): boolean {
    return hasLifetime(this.knowledge.types, type);
  }

  /** Whether `?` may be applied to an `Option` or a `Result` of this type. */
  mayReturnEarly(type: Term): boolean {
    const { returned } = this;
    const { solver, types } = this.knowledge;
    if (returned?.tag !== Tag.Named || returned.head !== type.head) return false;
    if (type.head === types.lang.option) return true;
    const error = returned.args.at(1);
    return !!error && !(error.holds & Holds.Variable) && solver.holds(error, bound(types.lang.from, [type.args[1]]));
  }

  /** The types without parameters that the query's words name, the best first. */
  get wordedTypes(): readonly NamedType[] {
    const { index, types } = this.knowledge;
    const { words, ranker } = this.search;
    const isType = (item: ItemId): boolean =>
      [Kind.Struct, Kind.TypeAlias].includes(index.kind(item)) && !index.isGeneric(item);
    return (this.namedTypes ??= words
      .items()
      .filter((item) => isType(item) && Math.max(...words.matches(item)) >= WORD_IN_PATH && ranker.isReachable(item))
      .map((item) => ({ item, type: types.expander.expand(named(item)), words: words.matches(item) })));
  }

  wordedType(type: Term): NamedType | undefined {
    return this.wordedTypes.find((each) => equal(each.type, type));
  }

  /** The words that a function has, or that a type has whose trait declares it. Empty if there are none. */
  wordsOf({ item }: Entry): readonly number[] {
    let words = this.entryWords.get(item);
    if (words) return words;
    const { index } = this.knowledge;
    words = this.hasWord(item) ? this.search.words.matches(item) : [];
    const trait = index.owner(item);
    if (index.kind(trait) === Kind.Trait && !index.crateOf(trait)?.isStd && !index.takesSelf(item)) {
      const named = this.wordedTypes.find(({ type }) => this.mayImplement(type, trait));
      if (named) words = bestOfEach(words, named.words);
    }
    this.entryWords.set(item, words);
    return words;
  }

  /** Judged by which impls exist. It may say yes wrongly, but never no. */
  mayImplement(type: Term, trait: number): boolean {
    const { keys } = this.memory;
    if (keys.isIndirect(trait)) return keys.ofWanted({ type, goals: NO_TERMS, isLenient: false }, true).accepts(trait);
    const { types, solver } = this.knowledge;
    return solver.impls.isOpenToAll(trait) || types.impls(trait, innerHead(type)).length > 0;
  }

  hasWord(item: ItemId): boolean {
    return this.search.words.matches(item).some((match) => match >= WORD_FOUND);
  }

  /** Whether the item's name has nothing but the query's words. For `// chunks`, `chunks_exact` has another besides. */
  isNamedByWords(item: ItemId): boolean {
    const inName = this.search.words.matches(item).filter((match) => match > WORD_IN_PATH).length;
    return inName > 0 && splitWords(this.knowledge.index.name(item)).filter((word) => !isFiller(word)).length <= inName;
  }

  /** A bit for each word that the node has. */
  foundWords({ words }: Node): number {
    let found = 0;
    for (let at = 0; at < words.length; at++) if (words[at] >= WORD_FOUND) found |= 1 << at;
    return found;
  }

  hasAllWords(node: Node): boolean {
    return countBits(this.foundWords(node)) === this.search.words.list.length;
  }

  /** What the words that are not matched would cost a finished expression. */
  wordsCost(matches: readonly number[]): number {
    return WEIGHTS['words missing'] * this.search.words.missingFrom(matches);
  }

  private dependsOnQuery({ holds }: Term): boolean {
    return (holds & Holds.Variable) !== 0 || (this.reading.assumptions.length > 0 && (holds & Holds.Rigid) !== 0);
  }
}

function returnedType({ params, knowledge, viewpoint }: Search): Term | undefined {
  const text = params.context?.returns;
  const query = text ? parseQuery(`-> ${text}`) : undefined;
  return query && !query.problem
    ? toReadings(query, new NameResolver(knowledge, viewpoint, query), knowledge)[0]?.output
    : undefined;
}
