// The parts of rustdoc's JSON that we read, for formats 34 and later. A variant is an object with
// one key, or a bare string; one that is not listed here reads as having none of the known keys.

/** A string before format 35. */
export type RawId = number | string;

export interface RawSpan {
  filename: string;
  begin: [line: number, column: number];
  end: [line: number, column: number];
}

export interface RawItem {
  id: RawId;
  crate_id: number;
  name: string | null;
  span: RawSpan | null;
  visibility: 'public' | 'default' | 'crate' | { restricted: { parent: RawId; path: string } };
  docs: string | null;
  links: Record<string, RawId>;
  attrs: (string | { other?: string; target_feature?: object })[];
  deprecation: object | null;
  /** From format 58. */
  stability?: { level: string | object } | null;
  /** From format 59. */
  const_stability?: { level: string | object } | null;
  inner: RawInner | string;
}

export interface RawInner {
  module?: { items: RawId[]; is_stripped: boolean };
  use?: { source?: string; name: string; id: RawId | null; is_glob: boolean };
  extern_crate?: { name: string; rename: string | null };
  struct?: { kind: RawFields; generics: RawGenerics };
  union?: { fields: RawId[]; generics: RawGenerics };
  enum?: { variants: RawId[]; generics: RawGenerics };
  variant?: { kind: RawFields };
  struct_field?: RawType;
  function?: RawFunction;
  trait?: { items: RawId[]; generics: RawGenerics; bounds: RawBound[]; is_auto: boolean; is_unsafe: boolean };
  trait_alias?: { generics: RawGenerics; params: RawBound[] };
  impl?: RawImpl;
  type_alias?: { type: RawType; generics: RawGenerics };
  constant?: { type: RawType };
  static?: { type: RawType; is_mutable: boolean; is_unsafe?: boolean };
  assoc_const?: { type: RawType; value: string | null };
  assoc_type?: { generics: RawGenerics; bounds: RawBound[]; type: RawType | null };
  primitive?: { name: string };
  macro?: string;
  proc_macro?: { kind: 'bang' | 'attr' | 'derive' };
}

/** A hidden or private field of a tuple is null. */
export type RawFields =
  string | { tuple?: (RawId | null)[]; plain?: { fields: RawId[] }; struct?: { fields: RawId[] } };

export interface RawSignature {
  inputs: [name: string, type: RawType][];
  output: RawType | null;
}

export interface RawHeader {
  is_const: boolean;
  is_unsafe: boolean;
  is_async: boolean;
}

export interface RawFunction {
  sig: RawSignature;
  generics: RawGenerics;
  header: RawHeader;
  has_body: boolean;
}

export interface RawImpl {
  generics: RawGenerics;
  trait: RawPath | null;
  for: RawType;
  items: RawId[];
  is_negative: boolean;
  is_synthetic: boolean;
  blanket_impl: RawType | null;
}

export interface RawPath {
  /** Called `name` before format 39. */
  path?: string;
  name?: string;
  id: RawId;
  args: RawArgs | null;
}

export type RawType = string | RawTypeVariants;

export interface RawTypeVariants {
  resolved_path?: RawPath;
  generic?: string;
  primitive?: string;
  tuple?: RawType[];
  slice?: RawType;
  array?: { type: RawType; len: string };
  pat?: { type: RawType };
  borrowed_ref?: { lifetime: string | null; is_mutable: boolean; type: RawType };
  raw_pointer?: { is_mutable: boolean; type: RawType };
  impl_trait?: RawBound[];
  dyn_trait?: { traits: { trait: RawPath }[]; lifetime?: string | null };
  function_pointer?: { sig: RawSignature; header: RawHeader };
  qualified_path?: { name: string; args: RawArgs | null; self_type: RawType; trait: RawPath | null };
}

export type RawArgs =
  | string
  | {
      angle_bracketed?: { args: RawArg[]; constraints: RawConstraint[] };
      parenthesized?: { inputs: RawType[]; output: RawType | null };
    };

export type RawArg = string | { type?: RawType; const?: { expr: string }; lifetime?: string };

export interface RawConstraint {
  name: string;
  args: RawArgs | null;
  binding: { equality?: { type?: RawType }; constraint?: RawBound[] };
}

export interface RawBound {
  trait_bound?: { trait: RawPath; modifier: string };
  outlives?: string;
}

export interface RawGenerics {
  params: RawParam[];
  where_predicates: { bound_predicate?: { type: RawType; bounds: RawBound[] } }[];
}

export interface RawParam {
  name: string;
  kind: {
    lifetime?: { outlives: string[] };
    type?: { bounds: RawBound[]; default: RawType | null; is_synthetic: boolean };
    const?: { default: string | null };
  };
}

/** An entry of `paths`: where an item is defined. */
export interface RawSummary {
  crate_id: number;
  path: string[];
  kind: string;
}

export interface RawExternalCrate {
  name: string;
  /** The library file, from format 57. */
  path?: string;
}
