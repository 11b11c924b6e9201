// The wanted type, and what working back from it tells the search: which types are worth converting to, and roughly how
// far each outermost type is from the end.
import type { Knowledge } from '../../index/knowledge';
import type { LinkedCrate } from '../../index/linked-crate';
import { WEIGHTS } from '../../ranking/cost';
import { isUnsized } from '../../types/builtin-impls';
import { Head, isNumeric } from '../../types/heads';
import { hasVariableFrom, mayUnify } from '../../types/inference';
import {
  contains,
  equal,
  Holds,
  innerHead,
  isUnit,
  NO_TERMS,
  Tag,
  type Term,
  TermMap,
  tuple,
  withoutReferences,
} from '../../types/term';
import type { KeyFilter } from '../calls/call-keys';
import { isWrapper, type Wanted } from '../calls/call-match';
import type { SearchCache } from '../search';
import type { Entry } from './catalog';
import { isScalar, isSizeParameter, payloadOf } from './content';
import { usualWrapper } from './usual-wrapper';

/** A type to give a step that could return many, and roughly what it costs to go on from there. */
export interface Target {
  type: Term;
  cost: number;
}

/** What an ordinary step costs, as the unit of all estimates. */
export const USUAL_STEP =
  WEIGHTS.call + WEIGHTS['further call'] + WEIGHTS['outside workspace'] + 2 * (WEIGHTS.rare + WEIGHTS['rare on type']);
export const NEAR = 1.5 * USUAL_STEP;
export const FAR = 2.5 * USUAL_STEP;

const MAX_TRAITS = 4;
const MAX_PARTS = 5;
const MAX_CONSTRUCTORS = 6;
const MAX_CONSTRUCTORS_TRIED = 20;
const MAX_KEPT_TYPES = 300;

let lastId = 0;

export class Goal {
  /** Tells goals apart in the keys of caches. */
  readonly id = ++lastId;
  /** The wanted type and the types inside it: for `Option<Vec<u8>>`, also `Vec<u8>`, `u8` and `Option<u8>`. */
  readonly parts: readonly Term[];
  /** A number or a flag is wanted, which `count` and `position` give whatever the items are. */
  readonly isScalar: boolean;
  /** The crates of its parts. */
  private readonly crates: (LinkedCrate | undefined)[];
  private readonly knowledge: Knowledge;
  private readonly filter: KeyFilter;
  /** For what is inside a wanted `Option` or `Result`. */
  private readonly payload: KeyFilter | undefined;
  /** The `File` of a wanted `BufWriter<File>`. A collection is not made of one value, and has none. */
  private readonly held: Term | undefined;
  private readonly named = new Map<number, boolean>();
  private readonly met = new TermMap<boolean>();
  private backwards: { distances: Map<number, number>; targets: Target[]; wrapper: number | undefined } | undefined;

  /** Use it only inside a solver session that has the wanted type's variables. */
  constructor(
    private readonly memory: SearchCache,
    readonly wanted: Wanted,
  ) {
    const { types } = (this.knowledge = memory.knowledge);
    const { type, goals } = wanted;
    this.isScalar = isScalar(payloadOf(types, type));
    this.filter = memory.keys.ofWanted(wanted, true);
    this.payload = isWrapper(types, type) ? this.filterOf(type.args[0]) : undefined;
    const { tag, head, args } = payloadOf(types, type);
    const isHolder = tag === Tag.Named && args.length === 1 && !types.impls(types.lang.fromIterator, head).length;
    this.held = isHolder && args[0].tag === Tag.Named && !isScalar(args[0]) ? args[0] : undefined;
    const bindings = goals.flatMap(({ args }) => args[1].args.filter(({ tag }) => tag === Tag.Binding));
    const parts = [type, ...bindings.map(({ args }) => args[0])].flatMap((each) => this.partsOf(each));
    this.parts = parts.filter((part, at) => parts.findIndex((each) => equal(each, part)) === at).slice(0, MAX_PARTS);
    this.crates = this.parts.map((part) => this.knowledge.index.crateOf(innerHead(part)));
  }

  /** Its parts, and what the functions that construct it take: `u64` for a `Duration`. */
  get targets(): readonly Target[] {
    return this.workBack().targets;
  }

  get isOfLibrary(): boolean {
    return this.crates[0]?.isStd === false;
  }

  /** Whether the type is of the same crate as a part of the wanted type. */
  isRelatedTo(type: Term): boolean {
    return this.crates.includes(this.knowledge.index.crateOf(innerHead(type)));
  }

  isMetBy(type: Term): boolean {
    const { wanted } = this;
    if (!mayUnify(wanted.type, type) || innerHead(type) === Head.Never) return false;
    if (this.met.size > MAX_KEPT_TYPES) this.met.clear();
    const { solver } = this.knowledge;
    const isProved = (): boolean => {
      const progress = solver.inference.unify(type, wanted.type) && solver.settle(wanted.goals);
      return !!progress && !progress.stuck.length && !progress.needs.length;
    };
    return this.met.get(type) ?? this.met.add(type, solver.scoped(isProved));
  }

  /** Like a `Mutex<T>` where a `T` is wanted, the type has only to be opened. */
  isHeldBy(type: Term): boolean {
    return type.tag === Tag.Named && !this.isScalar && this.isInside(type);
  }

  /** Whether a function that constructs the wanted type takes this type, or what is inside it. */
  isConstructedFrom(type: Term): boolean {
    const core = payloadOf(this.knowledge.types, type);
    if (this.isOfLibrary && core.head === this.workBack().wrapper) return true;
    if (this.held && equal(this.held, core)) return true;
    return !isScalar(core) && this.targets.slice(this.parts.length).some((target) => equal(target.type, core));
  }

  isInside({ args }: Term): boolean {
    const core = withoutReferences(payloadOf(this.knowledge.types, this.wanted.type));
    return args.some((arg) => contains(arg, (part) => equal(part, core)));
  }

  /** Whether the wanted type is built with a type that has this head. */
  hasPart(head: number): boolean {
    return this.parts.some((part) => part.tag === Tag.Named && part.head === head);
  }

  /** Whether it makes the wrapper that is most used among those with a way to the wanted type: `Json`, for a response. */
  isReachedThrough({ crate, resultKeys: [head] }: Entry): boolean {
    return !crate.isStd && this.isOfLibrary && !this.hasPart(head) && this.workBack().wrapper === head;
  }

  /** Judged by keys alone: whether the function may return the wanted type itself. */
  mayBeReturnedBy({ resultKeys }: Entry): boolean {
    if (!this.filter.accepts(resultKeys[0])) return false;
    return !this.payload || resultKeys.length === 1 || this.payload.accepts(resultKeys[resultKeys.length - 1]);
  }

  /** Whether the function's signature names the wanted type as its result, perhaps in a future or a `Result`. */
  isNamedBy({ resultKeys }: Entry): boolean {
    return this.isNamedByKey(resultKeys[resultKeys.length - 1]);
  }

  isNamedByKey(key: number): boolean {
    let isNamed = this.named.get(key);
    if (isNamed === undefined)
      this.named.set(key, (isNamed = !this.memory.keys.isIndirect(key) && (this.payload ?? this.filter).accepts(key)));
    return isNamed;
  }

  /** Roughly what it costs to get from a function's result to the wanted type. */
  distanceAfter({ resultKeys, crate }: Entry, isOwnMethod: boolean): number {
    const last = resultKeys[resultKeys.length - 1];
    if (last === this.held?.head) return USUAL_STEP;
    if (isOwnMethod && last === Head.Tuple) return NEAR;
    const distance = resultKeys.length > 1 ? this.throughWrapper(last) : this.distanceOf(last);
    // A library's types lead to each other by its own functions, however little is known of the way.
    return !crate.isStd && (isOwnMethod || this.crates.includes(crate)) ? Math.min(distance, NEAR) : distance;
  }

  /** Roughly what it costs to get from a type to the wanted one. */
  distanceFrom(type: Term, heads: readonly number[]): number {
    const { types } = this.knowledge;
    if (this.isHeldBy(type)) return USUAL_STEP;
    if (isWrapper(types, type)) return this.throughWrapper(innerHead(type.args[0]));
    if (type.tag === Tag.Opaque && type.args[0]?.head === types.lang.future) return WEIGHTS.await;
    const item = this.memory.adapters.itemOf(type);
    // Items of another type have to be mapped first.
    if (item)
      return this.parts.some((part) => equal(withoutReferences(part), withoutReferences(item))) || this.isScalar
        ? USUAL_STEP
        : FAR;
    let least = FAR;
    for (const head of heads) least = Math.min(least, this.distanceOf(head));
    return least;
  }

  /** By unwrapping it, or by mapping what is inside. */
  private throughWrapper(key: number): number {
    const isThere = key !== Head.Any && (this.payload ?? this.filter).accepts(key);
    return isThere ? WEIGHTS.unwrap : WEIGHTS.unwrap + this.distanceOf(key);
  }

  private distanceOf(key: number): number {
    const { distances } = this.workBack();
    let distance = distances.get(key);
    if (distance === undefined) {
      const { types } = this.knowledge;
      // The keys of a generic result, of an `impl Trait` and of an iterator do not say what comes out of them.
      const isOpen =
        key === Head.Opaque || this.memory.keys.isIndirect(key) || types.implementors(types.lang.iterator).has(key);
      distances.set(key, (distance = isOpen || (this.isScalar && isNumeric(key)) ? USUAL_STEP : FAR));
    }
    return distance;
  }

  private workBack(): NonNullable<Goal['backwards']> {
    if (this.backwards) return this.backwards;
    const { types, index } = this.knowledge;
    const { catalog, keys } = this.memory;
    const distances = new Map<number, number>();
    const note = (key: number, cost: number): void => {
      if (!keys.isIndirect(key) && cost < (distances.get(key) ?? FAR)) distances.set(key, cost);
    };
    const targets: Target[] = this.parts.map((type, at) => ({ type, cost: at ? USUAL_STEP : 0 }));
    for (const part of this.parts) {
      const head = innerHead(part);
      note(head, NEAR);
      if (part.tag === Tag.Named)
        for (const impl of types.impls(types.lang.from, head))
          note(impl.argumentHead, part === this.parts[0] ? USUAL_STEP : FAR);
    }
    const { type } = this.wanted;
    const core = payloadOf(types, type);
    const isVague =
      isUnit(core) ||
      withoutReferences(core).tag === Tag.Rigid ||
      (core.tag === Tag.Variable && !this.wanted.goals.length);
    const producers = isVague ? [] : catalog.producersOf(core === type ? this.filter : this.filterOf(core));
    for (const { parameterKeys, cost, arity } of producers)
      for (const key of parameterKeys) note(key, Math.min(cost, NEAR) + (arity - 1) * USUAL_STEP * 0.3);

    // `to_string` takes every type that has `Display`.
    const traits = new Set(
      producers.flatMap(({ arity, parameterKeys }) =>
        arity === 1 && types.isTrait(parameterKeys[0]) ? parameterKeys : [],
      ),
    );
    for (const trait of [...traits].slice(0, MAX_TRAITS).flatMap((each) => keys.index.sourcesOf(each) ?? []))
      for (const head of types.implementors(trait)) if (head >= Head.FirstDefinition) note(head, NEAR);

    const isConstructor = ({ item, arity, parameterKeys }: Entry): boolean =>
      (arity === 1 || (arity === 2 && index.name(item) === 'new' && index.owner(item) === innerHead(core))) &&
      !index.takesSelf(item) &&
      !keys.isIndirect(parameterKeys[0]) &&
      (index.owner(item) === innerHead(core) ||
        (index.crateOf(innerHead(core))?.isStd === false && !index.crateOf(item)?.isStd)) &&
      !isSizeParameter(index, item, 0);
    for (const entry of producers.filter(isConstructor).slice(0, MAX_CONSTRUCTORS_TRIED)) {
      const parameter = this.parameterOf(entry, core);
      if (
        parameter &&
        targets.length < this.parts.length + MAX_CONSTRUCTORS &&
        !targets.some((each) => equal(each.type, parameter))
      )
        targets.push({ type: parameter, cost: entry.cost });
    }
    return (this.backwards = {
      distances,
      targets,
      wrapper: this.isOfLibrary ? usualWrapper(this.knowledge, innerHead(type), producers) : undefined,
    });
  }

  private parameterOf({ crate, signature }: Entry, result: Term): Term | undefined {
    const { matcher, signatures } = this.memory;
    const wanted = { type: result, goals: NO_TERMS, isLenient: true };
    const parameter = matcher.match(signatures.callable(crate, signature), { values: [], wanted })?.parameters[0];
    return parameter && !hasVariableFrom(parameter, 0) && !(parameter.holds & Holds.Reference) ? parameter : undefined;
  }

  private filterOf(type: Term): KeyFilter {
    return this.memory.keys.ofWanted({ type, goals: NO_TERMS, isLenient: false }, true);
  }

  private partsOf(type: Term): Term[] {
    const { types } = this.knowledge;
    if (type.tag === Tag.Variable || type.tag === Tag.Const || isUnit(type) || isUnsized(types, type)) return [];
    if (type.tag === Tag.Reference || type.tag === Tag.Pointer) return [type];
    const { params } = type.tag === Tag.Named ? types.writtenDefinition(type.head).generics : { params: NO_TERMS };
    const args = type.args
      .filter((_, at) => !params[at]?.args.length)
      .map((arg) => (arg.tag === Tag.Slice ? arg.args[0] : arg));
    if (!isWrapper(types, type)) {
      // A map is collected from pairs.
      const isMap =
        type.tag === Tag.Named && args.length === 2 && types.impls(types.lang.fromIterator, type.head).length > 0;
      return [type, ...(isMap ? [tuple(args)] : []), ...args.flatMap((arg) => this.partsOf(arg))];
    }
    // A `Result<Vec<T>, E>` is collected from `Result<T, E>`s.
    const inside = this.partsOf(args[0]);
    const ofElement = inside.length > 1 ? [type.withArgs(type.args.with(0, inside[1]))] : [];
    return [
      type,
      ...inside.slice(0, 2),
      ...ofElement,
      ...inside.slice(2),
      ...args.slice(1).flatMap((arg) => this.partsOf(arg).slice(0, 1)),
    ];
  }
}
