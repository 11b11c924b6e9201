// The impl table. Most impls in the JSON are rustdoc's own additions, of which little needs keeping.
import { builtinHead, Head } from '../types/heads';
import { SignatureFlag } from '../types/records';
import { Tag } from '../types/term';
import type { TermId } from '../types/term-table';
import type { BlanketCopy } from './added-impls';
import { readFlags } from './attributes';
import type { RustdocDocument } from './document';
import { findDroppedImpls } from './dropped-impls';
import type { RawId, RawImpl, RawInner, RawItem, RawPath, RawType, RawTypeVariants } from './format';
import type { ItemTable } from './item-table';
import { type CrateModel, Flag, headIndex, isLocalHead, isStdCrate, Kind, NO_PARENT } from '../model/crate';
import type { MemberReader } from './read-members';
import { GenericScope, type TypeReader } from './read-types';

export class ImplReader {
  /** For each blanket impl, the copy on the type that comes first in the crate. */
  private readonly blanketCopies = new Map<RawId, { id: RawId; order: number }>();
  private primitiveRows: Map<number | undefined, number> | undefined;

  constructor(
    private readonly document: RustdocDocument,
    private readonly model: CrateModel,
    private readonly table: ItemTable,
    private readonly types: TypeReader,
    private readonly members: MemberReader,
    /** By type, the alias that its impls are to be listed under. */
    private readonly publicFaces: ReadonlyMap<TermId, TermId>,
    private readonly isNameless: (row: number) => boolean,
  ) {}

  /** `readNamed` reads the items that the impls read so far have named. */
  readAll(readNamed: () => void): void {
    const written = new Set<string>();
    let waiting: RawItem[] = [];
    const readIfReached = (raw: RawItem): void => {
      const impl = (raw.inner as RawInner).impl as RawImpl;
      if (idsInHeader(impl).some((id) => this.table.isUnreached(id))) waiting.push(raw);
      else this.read(raw, impl, this.membersOf(impl));
    };
    for (const raw of this.document.impls((id, copy) => this.noteBlanketCopy(id, copy))) {
      // std repeats the impls that core and alloc have on primitives.
      if (raw.crate_id !== 0) continue;
      if (raw.span) written.add(`${raw.span.filename}:${raw.span.begin[0]}`);
      readIfReached(raw);
    }
    for (const { raw, impl, members } of findDroppedImpls(this.document, this.table.sources(), written)) {
      const wanted = members.filter((member) => !this.table.skips(member));
      if (!idsInHeader(impl).some((id) => this.table.isUnreached(id))) this.read(raw, impl, wanted);
    }
    // One impl may be all that names a type, as `type IntoIter = Iter` does, and that type has impls of its own.
    for (let before = Infinity; waiting.length < before;) {
      readNamed();
      const tried = waiting;
      before = tried.length;
      waiting = [];
      tried.forEach(readIfReached);
    }
    for (const { id } of this.blanketCopies.values()) {
      const raw = this.document.item(id);
      const impl = (raw?.inner as RawInner | undefined)?.impl;
      if (raw && impl) this.read(raw, impl, this.membersOf(impl));
    }
    readNamed();
  }

  private membersOf({ items }: RawImpl): RawItem[] {
    return items.flatMap((id) => this.document.item(id) ?? []).filter((member) => !this.table.skips(member));
  }

  private hasNoName(head: number | undefined): boolean {
    return head !== undefined && isLocalHead(head) && this.isNameless(headIndex(head));
  }

  /** All the copies of one impl share their members, so the first of those stands for it. */
  private noteBlanketCopy(id: RawId, { for: type, items }: BlanketCopy): void {
    const member = items.at(0);
    if (member === undefined || idsInType(type).some((named) => this.table.isUnreached(named))) return;
    const order = this.orderInCrate(type);
    if (order !== undefined && order < (this.blanketCopies.get(member)?.order ?? Infinity))
      this.blanketCopies.set(member, { id, order });
  }

  /** Public types before others, then those nearest the root, then as declared. */
  private orderInCrate(type: RawType): number | undefined {
    const { items, strings } = this.model;
    const head = this.ownerHead(type);
    this.primitiveRows ??= new Map(
      items.flatMap(({ kind, name }, row) =>
        kind === Kind.Primitive ? [[builtinHead(strings.strings[name]), row]] : [],
      ),
    );
    const row = head !== undefined && isLocalHead(head) ? headIndex(head) : this.primitiveRows.get(head);
    if (row === undefined || this.hasNoName(head)) return undefined;
    let depth = items[row].flags & (Flag.Private | Flag.Hidden) ? 100 : 0;
    let ancestor = row;
    for (; items[ancestor].parent !== NO_PARENT && depth < 200; depth++) ancestor = items[ancestor].parent;
    return (ancestor === 0 ? depth : depth + 50) * 2 ** 24 + items[row].line;
  }

  /** The type that an impl's members are listed on, or undefined for a parameter. */
  private ownerHead(type: RawType): number | undefined {
    const { borrowed_ref: reference, resolved_path: path, primitive, generic } = type as RawTypeVariants;
    if (reference) return this.ownerHead(reference.type);
    if (path) return this.table.headOfPath(path, Kind.Struct);
    if (generic !== undefined) return undefined;
    return primitive ? builtinHead(primitive) : Head.Any;
  }

  /** rustdoc lists an impl under an alias and under the real type too. `isTwin` reads that second listing. */
  private read(raw: RawItem, impl: RawImpl, written: RawItem[], isTwin = false): void {
    if (!impl.trait && !written.length) return;
    const { types, model } = this;
    const scope = new GenericScope();
    types.declareAll(impl.generics, scope);
    const actual = types.type(impl.for, scope);
    const self = (scope.self = isTwin ? actual : (this.publicFaces.get(actual) ?? actual));
    if (impl.trait?.args) scope.noteBound('Self', impl.trait.id, impl.trait);
    types.readBounds(impl.generics, scope);

    const ownerHead = this.ownerHead(impl.for);
    const isOwn = ownerHead !== undefined && (isLocalHead(ownerHead) || isStdCrate(model.name));
    let flags = readFlags(raw, 0) | Flag.InImpl;
    let signatureFlags = isOwn ? 0 : SignatureFlag.Unlisted;
    if (impl.trait) {
      flags |= Flag.InTraitImpl;
      signatureFlags |= SignatureFlag.InTraitImpl;
    }
    const isCopy = isTwin || impl.blanket_impl !== null;
    if (isCopy) {
      flags |= Flag.Copy;
      signatureFlags |= SignatureFlag.Copy;
    }
    if (impl.blanket_impl) scope.self = types.unknown;

    const owner = { index: model.impls.length, flags, scope, signatureFlags };
    const bindings: TermId[] = [];
    const members: RawItem[] = [];
    // The solver needs the impls of types and traits that have no path, but nobody looks for their members.
    const isInternal =
      impl.trait !== null && (this.hasNoName(ownerHead) || this.hasNoName(this.table.headOf(impl.trait.id)));
    for (const member of written) {
      const { inner } = member;
      if (typeof inner === 'string') continue;
      if (inner.assoc_type?.type && impl.trait) {
        const own = new GenericScope(scope);
        types.declareAll(inner.assoc_type.generics, own);
        bindings.push(types.make(Tag.Binding, 0, [types.type(inner.assoc_type.type, own)], member.name ?? ''));
      } else if (ownerHead !== undefined && !isInternal && (inner.function || !impl.trait)) {
        members.push(member);
      }
    }
    // Reading a member may give a row to a type that it names, so the members' own rows come first.
    const rows = members.map(() => this.table.newRow());
    members.forEach((member, at) => this.members.read(member, owner, rows[at]));

    const parts = [types.generics(scope), self];
    if (impl.trait) parts.push(types.trait(impl.trait, scope, bindings));
    const term = types.list(parts, impl.is_negative ? 1 : 0);
    model.impls.push({ term, firstMember: rows[0] ?? 0, memberCount: rows.length, isCopy });
    if (self !== actual && !isCopy) this.read(raw, impl, written, true);
  }
}

/** The types and traits in `impl Trait<Arguments> for Type`. */
function idsInHeader({ for: type, trait }: RawImpl): RawId[] {
  return trait ? [...idsInType(type), ...idsInPath(trait)] : idsInType(type);
}

function idsInPath({ id, args }: RawPath): RawId[] {
  const given = (typeof args === 'object' && args?.angle_bracketed?.args) || [];
  return [id, ...given.flatMap((arg) => (typeof arg === 'object' && arg.type ? idsInType(arg.type) : []))];
}

function idsInType(type: RawType): RawId[] {
  if (typeof type === 'string') return [];
  if (type.resolved_path) return idsInPath(type.resolved_path);
  if (type.dyn_trait) return type.dyn_trait.traits.flatMap(({ trait }) => idsInPath(trait));
  const inner = type.slice ?? (type.borrowed_ref ?? type.raw_pointer ?? type.array)?.type;
  return inner ? idsInType(inner) : (type.tuple ?? []).flatMap(idsInType);
}
