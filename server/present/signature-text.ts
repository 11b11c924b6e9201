// An item's declaration as one line of Rust, with the place of each name in it.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import type { ItemKindName, SignatureToken } from '../protocol';
import { Flag, Kind } from '../model/crate';
import { Printer } from '../types/print';
import { Form, type Generics, type Signature, SignatureFlag } from '../types/records';
import { equal, isMutable, ParamFlag, Tag, type Term } from '../types/term';
import { Slot } from '../types/written';

/** It is kept between queries, so it holds on to no term. */
export interface PlacedToken extends SignatureToken {
  slot: number;
  /** Of the term that it names; -1 for none. */
  hash: number;
  /** Of the type or trait that it names; -1 for none. */
  head: number;
}

export interface SignatureText {
  text: string;
  tokens: PlacedToken[];
}

const KINDS: Record<Kind, [name: ItemKindName, keyword: string]> = {
  [Kind.Module]: ['module', 'mod'],
  [Kind.Struct]: ['struct', 'struct'],
  [Kind.Enum]: ['enum', 'enum'],
  [Kind.Union]: ['union', 'union'],
  [Kind.Trait]: ['trait', 'trait'],
  [Kind.TraitAlias]: ['trait alias', 'trait'],
  [Kind.TypeAlias]: ['type alias', 'type'],
  [Kind.ExternType]: ['extern type', 'type'],
  [Kind.Primitive]: ['primitive', 'primitive'],
  [Kind.Function]: ['function', 'fn'],
  [Kind.Method]: ['method', 'fn'],
  [Kind.Field]: ['field', ''],
  [Kind.Variant]: ['variant', ''],
  [Kind.Constant]: ['constant', 'const'],
  [Kind.Static]: ['static', 'static'],
  [Kind.AssociatedConstant]: ['associated constant', 'const'],
  [Kind.AssociatedType]: ['associated type', 'type'],
  [Kind.Macro]: ['macro', 'macro'],
  [Kind.AttributeMacro]: ['attribute macro', 'macro'],
  [Kind.DeriveMacro]: ['derive macro', 'macro'],
};

export const kindName = (kind: Kind): ItemKindName => KINDS[kind][0];

export function signatureText(
  knowledge: Knowledge,
  item: ItemId,
  signature = knowledge.index.signature(item),
): SignatureText {
  return new SignaturePrinter(knowledge, item, signature).print();
}

class SignaturePrinter {
  private readonly tokens: PlacedToken[] = [];
  private readonly out: Printer;
  private slot: number = Slot.Bounds;
  /** The predicates that are printed already, or are to be left out. */
  private readonly done: Term[] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly item: ItemId,
    private readonly signature: Signature | undefined,
  ) {
    this.out = new Printer({
      name: (head) => knowledge.index.name(head),
      replace: (term) => this.printImplTrait(term),
      onToken: (role, start, end, term) => {
        const isNamed = term && (term.tag === Tag.Named || term.tag === Tag.Trait) && role !== 'keyword';
        this.tokens.push({ role, start, end, slot: this.slot, hash: term?.hash ?? -1, head: isNamed ? term.head : -1 });
      },
    });
  }

  print(): SignatureText {
    const { index, types } = this.knowledge;
    const { out, item, signature } = this;
    const kind = index.kind(item);
    const flags = index.flags(item);
    if (signature?.form === Form.Function) {
      if (flags & Flag.Const) out.keyword('const');
      if (signature.flags & SignatureFlag.Async) out.keyword('async');
      if (flags & Flag.Unsafe) out.keyword('unsafe');
    }
    if (KINDS[kind][1]) out.keyword(KINDS[kind][1]);
    out.token(index.name(item), 'name');
    if (kind === Kind.Macro) out.text += '!';

    if (signature) {
      this.printSignature(signature, kind);
    } else if (index.term(item)) {
      const { generics, body } = types.writtenDefinition(item);
      const isTrait = types.isTrait(item);
      this.printGenerics({ ...generics, params: generics.params.slice(isTrait ? 1 : 0) }, isTrait ? 1 : 0);
      if (body.length) out.text += kind === Kind.TypeAlias || kind === Kind.TraitAlias ? ' = ' : ': ';
      out.list(body, ' + ');
    }
    return { text: out.text, tokens: this.tokens };
  }

  private printSignature(signature: Signature, kind: Kind): void {
    const { out } = this;
    const { form, inputs, output, outer, own } = signature;
    if (form === Form.Function) this.printGenerics(own, outer.params.length);
    if (form === Form.Function || form === Form.Constructor) {
      const names = this.knowledge.index.parameterNames(this.item);
      out.text += '(';
      inputs.forEach((input, at) => {
        if (at) out.text += ', ';
        this.slot = at;
        if (at === 0 && signature.flags & SignatureFlag.Receiver && this.printReceiver(input, signature.self)) return;
        if (form === Form.Function) {
          out.token(names[at] || '_', 'parameter');
          out.text += ': ';
        }
        out.type(input);
      });
      out.text += ')';
    }
    this.slot = Slot.Output;
    if (form === Form.Function) {
      out.result(output);
    } else if (kind !== Kind.Variant) {
      out.text += ': ';
      out.type(output);
    }

    this.slot = Slot.Bounds;
    if (form === Form.Function && outer.predicates.length + own.predicates.length > 0) this.printWhereClause(signature);
  }

  private printWhereClause(signature: Signature): void {
    const { out } = this;
    const { outer, own } = signature;
    // What the type itself demands, such as `A: Allocator`, is no news about one of its methods.
    const ofType =
      signature.self.tag === Tag.Named
        ? this.knowledge.types.writtenDefinition(signature.self.head).generics.predicates
        : [];
    const enclosing = outer.predicates
      .slice(signature.flags & SignatureFlag.InTrait ? 1 : 0)
      .filter(
        ({ args }) => !ofType.some((each) => each.args[0].name === args[0].name && each.args[1].head === args[1].head),
      );
    const rest = own.predicates
      .concat(enclosing)
      .filter((each) => !this.done.includes(each) && !this.isSelfSized(each));
    if (!rest.length) return;
    out.text += ' ';
    out.keyword('where');
    rest.forEach(({ args: { 0: subject, 1: bound } }, at) => {
      const continues = at > 0 && equal(rest[at - 1].args[0], subject);
      if (at) out.text += continues ? ' + ' : ', ';
      if (continues) out.type(bound);
      else out.type(rest[at]);
    });
  }

  /** It only keeps a method out of trait objects, and is noise in a list. */
  private isSelfSized({ args: { 0: subject, 1: bound } }: Term): boolean {
    return subject.name === 'Self' && bound.head === this.knowledge.index.lang.sized;
  }

  private printReceiver(type: Term, self: Term): boolean {
    const isBorrowed = type.tag === Tag.Reference && !equal(type, self);
    if (!equal(isBorrowed ? type.args[0] : type, self) && self.tag !== Tag.Unknown) return false;
    if (isBorrowed) this.out.text += '&';
    if (isBorrowed && isMutable(type)) this.out.keyword('mut');
    this.out.token('self', 'keyword', type);
    return true;
  }

  private printGenerics({ params, predicates }: Generics, first: number): void {
    const { out } = this;
    let count = 0;
    for (let at = 0; at < params.length; at++) {
      const { head, name, args } = params[at];
      if (head & ParamFlag.Synthetic) continue;
      out.text += count++ ? ', ' : '<';
      if (head & ParamFlag.Const) out.keyword('const');
      out.token(name, 'generic');
      this.printBounds(': ', predicates, first + at);
      if (!args.length) continue;
      out.text += ' = ';
      out.type(args[0]);
    }
    if (count) out.text += '>';
  }

  private printBounds(prefix: string, predicates: readonly Term[], param: number): void {
    const { slot } = this;
    this.slot = Slot.Bounds;
    for (let at = 0, count = 0; at < predicates.length; at++) {
      const { args } = predicates[at];
      if (args[0].tag !== Tag.Param || args[0].head !== param) continue;
      this.done.push(predicates[at]);
      this.out.text += count++ ? ' + ' : prefix;
      this.out.type(args[1]);
    }
    this.slot = slot;
  }

  /** A parameter with no name stands for an `impl Trait` argument. */
  private printImplTrait({ tag, name, head }: Term): string | undefined {
    if (tag !== Tag.Param || name || !this.signature) return undefined;
    this.out.keyword('impl');
    this.printBounds('', this.signature.own.predicates, head);
    return '';
  }
}
