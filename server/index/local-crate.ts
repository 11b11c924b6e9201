// A crate's terms while it is being indexed, when nothing is known of other crates but their items' paths.
import { type CrateModel, Flag, headIndex, isForeignHead, isLocalHead, Kind } from '../model/crate';
import { toDefinition, toImpl } from '../types/records';
import { substitute, Tag, type Term } from '../types/term';
import { TermDecoder, type TermId } from '../types/term-table';
import type { AssociatedType, WrittenContext } from '../types/written';

const MAX_ALIAS_STEPS = 16;
export class LocalCrate implements WrittenContext {
  private readonly decoder: TermDecoder;
  private readonly associated = new Map<number, AssociatedType[]>();
  private futureOutputs: Map<number, Term> | undefined;

  constructor(readonly model: CrateModel) {
    const { terms, strings, items } = model;
    this.decoder = new TermDecoder(
      terms.data,
      (id) => strings.strings[id],
      (head) => head,
    );
    for (const { kind, flags, parent, name, term } of items) {
      if (kind !== Kind.AssociatedType || flags & Flag.InImpl) continue;
      const type = {
        name: strings.strings[name],
        bounds: toDefinition(this.term(term)).body,
        required: !!(flags & Flag.Required),
      };
      this.associated.set(parent, [...(this.associated.get(parent) ?? []), type]);
    }
  }

  term(id: TermId): Term {
    return this.decoder.passingTerm(id);
  }

  kind(head: number): Kind {
    if (isLocalHead(head)) return this.model.items[headIndex(head)].kind;
    return isForeignHead(head) ? this.model.foreign[headIndex(head)].kind : Kind.Primitive;
  }

  name(head: number): string {
    if (isLocalHead(head)) return this.model.strings.strings[this.model.items[headIndex(head)].name];
    const path = isForeignHead(head) ? this.model.foreign[headIndex(head)].path : '';
    return path.slice(path.lastIndexOf(':') + 1);
  }

  associatedTypes(trait: number): readonly AssociatedType[] {
    return (isLocalHead(trait) && this.associated.get(headIndex(trait))) || [];
  }

  /** Looks through the crate's own aliases, at the outermost level only. */
  unalias(type: Term): Term {
    for (let step = 0; step < MAX_ALIAS_STEPS && type.tag === Tag.Named && isLocalHead(type.head); step++) {
      const { kind, term } = this.model.items[headIndex(type.head)];
      if (kind !== Kind.TypeAlias || !term) break;
      const { generics, body } = toDefinition(this.term(term));
      const { args } = type;
      type = substitute(
        body[0],
        generics.params.map((param, at) => args[at] ?? param.args[0]),
      );
    }
    return type;
  }

  /** What awaiting a value of this type gives, where the crate itself says so. */
  awaited(type: Term): Term | undefined {
    if (type.tag === Tag.Opaque || type.tag === Tag.Dyn)
      return type.args.map((each) => this.futureOutput(each)).find(Boolean);
    if (type.tag !== Tag.Named) return undefined;
    if (!this.futureOutputs) {
      this.futureOutputs = new Map();
      for (const row of this.model.impls) {
        const { self, trait } = toImpl(this.term(row.term));
        const output = trait && self.tag === Tag.Named && !row.isCopy && this.futureOutput(trait);
        // `Box<F>` is a future only if `F` is one.
        if (output && output.tag !== Tag.Projection) this.futureOutputs.set(self.head, output);
      }
    }
    const output = this.futureOutputs.get(type.head);
    return output && substitute(output, type.args);
  }

  private futureOutput(trait: Term): Term | undefined {
    const last = trait.args.at(-1);
    return last?.name === 'Output' && this.name(trait.head) === 'Future' ? last.args[0] : undefined;
  }
}
