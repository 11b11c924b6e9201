// Which call keys a value could be passed for, and which could give a wanted type. These tests may say yes wrongly,
// but never no. They go by which impls exist, and leave the solver to the few signatures that pass.
import type { Knowledge } from '../../index/knowledge';
import { Head } from '../../types/heads';
import { innerHead, isNominal, isUnit, Tag, type Term, withoutReferences } from '../../types/term';
import type { Wanted } from './call-match';
import { KeyIndex } from './key-index';
import type { Value } from './value';

export class KeyFilter {
  /**
   * `indirect` is by slot. `heads` are the direct keys that it accepts, and `keys` all that it does but the universal
   * ones. Where they cannot be listed, it accepts any direct key, or any of `implementors`.
   */
  constructor(
    private readonly slots: Int32Array,
    private readonly indirect: Uint8Array,
    readonly heads: readonly number[] | undefined,
    readonly keys: readonly number[] | undefined,
    private readonly implementors: ReadonlySet<number> | undefined,
  ) {}

  accepts(key: number): boolean {
    const slot = this.slots[key];
    if (slot !== 0) return this.indirect[slot] !== 0;
    const { heads, implementors } = this;
    if (heads === undefined) return implementors === undefined || key === Head.Opaque || implementors.has(key);
    for (let at = 0; at < heads.length; at++) if (heads[at] === key) return true;
    return false;
  }
}

const MAX_KEPT = 300;

export class CallKeys {
  readonly index: KeyIndex;
  private readonly all: Uint8Array;
  private readonly universal: Uint8Array;
  readonly anything: KeyFilter;
  /** For types that are known by their heads alone. */
  private readonly byHeads = new Map<number | string, KeyFilter>();
  private readonly byValue = new WeakMap<Value, KeyFilter>();

  constructor(private readonly knowledge: Knowledge) {
    const index = (this.index = new KeyIndex(knowledge));
    this.all = new Uint8Array(index.indirect.length).fill(1);
    this.universal = new Uint8Array(index.indirect.length);
    for (const key of index.universal) this.universal[index.slots[key]] = 1;
    this.anything = new KeyFilter(index.slots, this.all, undefined, undefined, undefined);
  }

  ofValue(value: Value): KeyFilter {
    let filter = this.byValue.get(value);
    if (!filter) this.byValue.set(value, (filter = this.findForValue(value)));
    return filter;
  }

  private findForValue({ heads, places }: Value): KeyFilter {
    if (!heads) return this.anything;
    const last = places[places.length - 1].type;
    const isPlain = places.every(({ type }) => type.tag === Tag.Reference || isNominal(type));
    if (isPlain && last.tag !== Tag.Reference) return this.ofHeads(heads);
    return this.ofTypes(
      heads,
      places.map(({ type }) => withoutReferences(type)),
    );
  }

  ofWanted({ type, goals, isLenient }: Wanted, hasInputs: boolean): KeyFilter {
    const { types, solver } = this.knowledge;
    const { slots } = this.index;
    const target = withoutReferences(type);
    if (isLenient && hasInputs && isUnit(type)) return this.anything;
    if (target.tag === Tag.Rigid) return new KeyFilter(slots, this.all, [], this.index.indirect.slice(1), undefined);
    if (isNominal(target)) return this.ofHeads([innerHead(type)]);
    if (target.tag !== Tag.Variable) return this.ofTypes([innerHead(type)], [target]);
    const trait = goals.find(({ args }) => args[0] === target)?.args[1].head;
    // An `async fn` is keyed by its output, which says nothing of its being a future.
    if (trait === undefined || trait === types.lang.future || solver.impls.isOpenToAll(trait)) return this.anything;
    return new KeyFilter(slots, this.all, undefined, undefined, types.implementors(trait));
  }

  /** Whether the key says something of a type: it is not `Any`, nor a trait that any type may have. */
  isSelective(key: number): boolean {
    return this.index.slots[key] === 0 || (key !== Head.Any && !this.index.open.has(key));
  }

  /** Whether any type may fit the key, or a reference to any type: it is `Any`, or a trait such as `Clone`. */
  isWeak(key: number): boolean {
    const { types } = this.knowledge;
    return this.universal[this.index.slots[key]] === 1 || key === types.lang.deref || types.isAutoTrait(key);
  }

  /** Whether types with other heads than the key itself may fit it: it is `Any`, a trait or an alias. */
  isIndirect(key: number): boolean {
    return this.index.slots[key] !== 0;
  }

  ofHeads(heads: readonly number[]): KeyFilter {
    const name = heads.length === 1 ? heads[0] : heads.join();
    let filter = this.byHeads.get(name);
    if (!filter) {
      if (this.byHeads.size >= MAX_KEPT) this.byHeads.clear();
      this.byHeads.set(name, (filter = this.ofTypes(heads, [])));
    }
    return filter;
  }

  /** Some of `types` may have bounds in place of impls. */
  private ofTypes(heads: readonly number[], types: readonly Term[]): KeyFilter {
    const { index, knowledge } = this;
    const { slots } = index;
    const accepted = this.universal.slice();
    const keys = heads.filter((head) => !slots[head]);
    const accept = (key: number): void => {
      if (!slots[key] || accepted[slots[key]]) return;
      accepted[slots[key]] = 1;
      keys.push(key);
    };
    const have = (source: number): void => {
      accept(source);
      index.following(source).forEach(accept);
    };
    for (const head of heads) {
      have(head);
      knowledge.types.traitsOn(head).forEach(have);
    }
    for (const type of types) {
      knowledge.solver.declaredTraits(type).forEach(have);
      // A blanket impl may apply given a further bound. That any trait could be one is no reason to offer its methods.
      if (mayBeAnything(type)) index.open.forEach(accept);
    }
    return new KeyFilter(slots, accepted, heads, keys, undefined);
  }
}

function mayBeAnything({ tag }: Term): boolean {
  return tag === Tag.Rigid || tag === Tag.Projection || tag === Tag.Variable || tag === Tag.Unknown;
}
