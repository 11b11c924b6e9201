// Types, bounds and signatures are all terms: a tag, a number, a name and child terms. One shape
// keeps storage, substitution and unification to one loop each.
import { Head } from './heads';

export const enum Tag {
  /** A struct, enum, union, alias or primitive. `head` says which; `args` are its type and const arguments. */
  Named,
  /** `head` holds `Indirection` bits; one argument. */
  Reference,
  Pointer,
  Slice,
  /** The element, then the length. */
  Array,
  Tuple,
  /** The inputs, then the output. `head` is 1 if it is unsafe. */
  FnPointer,
  /** A generic parameter. `head` is its place among the enclosing impl's or trait's parameters, then the item's own. */
  Param,
  /** `<args[0] as args[1]>::name<args[2..]>`. `head` is 1 if it was written `Self::name`. */
  Projection,
  /** `dyn` and `impl` types; `args` are bounds. */
  Dyn,
  Opaque,
  /** A const argument, as the text in `name`. */
  Const,
  Unknown,
  /** A bound. `head` is the trait; `args` are its arguments without Self, then its bindings. */
  Trait,
  /** The bound `'static`. */
  Static,
  /** `name<args[1..]> = args[0]`. With `head` 1 it is `name: bounds`, and `args[0]` is an opaque type. */
  Binding,
  /** `args[0]: args[1]`. */
  Predicate,
  /** A parameter's declaration. `head` holds `ParamFlag` bits; the only argument, if any, is its default. */
  Declaration,
  /** A sequence, for the records in `records.ts`. */
  List,
  /** A type that the query leaves unknown but fixed. `head` tells them apart. */
  Rigid,
  /** A closure that the query offers: the inputs, then the output. `head` is a `ClosureKind`. */
  Closure,
  /** An inference variable; `head` is its slot. */
  Variable,
}

export const enum Indirection {
  Mutable = 1,
  Static = 2,
}

export const enum ParamFlag {
  Const = 1,
  MaybeSized = 2,
  /** Stands for an `impl Trait` argument. */
  Synthetic = 4,
}

/** Each kind can do what the later ones can. */
export const enum ClosureKind {
  Fn,
  FnMut,
  FnOnce,
}

/** What a term holds anywhere inside it. */
export const enum Holds {
  Param = 1,
  Variable = 2,
  Projection = 4,
  Rigid = 8,
  Reference = 16,
  Unknown = 32,
}

/** V8 takes `[]` for a list of integers, and code that meets both kinds of list is slower and is compiled twice. */
export function emptyList<Element extends object>(): Element[] {
  return [{} as Element].slice(1);
}

const OWN_HOLDS: readonly number[] = Array.from({ length: Tag.Variable + 1 }, (_, tag) => {
  if (tag === Tag.Param) return Holds.Param;
  if (tag === Tag.Variable) return Holds.Variable;
  if (tag === Tag.Projection) return Holds.Projection;
  if (tag === Tag.Reference) return Holds.Reference;
  if (tag === Tag.Unknown) return Holds.Unknown;
  return tag === Tag.Rigid ? Holds.Rigid : 0;
});

export const NO_TERMS: readonly Term[] = emptyList();

export class Term {
  readonly holds: number;
  readonly hash: number;

  constructor(
    readonly tag: Tag,
    readonly head: number,
    readonly name: string,
    readonly args: readonly Term[],
  ) {
    let holds = OWN_HOLDS[tag];
    let hash = Math.imul(head + 1, 0x9e3779b1) ^ (tag << 8) ^ name.length;
    for (let at = 0; at < args.length; at++) {
      holds |= args[at].holds;
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + args[at].hash;
    }
    this.holds = holds;
    // Thirty bits stay a small integer on every build of V8.
    this.hash = hash & 0x3fffffff;
  }

  withArgs(args: readonly Term[]): Term {
    return new Term(this.tag, this.head, this.name, args);
  }
}

export const UNIT = new Term(Tag.Tuple, 0, '', NO_TERMS);
export const UNKNOWN = new Term(Tag.Unknown, 0, '', NO_TERMS);

export const named = (head: number, args: readonly Term[] = NO_TERMS): Term => new Term(Tag.Named, head, '', args);
export const bound = (trait: number, args: readonly Term[] = NO_TERMS): Term => new Term(Tag.Trait, trait, '', args);
export const tuple = (elements: readonly Term[]): Term => new Term(Tag.Tuple, 0, '', elements);
export const slice = (element: Term): Term => new Term(Tag.Slice, 0, '', [element]);
export const binding = (name: string, type: Term): Term => new Term(Tag.Binding, 0, name, [type]);
export const predicate = (subject: Term, required: Term): Term => new Term(Tag.Predicate, 0, '', [subject, required]);
export const reference = (target: Term, mutable: boolean): Term =>
  new Term(Tag.Reference, mutable ? Indirection.Mutable : 0, '', [target]);

export const isMutable = ({ tag, head }: Term): boolean =>
  (tag === Tag.Reference || tag === Tag.Pointer) && (head & Indirection.Mutable) !== 0;
export const isUnit = (type: Term): boolean => type.tag === Tag.Tuple && type.args.length === 0;

/** Its traits are those of its impls. Any other type but a reference has bounds, or built-in impls. */
export function isNominal({ tag }: Term): boolean {
  return tag === Tag.Named || tag === Tag.Slice || tag === Tag.Array || tag === Tag.Tuple;
}

/** How many of a bound's `args` come before its bindings. */
export function positionalCount(trait: Term): number {
  let count = trait.args.length;
  while (count > 0 && trait.args[count - 1].tag === Tag.Binding) count--;
  return count;
}

export function equal(a: Term, b: Term): boolean {
  if (a === b) return true;
  if (a.hash !== b.hash || a.tag !== b.tag || a.head !== b.head || a.name !== b.name) return false;
  if (a.args.length !== b.args.length) return false;
  for (let at = 0; at < a.args.length; at++) if (!equal(a.args[at], b.args[at])) return false;
  return true;
}

/** Rebuilds a term with each child mapped, or gives it back if none changed. */
export function mapArgs(term: Term, map: (arg: Term) => Term): Term {
  let changed: Term[] | undefined;
  for (let at = 0; at < term.args.length; at++) {
    const arg = map(term.args[at]);
    if (arg !== term.args[at]) (changed ??= term.args.slice())[at] = arg;
  }
  return changed ? term.withArgs(changed) : term;
}

/** Puts `values` in place of the parameters, by position. */
export function substitute(term: Term, values: readonly Term[]): Term {
  if (!(term.holds & Holds.Param)) return term;
  if (term.tag === Tag.Param) return values[term.head] ?? UNKNOWN;
  const args = term.args.slice();
  for (let at = 0; at < args.length; at++) args[at] = substitute(args[at], values);
  return term.withArgs(args);
}

export function contains(term: Term, test: (part: Term) => boolean): boolean {
  if (test(term)) return true;
  for (let at = 0; at < term.args.length; at++) if (contains(term.args[at], test)) return true;
  return false;
}

export const sizeOf = ({ args }: Term): number => args.reduce((sum, arg) => sum + sizeOf(arg), 1);

export function withoutReferences(type: Term): Term {
  while (type.tag === Tag.Reference) type = type.args[0];
  return type;
}

/** A `dyn` type goes by its first trait. */
export function headOf(type: Term): number {
  switch (type.tag) {
    case Tag.Named:
    case Tag.Trait:
      return type.head;
    case Tag.Reference:
      return Head.Reference;
    case Tag.Pointer:
      return Head.Pointer;
    case Tag.Slice:
      return Head.Slice;
    case Tag.Array:
      return Head.Array;
    case Tag.Tuple:
      return type.args.length ? Head.Tuple : Head.Unit;
    case Tag.FnPointer:
      return Head.FnPointer;
    case Tag.Dyn:
      return type.args[0]?.head ?? Head.Any;
    case Tag.Opaque:
      return Head.Opaque;
    case Tag.Closure:
      return Head.Closure;
    default:
      return Head.Any;
  }
}

/** The head behind any references: `str` for `&&str`. */
export const innerHead = (type: Term): number => headOf(withoutReferences(type));

interface TermMapEntry<Value> {
  key: Term;
  value: Value;
  next: TermMapEntry<Value> | undefined;
}

/** A map whose keys are compared by structure. */
export class TermMap<Value> {
  private readonly buckets = new Map<number, TermMapEntry<Value>>();

  get size(): number {
    return this.buckets.size;
  }

  get(key: Term): Value | undefined {
    let entry = this.buckets.get(key.hash);
    while (entry && !equal(entry.key, key)) entry = entry.next;
    return entry?.value;
  }

  /** The key must not be in the map yet. */
  add(key: Term, value: Value): Value {
    this.buckets.set(key.hash, { key, value, next: this.buckets.get(key.hash) });
    return value;
  }

  clear(): void {
    this.buckets.clear();
  }
}
