// The syntax tree of a query. Names are as typed: nothing here knows what they mean.
import type { QueryProblem, TextRange } from '../protocol';

/** What may stand before a colon, synonyms (`function:`, `const:`) folded. */
export type KindFilter =
  | 'mod'
  | 'externcrate'
  | 'import'
  | 'struct'
  | 'enum'
  | 'union'
  | 'trait'
  | 'traitalias'
  | 'type'
  | 'foreigntype'
  | 'primitive'
  | 'fn'
  | 'method'
  | 'tymethod'
  | 'structfield'
  | 'variant'
  | 'constant'
  | 'static'
  | 'associatedconstant'
  | 'associatedtype'
  | 'macro'
  | 'attr'
  | 'derive'
  | 'keyword'
  | 'attribute'
  | 'impl'
  | 'existential'
  | 'generic';

/** `Vec<T>`, `io::Result<u8>`, `T`, `I::Item`, `Self`. `!` is the primitive `never`; `println!` has the filter `macro`. */
export interface PathSyntax extends TextRange {
  kind: 'path';
  filter: KindFilter | null;
  /** Never empty. Only a name query's last segment may be `''`, as in `Option::`. */
  segments: string[];
  /** Where the last segment stands. */
  nameRange: TextRange;
  quoted: boolean;
  /** Without lifetimes. */
  args: TypeSyntax[];
  bindings: BindingSyntax[];
}

/** `Item = u32`, or `Item<T> = U` for a generic associated type. */
export interface BindingSyntax extends TextRange {
  name: string;
  args: TypeSyntax[];
  type: TypeSyntax;
}

/** `&T` and `&mut T`, or `*const T` and `*mut T`. The target is null in a bare `&` or `&mut`. */
export interface IndirectionSyntax extends TextRange {
  kind: 'reference' | 'pointer';
  mutable: boolean;
  target: TypeSyntax | null;
}

/** `[]` and `[T]`, each a slice or an array; with a `length` (`[u8; 4]`), an array. */
export interface SliceSyntax extends TextRange {
  kind: 'slice';
  elements: TypeSyntax[];
  length: TypeSyntax | null;
}

/** `()`, `(T,)`, `(T, U)`. Plain parentheses leave no node. */
export interface TupleSyntax extends TextRange {
  kind: 'tuple';
  elements: TypeSyntax[];
}

/** `(T -> U)` is of any form; `fn(T) -> U` a pointer; `FnMut(T) -> U` names its trait, in any letter case. */
export interface FunctionSyntax extends TextRange {
  kind: 'function';
  form: 'any' | 'pointer' | 'Fn' | 'FnMut' | 'FnOnce';
  inputs: TypeSyntax[];
  output: TypeSyntax | null;
}

/** `impl A + B` or `dyn A + B`; a bare `A + B` is read as `impl`. Lifetimes and `?Sized` are dropped. Never empty. */
export interface BoundsSyntax extends TextRange {
  kind: 'impl' | 'dyn';
  bounds: TypeSyntax[];
}

/** `<T as Iterator>::Item`. */
export interface ProjectionSyntax extends TextRange {
  kind: 'projection';
  self: TypeSyntax;
  trait: PathSyntax;
  name: string;
}

/** `_` or a lone `*`. */
export interface WildcardSyntax extends TextRange {
  kind: 'wildcard';
}

/** A literal or `{ expression }` as a generic argument or array length. */
export interface ConstSyntax extends TextRange {
  kind: 'const';
  text: string;
}

export type TypeSyntax =
  | PathSyntax
  | IndirectionSyntax
  | SliceSyntax
  | TupleSyntax
  | FunctionSyntax
  | BoundsSyntax
  | ProjectionSyntax
  | WildcardSyntax
  | ConstSyntax;

/** `T: A + B`, from a `where` clause or a pasted signature's `<...>`. */
export interface PredicateSyntax {
  subject: TypeSyntax;
  bounds: TypeSyntax[];
}

/** `impl Trait for Type`, where either may be `_`. */
export interface ImplSyntax {
  trait: TypeSyntax;
  self: TypeSyntax;
}

export interface QuerySyntax {
  /** The text as typed, which all positions refer to. */
  text: string;
  /** A pasted `&mut self` is a reference to the path `Self`. */
  inputs: TypeSyntax[];
  /** Null without `->`. Empty in `u8 ->`, and several in `-> a, b`. A whole pasted signature with no `->` returns `()`. */
  outputs: TypeSyntax[] | null;
  /** Set in a search for impls, which has no inputs or outputs. */
  impl?: ImplSyntax;
  /** The name in a pasted signature, or one that stands among the inputs. */
  functionName: string | null;
  /** The names that a pasted signature declares in `<...>`: variables, whatever types share them. */
  generics: string[];
  predicates: PredicateSyntax[];
  async: boolean;
  /** Its only input is `()`, which is then not among `inputs`. */
  takesNothing?: boolean;
  /** The words after `//`. */
  words: string[];
  /** The name after `crate:`. */
  crate: string | null;
  /** It has `show:doubtful`. */
  showsDoubtful?: boolean;
  /** The first fault. The other fields hold what could be read in spite of it. */
  problem: QueryProblem | null;
}
