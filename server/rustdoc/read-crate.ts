// Reads a crate in two sweeps: down from the root module, and then over the impls, which no module lists.
import { Head } from '../types/heads';
import { Form, SignatureFlag } from '../types/records';
import { ParamFlag, Tag } from '../types/term';
import { StringTable, type TermId, TermTable } from '../types/term-table';
import { readFlags, readInlining } from './attributes';
import type { RustdocDocument } from './document';
import type { RawFields, RawGenerics, RawId, RawInner, RawItem, RawType, RawTypeVariants } from './format';
import { ItemTable, type SourceOptions } from './item-table';
import {
  type CrateModel,
  type DocsSink,
  type Export,
  Flag,
  headIndex,
  isLocalHead,
  Kind,
  localHead,
  NO_PARENT,
} from '../model/crate';
import { ImplReader } from './read-impls';
import { MemberReader, type Owner } from './read-members';
import { GenericScope, TypeReader } from './read-types';
import { markUninlined } from './reexports';

export function readCrate(document: RustdocDocument, docs: DocsSink, options: SourceOptions): CrateModel {
  const model: CrateModel = {
    name: document.item(document.root)?.name ?? '',
    version: document.crateVersion,
    rustdocFormat: document.formatVersion,
    notes: document.notes,
    strings: new StringTable(),
    terms: new TermTable(),
    items: [],
    impls: [],
    externalCrates: [],
    foreign: [],
    definitions: [],
    exports: [],
    aliases: [],
    conditions: [],
    mentions: new Map(),
  };
  if (!model.name) throw new Error('its root module is missing');
  new CrateReader(document, model, new ItemTable(document, model, docs, options), options).read();
  return model;
}

const PROC_MACRO_KINDS = { bang: Kind.Macro, attr: Kind.AttributeMacro, derive: Kind.DeriveMacro };

class CrateReader {
  private readonly types: TypeReader;
  private readonly members: MemberReader;
  /** The items that have been read. Others may have a row already, because a type or a `use` named them. */
  private readonly done = new Set<RawId>();
  private readonly useSources = new Map<Export, string>();
  private readonly aliases: { row: number; params: TermId[]; target: TermId; head: number }[] = [];

  constructor(
    private readonly document: RustdocDocument,
    private readonly model: CrateModel,
    private readonly table: ItemTable,
    private readonly options: SourceOptions,
  ) {
    this.types = new TypeReader(model.terms, model.strings, (path, kind) => table.headOfPath(path, kind));
    this.members = new MemberReader(table, this.types, model);
  }

  read(): void {
    this.readChild(this.document.root, NO_PARENT, 0);
    this.readUnlisted();
    const { document, model, table, types, members } = this;
    const nameless = this.options.publicOnly ? namelessRows(model) : () => false;
    const impls = new ImplReader(document, model, table, types, members, this.publicFaces(), nameless);
    impls.readAll(() => this.readUnlisted());
    markUninlined(model, this.useSources);
  }

  /** `AtomicBool` is `Atomic<bool>`, which is unstable, so its methods are of use under the alias's name only. */
  private publicFaces(): Map<TermId, TermId> {
    const isOffLimits = (row: number): boolean =>
      (this.model.items[row].flags & (Flag.Unstable | Flag.Hidden | Flag.Private)) !== 0;
    const faces = this.aliases.filter(
      ({ row, head }) => isLocalHead(head) && isOffLimits(headIndex(head)) && !isOffLimits(row),
    );
    return new Map(
      faces.map(({ row, params, target }) => [target, this.types.make(Tag.Named, localHead(row), params)]),
    );
  }

  /** Reads the items of private modules, which are known only because something names them. */
  private readUnlisted(): void {
    const { pending } = this.table;
    while (pending.length) {
      const waiting = pending.splice(0).filter(({ id }) => !this.done.has(id));
      const raws = waiting.flatMap(({ id }) => this.document.item(id) ?? []);
      // Modules and enums go first, so that each is the parent of what it holds.
      for (const raw of raws) if (innerOf(raw).module) this.readItem(raw, NO_PARENT, 0);
      for (const raw of raws) if (!innerOf(raw).variant) this.readItem(raw, NO_PARENT, 0);
      for (const raw of raws) this.readItem(raw, NO_PARENT, 0);
    }
  }

  private readChild(id: RawId, parent: number, parentFlags: number): void {
    if (this.done.has(id)) {
      const item = this.model.items[this.table.rowOf(id)];
      if (item.parent === NO_PARENT && id !== this.document.root) item.parent = parent;
      return;
    }
    const raw = this.document.item(id);
    if (raw && !this.table.skips(raw)) this.readItem(raw, parent, parentFlags);
  }

  private readItem(raw: RawItem, parent: number, parentFlags: number): void {
    const inner = innerOf(raw);
    if (inner.use ?? inner.extern_crate) return this.readExport(raw, inner, parent, parentFlags);
    const kind = kindOf(raw);
    // core, alloc and std each have pages for the primitives; one set is enough.
    if (kind === undefined || this.done.has(raw.id) || (kind === Kind.Primitive && this.model.name !== 'core')) return;
    this.done.add(raw.id);

    const index = this.table.rowOf(raw.id);
    const item = this.table.describe(index, raw, kind, parentFlags);
    item.parent = parent;
    this.define(raw.id, index);
    const scope = new GenericScope();
    const free: Owner = { index, flags: item.flags, scope: undefined, signatureFlags: 0 };

    if (inner.module) {
      if (inner.module.is_stripped) item.flags |= Flag.Private;
      // What a hidden module holds may be re-exported in plain sight, so only its paths are hidden.
      for (const id of inner.module.items) this.readChild(id, index, item.flags & ~Flag.Hidden);
    } else if (inner.function) {
      this.members.readFunction(item, inner.function, free);
    } else if (inner.constant ?? inner.static) {
      item.term = this.members.valueSignature((inner.constant ?? inner.static)?.type ?? null, free);
      if (inner.static?.is_mutable || inner.static?.is_unsafe) item.flags |= Flag.Unsafe;
    } else if (inner.type_alias) {
      this.readGenerics(index, inner.type_alias.generics, scope);
      const target = this.types.type(inner.type_alias.type, scope);
      item.term = this.definition(scope, [target]);
      const path = (inner.type_alias.type as RawTypeVariants).resolved_path;
      if (path)
        this.aliases.push({
          row: index,
          params: scope.namedParams(),
          target,
          head: this.table.headOfPath(path, Kind.Struct),
        });
    } else if (inner.trait ?? inner.trait_alias) {
      this.readTrait(raw.id, index, inner, scope);
    } else if (inner.struct ?? inner.enum ?? inner.union) {
      this.readDataType(raw, index, inner, scope);
    }
  }

  private define(id: RawId, index: number): void {
    const path = this.document.summary(id)?.path;
    if (path) this.model.definitions.push({ item: index, path: path.join('::') });
  }

  private readExport(raw: RawItem, { use, extern_crate: crate }: RawInner, module: number, parentFlags: number): void {
    if (module === NO_PARENT) return;
    const name = use?.name ?? crate?.name ?? '';
    let target: number | undefined;
    if (crate) target = this.table.rootOfCrate(crate.rename ?? crate.name);
    else if (use && use.id !== null) target = this.table.headOf(use.id);
    if (target === undefined || target < Head.FirstDefinition || name === '_') return;
    const flags = readFlags(raw, parentFlags) | readInlining(raw) | (use?.is_glob ? Flag.Glob : 0);
    const row = { module, name: this.model.strings.add(name), target, flags };
    this.model.exports.push(row);
    if (use?.source) this.useSources.set(row, use.source);
  }

  private readGenerics(
    index: number,
    generics: RawGenerics,
    scope: GenericScope,
    self?: (params: TermId[]) => TermId,
  ): void {
    this.types.declareAll(generics, scope);
    if (self) scope.self = self(scope.namedParams());
    this.types.readBounds(generics, scope);
    if (generics.params.some(({ kind }) => kind.lifetime)) this.model.items[index].flags |= Flag.Borrows;
  }

  private definition(scope: GenericScope, body: TermId[]): TermId {
    return this.types.list([this.types.generics(scope), this.types.list(body)]);
  }

  private readTrait(id: RawId, index: number, { trait, trait_alias: alias }: RawInner, scope: GenericScope): void {
    const { types } = this;
    const item = this.model.items[index];
    const generics = trait?.generics ?? alias?.generics;
    if (!generics) return;
    scope.self = types.declare(scope, 'Self', ParamFlag.MaybeSized);
    this.readGenerics(index, generics, scope, ([self, ...params]) => {
      const own = types.make(Tag.Trait, localHead(index), params);
      scope.predicates.push(types.make(Tag.Predicate, 0, [self, own]));
      scope.noteBound('Self', id, own);
      scope.noteBounds('Self', trait?.bounds ?? []);
      return self;
    });
    item.term = this.definition(scope, types.bounds(trait?.bounds ?? alias?.params ?? [], scope));
    if (trait?.is_auto) item.flags |= Flag.AutoTrait;
    const owner: Owner = { index, flags: item.flags, scope, signatureFlags: SignatureFlag.InTrait };
    for (const id of trait?.items ?? []) {
      const raw = this.document.item(id);
      if (raw) this.members.read(raw, owner);
    }
  }

  private readDataType(raw: RawItem, index: number, inner: RawInner, scope: GenericScope): void {
    const item = this.model.items[index];
    const generics = (inner.struct ?? inner.enum ?? inner.union)?.generics;
    if (!generics) return;
    this.readGenerics(index, generics, scope, (params) => this.types.make(Tag.Named, localHead(index), params));
    item.term = this.definition(scope, []);
    const owner: Owner = { index, flags: item.flags, scope, signatureFlags: 0 };
    for (const each of this.fields(inner.union?.fields ?? fieldIds(inner.struct?.kind))) {
      const field = each && this.members.read(each, owner);
      if (field && inner.union) field.flags |= Flag.Unsafe;
    }
    for (const id of inner.enum?.variants ?? []) this.readVariant(id, owner);
    if (inner.struct) this.readConstructor(raw, inner.struct.kind, owner);
  }

  /** A tuple struct or a unit struct can be written as a value wherever all its fields are visible. */
  private readConstructor(raw: RawItem, shape: RawFields, owner: Owner): void {
    const fields = this.fields(fieldIds(shape));
    if ((typeof shape === 'object' && !shape.tuple) || !fields.every((field) => field !== undefined)) return;
    if (raw.attrs.some((attribute) => typeof attribute === 'string' && attribute.includes('non_exhaustive'))) return;
    const types = fields.map((field): RawType => innerOf(field).struct_field ?? 'infer');
    const { items } = this.model;
    items[this.table.newRow()] = {
      ...items[owner.index],
      kind: Kind.Variant,
      parent: owner.index,
      flags:
        fields.reduce((flags, field) => flags | readFlags(field, owner.flags), owner.flags | Flag.Positional) &
        ~Flag.Conditional,
      term: this.members.constructorSignature(types, typeof shape === 'string' ? Form.Value : Form.Constructor, owner),
    };
  }

  private readVariant(id: RawId, owner: Owner): void {
    const raw = this.document.item(id);
    const shape = raw && innerOf(raw).variant?.kind;
    if (!raw || !shape || this.done.has(id)) return;
    this.done.add(id);
    const index = this.table.rowOf(id);
    const item = this.table.describe(index, raw, Kind.Variant, owner.flags);
    item.parent = owner.index;
    this.define(id, index);

    const fields = this.fields(fieldIds(shape));
    if (typeof shape === 'object' && shape.struct) {
      for (const field of fields) if (field) this.members.read(field, { ...owner, index, flags: item.flags });
    } else if (fields.every((field) => field !== undefined)) {
      const types = fields.map((field): RawType => innerOf(field).struct_field ?? 'infer');
      item.term = this.members.constructorSignature(
        types,
        typeof shape === 'string' ? Form.Value : Form.Constructor,
        owner,
      );
    }
  }

  private fields(ids: (RawId | null)[]): (RawItem | undefined)[] {
    return ids.map((id) => {
      const field = id === null ? undefined : this.document.item(id);
      return field && !this.table.skips(field) ? field : undefined;
    });
  }
}

/** Gives a test for the rows that no chain of modules and re-exports leads to from the crate's root. */
function namelessRows({ items, exports }: CrateModel): (row: number) => boolean {
  const held = new Map<number, number[]>();
  const hold = (module: number, row: number): unknown => held.get(module)?.push(row) ?? held.set(module, [row]);
  items.forEach(({ parent }, row) => hold(parent, row));
  for (const { module, target } of exports) if (isLocalHead(target)) hold(module, headIndex(target));
  const named = new Set([0]);
  for (const row of named) for (const child of held.get(row) ?? []) named.add(child);
  return (row) => !named.has(row);
}

function fieldIds(shape: RawFields | undefined): (RawId | null)[] {
  return typeof shape === 'object' ? (shape.tuple ?? (shape.plain ?? shape.struct)?.fields ?? []) : [];
}

function innerOf({ inner }: RawItem): RawInner {
  return typeof inner === 'string' ? {} : inner;
}

/** The kind of an item that a module can hold. */
function kindOf(raw: RawItem): Kind | undefined {
  if (raw.inner === 'extern_type') return Kind.ExternType;
  const inner = innerOf(raw);
  if (inner.function) return Kind.Function;
  if (inner.module) return Kind.Module;
  if (inner.struct) return Kind.Struct;
  if (inner.enum) return Kind.Enum;
  if (inner.union) return Kind.Union;
  if (inner.trait) return Kind.Trait;
  if (inner.trait_alias) return Kind.TraitAlias;
  if (inner.type_alias) return Kind.TypeAlias;
  if (inner.constant) return Kind.Constant;
  if (inner.static) return Kind.Static;
  if (inner.primitive) return Kind.Primitive;
  if (inner.macro !== undefined) return Kind.Macro;
  return inner.proc_macro && PROC_MACRO_KINDS[inner.proc_macro.kind];
}
