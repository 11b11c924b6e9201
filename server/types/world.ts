// What reasoning about types needs to know of the index.
import type { Lang } from './lang';
import type { Definition } from './records';
import type { Term } from './term';
import type { WrittenContext } from './written';

/** Generic parameters and what is required of them, with aliases expanded and defaults filled in. */
export interface Scheme {
  paramCount: number;
  predicates: readonly Term[];
  /** The parameters that must be `Sized`. */
  sized: readonly number[];
}

export interface ImplScheme extends Scheme {
  self: Term;
  /** With its bindings. */
  trait: Term;
  negative: boolean;
  /** It is for `&'static` references only, which a query cannot promise. */
  needsStatic: boolean;
}

/** An impl that has not been decoded until `scheme` is called. */
export interface ImplCandidate {
  /** The inner head of the trait's first argument, or `Any`. */
  readonly argumentHead: number;
  scheme(): ImplScheme;
  /** The item of this name that the impl writes itself. */
  member(name: string): number | undefined;
}

export interface TypeWorld extends WrittenContext {
  readonly lang: Lang;
  name(head: number): string;
  /** False if its crate is not indexed, so that an impl's absence proves nothing. */
  isIndexed(head: number): boolean;
  isAutoTrait(head: number): boolean;
  isTraitAlias(head: number): boolean;
  /** Whether the type has a lifetime parameter. */
  borrows(head: number): boolean;
  /** Expanded. A trait's `body` is its supertraits, with Self as parameter 0. */
  definition(head: number): Definition;
  /** Those whose self type has this head behind any references; `Any` gives the blanket impls. */
  impls(trait: number, selfHead: number): readonly ImplCandidate[];
}
