// `Map<Filter<Chars, _>, _>` and `Rev<Chars>` can be continued in the same ways, so the search knows an adapter only as
// `impl Iterator<Item = char>` with the further traits that it has. Streams and parallel iterators are treated alike.
import type { Knowledge } from '../../index/knowledge';
import { NO_ITEM } from '../../index/linked-index';
import { Flag } from '../../model/crate';
import { findBinding } from '../../types/inference';
import { binding, bound, Holds, Tag, Term, TermMap } from '../../types/term';

const ITEM = 'Item';
/** Keeps these types apart from the query's own `impl Trait` inputs, which are numbered from 1. */
const ADAPTER = -1;
const MAX_KEPT = 1000;

export class Adapters {
  private readonly traits = new Map<number, number | undefined>();
  private readonly summaries = new TermMap<Term>();

  constructor(private readonly knowledge: Knowledge) {}

  /** The trait by which a type with this head yields items, if it does. */
  itemTrait(head: number): number | undefined {
    if (this.traits.has(head)) return this.traits.get(head);
    const { types } = this.knowledge;
    const yields = (trait: number): boolean =>
      trait !== types.lang.intoIterator &&
      !types.definition(trait).generics.params[1] &&
      types.associatedTypes(trait).length === 1 &&
      types.associatedTypes(trait)[0].name === ITEM;
    const traits = types.traitsOn(head);
    const trait = traits.includes(types.lang.iterator) ? types.lang.iterator : traits.find(yields);
    this.traits.set(head, trait);
    return trait;
  }

  /** What an iterator or a stream yields. */
  itemOf(type: Term): Term | undefined {
    const summary = this.summary(type);
    return summary.tag === Tag.Opaque && summary.args.length ? findBinding(summary.args[0], ITEM) : undefined;
  }

  /** The type that the search continues from. An adapter with methods of its own, as `Chars::as_str`, keeps its name. */
  canonical(type: Term): Term {
    if (type.tag !== Tag.Named || this.itemTrait(type.head) === undefined) return type;
    const { types, index } = this.knowledge;
    const isUsable = (item: number): boolean =>
      index.takesSelf(item) && !(index.flags(item) & (Flag.Unstable | Flag.Private | Flag.Hidden));
    return types.impls(NO_ITEM, type.head).some((impl) => impl.members().some(isUsable)) ? type : this.summary(type);
  }

  private summary(type: Term): Term {
    const trait = type.tag === Tag.Named ? this.itemTrait(type.head) : undefined;
    if (trait === undefined || type.holds & Holds.Variable) return type;
    if (type.holds & Holds.Rigid) return this.summarize(type, trait);
    if (this.summaries.size > MAX_KEPT) this.summaries.clear();
    return this.summaries.get(type) ?? this.summaries.add(type, this.summarize(type, trait));
  }

  private summarize(type: Term, trait: number): Term {
    const { types, solver, index } = this.knowledge;
    const item = solver.project(type, trait, ITEM);
    if (!item || item.holds & Holds.Unknown) return type;
    const addsMethods = (other: number): boolean =>
      other !== trait &&
      solver.supertraits.closure(other).has(trait) &&
      index.members(other).size > 0 &&
      !(index.flags(other) & (Flag.Unstable | Flag.Hidden));
    const further = types.traitsOn(type.head).filter((other) => addsMethods(other) && solver.holds(type, bound(other)));
    const bounds = [trait, ...further.sort((a, b) => a - b)].map((each) => bound(each, [binding(ITEM, item)]));
    return new Term(Tag.Opaque, ADAPTER, '', bounds);
  }
}
