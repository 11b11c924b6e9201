// Signatures, impls and definitions are stored as `List` terms. This file names their fields.
import { NO_TERMS, Tag, type Term } from './term';

/** Stored as [declarations, predicates]. */
export interface Generics {
  params: readonly Term[];
  predicates: readonly Term[];
}

/** What kind of thing a signature describes: the low bits of its term's `head`. */
export const enum Form {
  Function,
  /** A getter from the owner. */
  Field,
  /** A constant or static, which takes no arguments. */
  Value,
  /** A variant or tuple struct, called with its fields. */
  Constructor,
}

export const enum SignatureFlag {
  FormMask = 3,
  Receiver = 4,
  Async = 8,
  /** Declared by a trait: parameter 0 is Self. */
  InTrait = 16,
  /** Written in an impl of a trait, so the trait's own declaration stands for it when calls are matched. */
  InTraitImpl = 32,
  /** A second listing of a member, for matching as written only. A blanket impl's has no known Self. */
  Copy = 64,
  /** Left out of matching as written, because rustdoc has no row for it. */
  Unlisted = 128,
  /** A parameter or a bound has `'static` as a type's lifetime argument, as in `Cow<'static, str>`. */
  WantsStatic = 256,
  /** Shifted left by a parameter's place: that parameter is a reference, and the result may borrow through it. */
  Lends = 512,
}

/** The flags have room for this many parameters. Later ones are taken to lend. */
export const MAX_LENDERS = 16;

export function lends({ flags }: Signature, parameter: number): boolean {
  return parameter >= MAX_LENDERS || (flags & (SignatureFlag.Lends << parameter)) !== 0;
}

/** Stored as [inputs, output, outer generics, own generics, self type]. */
export interface Signature {
  form: Form;
  flags: number;
  inputs: readonly Term[];
  output: Term;
  /** Those of the enclosing impl or trait. A trait's first predicate is `Self: Trait`. */
  outer: Generics;
  own: Generics;
  /** Unknown for a free item. */
  self: Term;
}

/** Stored as [generics, self type, trait]; an inherent impl has no trait. */
export interface Impl {
  generics: Generics;
  self: Term;
  /** With a binding for each associated type that the impl defines. */
  trait: Term | undefined;
  negative: boolean;
}

/**
 * Stored as [generics, body]. The body is an alias's target, a trait's supertraits, or an associated
 * type's bounds. A trait's generics, which its associated types share, begin with Self.
 */
export interface Definition {
  generics: Generics;
  body: readonly Term[];
}

export const EMPTY_DEFINITION: Definition = { generics: { params: NO_TERMS, predicates: NO_TERMS }, body: NO_TERMS };

function toGenerics({ args }: Term): Generics {
  if (!args[0].args.length && !args[1].args.length) return EMPTY_DEFINITION.generics;
  return { params: args[0].args, predicates: args[1].args };
}

export function toSignature({ head, args }: Term): Signature {
  return {
    form: head & SignatureFlag.FormMask,
    flags: head,
    inputs: args[0].args,
    output: args[1],
    outer: toGenerics(args[2]),
    own: toGenerics(args[3]),
    self: args[4],
  };
}

export function toImpl({ head, args }: Term): Impl {
  return { generics: toGenerics(args[0]), self: args[1], trait: args[2], negative: head === 1 };
}

export function toDefinition({ args }: Term): Definition {
  return { generics: toGenerics(args[0]), body: args[1].args };
}

/** The bounds on the parameter at this place, in the order written. */
export function boundsOfParam({ outer, own }: Signature, param: number): Term[] {
  const bounds: Term[] = [];
  const outerCount = outer.predicates.length;
  for (let at = 0; at < outerCount + own.predicates.length; at++) {
    const { args } = at < outerCount ? outer.predicates[at] : own.predicates[at - outerCount];
    if (args[0].tag === Tag.Param && args[0].head === param) bounds.push(args[1]);
  }
  return bounds;
}
