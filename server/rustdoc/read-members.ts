// Signatures, and the members of types, traits and impls.
import { Form, MAX_LENDERS, SignatureFlag } from '../types/records';
import type { TermId } from '../types/term-table';
import type { RawFunction, RawItem, RawSignature, RawType, RawTypeVariants } from './format';
import type { ItemTable } from './item-table';
import { type CrateModel, Flag, type Item, Kind } from '../model/crate';
import { GenericScope, isElided, LifetimeKind, type TypeReader } from './read-types';

/** What a member takes from the type, trait or impl around it. */
export interface Owner {
  index: number;
  flags: number;
  scope: GenericScope | undefined;
  signatureFlags: number;
}

const PASSED_TO_MEMBERS = Flag.InImpl | Flag.InTraitImpl | Flag.Copy;

export class MemberReader {
  constructor(
    private readonly table: ItemTable,
    private readonly types: TypeReader,
    private readonly model: CrateModel,
  ) {}

  /** Adds the member, in `row` if one was set aside for it, unless it is of no known kind. */
  read(raw: RawItem, owner: Owner, row?: number): Item | undefined {
    if (typeof raw.inner === 'string') return undefined;
    const { function: method, struct_field: field, assoc_const: constant, assoc_type: type } = raw.inner;
    const add = (kind: Kind, flags: number): Item => {
      const item = this.table.describe(row ?? this.table.newRow(), raw, kind, owner.flags);
      item.parent = owner.index;
      item.flags |= flags | (owner.flags & PASSED_TO_MEMBERS);
      return item;
    };
    const scope = new GenericScope(owner.scope);
    let item: Item | undefined;
    if (method) {
      item = add(Kind.Method, method.has_body ? 0 : Flag.Required);
      this.readFunction(item, method, owner);
    } else if (field) {
      item = add(Kind.Field, /^\d/.test(raw.name ?? '') ? Flag.Positional : 0);
      const inVariant = this.model.items[owner.index].kind === Kind.Variant;
      if (!inVariant) item.term = this.signature(Form.Field, [scope.self], this.types.type(field, scope), scope, owner);
    } else if (constant) {
      item = add(Kind.AssociatedConstant, 0);
      item.term = this.valueSignature(constant.type, owner);
    } else if (type) {
      item = add(Kind.AssociatedType, type.type ? 0 : Flag.Required);
      this.types.declareAll(type.generics, scope);
      item.term = this.types.list([this.types.generics(scope), this.types.list(this.types.bounds(type.bounds, scope))]);
    }
    return item;
  }

  readFunction(item: Item, { sig, generics, header }: RawFunction, owner: Owner): void {
    const { types } = this;
    const scope = new GenericScope(owner.scope);
    types.takeLifetimes();
    types.declareAll(generics, scope);
    types.readBounds(generics, scope);
    const inputs = sig.inputs.map((input) => types.argument(input[1], scope));
    let flags = types.takeLifetimes() & LifetimeKind.StaticArgument ? SignatureFlag.WantsStatic : 0;
    const output = types.type(sig.output, scope);
    flags |= lenders(sig, types.takeLifetimes() | (header.is_async ? LifetimeKind.Captured : 0));
    if (sig.inputs[0]?.[0] === 'self') flags |= SignatureFlag.Receiver;
    if (header.is_async) flags |= SignatureFlag.Async;
    item.term = this.signature(Form.Function | flags, inputs, output, scope, owner);
    item.parameterNames = this.model.strings.add(sig.inputs.map((input) => input[0]).join('\n'));
    item.flags |=
      (header.is_unsafe ? Flag.Unsafe : 0) | (header.is_const && !(item.flags & Flag.ConstUnstable) ? Flag.Const : 0);
  }

  valueSignature(type: RawType | null, owner: Owner): TermId {
    const scope = new GenericScope(owner.scope);
    return this.signature(Form.Value, [], this.types.type(type, scope), scope, owner);
  }

  constructorSignature(fields: RawType[], form: Form, owner: Owner): TermId {
    const scope = new GenericScope(owner.scope);
    const inputs = fields.map((type) => this.types.type(type, scope));
    return this.signature(form | SignatureFlag.Unlisted, inputs, scope.self, scope, owner);
  }

  private signature(flags: number, inputs: TermId[], output: TermId, scope: GenericScope, owner: Owner): TermId {
    const { types } = this;
    const parts = [
      types.list(inputs),
      output,
      types.generics(scope.outer),
      types.generics(scope),
      scope.self || types.unknown,
    ];
    return types.list(parts, flags | owner.signatureFlags);
  }
}

/** The `Lends` flags, by Rust's elision rules. A reference with a named lifetime is taken to lend, since that is why one is named. */
function lenders({ inputs }: RawSignature, inOutput: number): number {
  const references = inputs.slice(0, MAX_LENDERS).map(([, type]) => (type as RawTypeVariants).borrowed_ref);
  const borrowsSelf = inputs[0]?.[0] === 'self' && references[0] !== undefined;
  let flags = 0;
  references.forEach((reference, at) => {
    if (!reference) return;
    const byElision = inOutput & LifetimeKind.Elided && (at === 0 || !borrowsSelf);
    if (!isElided(reference.lifetime) || byElision || inOutput & LifetimeKind.Captured)
      flags |= SignatureFlag.Lends << at;
  });
  return flags;
}
